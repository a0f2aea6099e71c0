package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Database;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupCommandTest {
  @Test
  void copiesADatabaseThatIsOpenForWriting(@TempDir Path source, @TempDir Path target) {
    try (Database database = Database.open(source)) {
      database.catalog().createCollection("c");
      database.query("INSERT {} INTO c").close();
      assertThat(CommandRun.of("backup", "--db", source, target).err())
          .contains("copied 1 document in 1 collection");
    }
    assertThat(CommandRun.of("check", "--db", target).lines().getFirst())
        .contains("is sound: 1 document");
    assertThat(CommandRun.of("backup", "--db", source, target).failure()).contains("is not empty");
  }
}
