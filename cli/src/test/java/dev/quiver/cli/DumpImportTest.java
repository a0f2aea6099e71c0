package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DumpImportTest {
  private static final Path DUMPS = Path.of("src/test/resources/dumps");
  @TempDir Path folder;

  /** The query runs after the database has been closed and opened again. */
  private CommandRun afterRestoring(String dump, String query) {
    CommandRun.of("import", "--db", folder, DUMPS.resolve(dump)).lines();
    return CommandRun.of("query", "--db", folder, query);
  }

  @Test
  void findsTheDataOfAClusterCollectionWithAnExtendedName() {
    assertThat(afterRestoring("cluster-extended-name", "FOR b IN `Bücher` RETURN b.n").lines())
        .containsExactly("1", "2");
  }

  @Test
  void keysGoOnFromTheLastValue() {
    assertThat(afterRestoring("last-key-50", "INSERT {} INTO c RETURN NEW._key").lines())
        .containsExactly("\"51\"");
  }

  @Test
  void restoresIndexesThatStandAmongTheParameters() {
    assertThat(afterRestoring("old-unique-index", "INSERT {n: 1} INTO c").failure())
        .contains("1210");
  }

  @Test
  void restoresAnApplicationsSystemCollection() {
    assertThat(afterRestoring("own-system-collection", "RETURN LENGTH(_migrations)").lines())
        .containsExactly("2");
  }

  @Test
  void tellsOfWhatIsNotRestored() throws IOException {
    Files.writeString(
        folder.resolve("_jobs.structure.json"), "{\"parameters\":{\"name\":\"_jobs\"}}");
    Files.writeString(folder.resolve("_jobs.data.json"), "{\"_key\":\"a\"}");
    assertThat(CommandRun.of("query", "--load", folder, "RETURN 1").err())
        .contains("'_jobs' was not restored");
    Files.writeString(folder.resolve("lost.data.json"), "{}");
    assertThat(CommandRun.of("query", "--load", folder, "RETURN 1").failure())
        .contains("lost.data.json is a data file of no collection");
  }
}
