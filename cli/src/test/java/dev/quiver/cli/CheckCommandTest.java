package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  @Test
  void namesADamagedFileAndFails(@TempDir Path database) throws IOException {
    CommandRun.fed("a,b\n1,2\n3,4\n", "import", "--db", database, "c", "-").lines();
    assertThat(CommandRun.of("check", "--db", database).lines().getFirst())
        .contains("is sound: 2 documents in 1 collection");
    Path group = database.resolve(database.toFile().list((_, name) -> name.endsWith(".arrow"))[0]);
    Files.write(group, new byte[(int) Files.size(group)]);
    assertThat(CommandRun.of("check", "--db", database).failure())
        .contains(group + " is damaged", "has 1 fault");
  }

  @Test
  void tellsOfABrokenEndOfTheLogAsEveryCommandDoes(@TempDir Path database) throws IOException {
    CommandRun.fed("a,b\n1,2\n", "import", "--db", database, "c", "-").lines();
    Path log = database.toFile().listFiles((_, name) -> name.startsWith("log-"))[0].toPath();
    Files.writeString(log, "broken");
    assertThat(CommandRun.of("check", "--db", database).failure())
        .containsOnlyOnce(log + " ends in 6 bytes")
        .contains("has 1 fault");
    assertThat(CommandRun.of("collection", "create", "--db", database, "d").err())
        .contains("warning: 6 bytes", "kept in " + database.resolve("cut-log-"));
  }
}
