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
}
