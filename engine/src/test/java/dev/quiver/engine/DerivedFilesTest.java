package dev.quiver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Value;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an import or a query leaves for later processes, and that none of it outlives its data. */
class DerivedFilesTest {
  private static final int ROWS = 5000;

  @TempDir Path folder;

  private Path csv(String header, IntFunction<String> row) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "rows", ".csv"),
        IntStream.range(0, ROWS)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private long derivedFiles() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("db/derived"))) {
      return files.count();
    }
  }

  private static String first(Database database, String aql) {
    return database.query(aql).toList().getFirst().toString();
  }

  private static PathStatistics statistics(Database database, String attribute) {
    try (Snapshot snapshot = database.engine().store().snapshot()) {
      return snapshot.collection("t").statistics(List.of(attribute));
    }
  }

  @Test
  void statisticsAreKeptUntilTheRowsChange() throws IOException {
    PathStatistics sampled;
    try (Database database = Database.open(folder.resolve("db"))) {
      database.load("t", csv("n,s", row -> row % 10 + ".5,é" + row % 7));
      sampled = statistics(database, "s");
    }
    assertThat(derivedFiles()).isEqualTo(1);
    try (Database database = Database.open(folder.resolve("db"))) {
      assertThat(statistics(database, "s")).isEqualTo(sampled);
      database.query("FOR d IN t UPDATE d WITH {s: 'same'} IN t").close();
    }
    try (Database database = Database.open(folder.resolve("db"))) {
      assertThat(statistics(database, "s").greatest()).isEqualTo(Value.of("same"));
    }
  }

  @Test
  void adjacencyIsMadeWithTheLastCollectionAndServesSeveralTogether() throws IOException {
    try (Database database = Database.open(folder.resolve("db"))) {
      database.load("c", csv("_key", row -> "k" + row));
      database.load("bc", csv("_from,_to", row -> "b/k" + row + ",c/k" + (row + 1) % ROWS));
      assertThat(derivedFiles()).as("the statistics alone").isEqualTo(2);
      database.load("b", csv("_key", row -> "k" + row));
      assertThat(derivedFiles()).isEqualTo(4);
      database.load("a", csv("_key", row -> "k" + row));
      database.load("ca", csv("_from,_to", row -> "c/k" + row + ",a/k" + row / 2));
    }
    long made = derivedFiles();
    try (Database database = Database.open(folder.resolve("db"))) {
      String out = "RETURN (FOR v IN 1..3 OUTBOUND 'b/k8' bc, ca RETURN v._id)";
      assertThat(first(database, out)).isEqualTo("[\"c/k9\",\"a/k4\"]");
      assertThat(
              first(
                  database,
                  "RETURN (FOR v, e IN 2 INBOUND 'a/k2499' ca, bc SORT v._id RETURN [v._id,"
                      + " e._to])"))
          .isEqualTo("[[\"b/k4997\",\"c/k4998\"],[\"b/k4998\",\"c/k4999\"]]");
      assertThat(
              first(
                  database,
                  "FOR s IN b FOR v IN 1..2 ANY s bc, ca COLLECT WITH COUNT INTO n RETURN n"))
          .isEqualTo("10000");
      assertThat(derivedFiles()).isEqualTo(made);
      database.query("INSERT {_from: 'a/k4', _to: 'b/k0'} INTO ca").close();
      assertThat(first(database, out)).isEqualTo("[\"c/k9\",\"a/k4\",\"b/k0\"]");
    }
  }

  @Test
  void aTopNRanksNoDictionaryAndASortKeepsItsRanks() throws IOException {
    Path names = csv("s", row -> "я" + row * 7 % ROWS);
    try (Database database = Database.open(folder.resolve("db"))) {
      // Strings get a dictionary where they repeat.

      database.load(
          "t",
          Files.writeString(
              names, Files.readString(names) + Files.readString(names).substring(2).repeat(3)));
    }
    String sort =
        "FOR d IN t SORT d.s DESC COLLECT AGGREGATE a = PUSH(d.s) RETURN [a[0], a[-1], a[4]]";
    try (Database database = Database.open(folder.resolve("db"))) {
      assertThat(first(database, "FOR d IN t SORT d.s DESC LIMIT 4, 1 RETURN d.s"))
          .isEqualTo("\"я998\"");
      assertThat(derivedFiles()).as("the statistics alone").isEqualTo(1);
      assertThat(first(database, sort)).isEqualTo("[\"я999\",\"я0\",\"я998\"]");
      assertThat(derivedFiles()).isEqualTo(2);
    }
    try (Database database = Database.open(folder.resolve("db"))) {
      assertThat(first(database, sort)).isEqualTo("[\"я999\",\"я0\",\"я998\"]");
      database.query("FOR d IN t FILTER d.s == 'я999' UPDATE d WITH {s: 'a'} IN t").close();
    }
    try (Database database = Database.open(folder.resolve("db"))) {
      assertThat(first(database, sort)).isEqualTo("[\"я998\",\"a\",\"я997\"]");
    }
  }
}
