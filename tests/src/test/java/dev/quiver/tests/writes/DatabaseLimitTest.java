package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.fails;
import static dev.quiver.tests.writes.Queries.json;
import static dev.quiver.tests.writes.Queries.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.quiver.engine.Appender;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.Transaction;
import dev.quiver.store.memory.DatabaseMemory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a database holds between queries counts against its memory limit too. */
class DatabaseLimitTest {
  private static final long LIMIT = 4 << 20;
  private static final DatabaseOptions LIMITED =
      DatabaseOptions.defaults().withThreads(2).withMemoryLimit(LIMIT);
  private static final String ADD = "FOR i IN 1..2000 INSERT {i, s: RANDOM_TOKEN(200)} INTO c";

  @TempDir Path folder;
  private Database database;

  @AfterEach
  void close() {
    closeWithoutLeaks(database);
  }

  private DatabaseMemory memory() {
    return Internals.engine(database).memory();
  }

  private void inMemory() {
    database = Database.inMemory(LIMITED);
    database.catalog().createCollection("c");
  }

  /** Fills a stored database without a limit, and opens it with one. */
  private void stored(Consumer<Database> filler) {
    try (Database unlimited = Database.open(folder)) {
      filler.accept(unlimited);
    }
    database = Database.open(folder, LIMITED);
  }

  private static void repeat(int times, Runnable work) {
    IntStream.range(0, times).forEach(_ -> work.run());
  }

  @Test
  void aFullDatabaseInMemoryRefusesDocumentsUntilSomeAreRemoved() {
    inMemory();
    assertThat(fails(32, () -> repeat(100, () -> run(database, ADD))))
        .hasMessageContaining(LIMIT + " bytes");
    long count = database.catalog().collections().getFirst().count();
    assertThat(count % 2000).isZero();
    assertThat(Internals.engine(database).store().heldBytes()).isBetween(LIMIT / 2, LIMIT);
    assertThat(run(database, "FOR d IN c COLLECT AGGREGATE n = SUM(LENGTH(d.s)) RETURN n"))
        .isEqualTo("[" + 200 * count + "]");
    run(database, "FOR d IN c FILTER d.i % 4 != 0 REMOVE d IN c");
    repeat(3, () -> run(database, ADD));
    assertThat(run(database, "RETURN LENGTH(c)")).isEqualTo("[" + (count / 4 + 6000) + "]");
  }

  @Test
  void singleInsertsAndTransactionsAndImportsAreBoundedToo() {
    inMemory();
    try (Transaction transaction = database.begin()) {
      fails(32, () -> repeat(100, () -> run(transaction, ADD)));
    }
    try (Appender appender = database.appender("imported")) {
      fails(
          32,
          () ->
              IntStream.range(0, 1_000_000)
                  .forEach(i -> appender.append(Map.of("x", Math.sqrt(i)))));
    }
    assertThat(memory().documents().used()).isLessThan(LIMIT / 16);
    fails(32, () -> repeat(10_000, () -> run(database, "INSERT {s: RANDOM_TOKEN(5000)} INTO c")));
    assertThat(memory().used()).isLessThanOrEqualTo(LIMIT);
    database.catalog().dropCollection("c");
    assertThat(memory().documents().used()).isZero();
  }

  @Test
  void aStoredDatabaseTakesFarMoreThanItsLimit() {
    database = Database.open(folder, LIMITED);
    for (int collection = 0; collection < 8; collection++) {
      String name = "c" + collection;
      try (Appender appender = database.appender(name)) {
        IntStream.range(0, 40_000)
            .forEach(i -> appender.append(Map.of("s", "a string that comes twice " + i / 2)));
        appender.commit();
      }
      run(database, "FOR i IN 1..500 INSERT {s: RANDOM_TOKEN(2000)} INTO " + name);
      assertThat(memory().used()).isLessThan(LIMIT / 2);
    }
    assertThat(run(database, "FOR d IN c7 COLLECT AGGREGATE n = COUNT_DISTINCT(d.s) RETURN n"))
        .isEqualTo("[20500]");
  }

  @Test
  void removingAFewOfAFullDatabasesDocumentsMakesRoom() {
    inMemory();
    fails(32, () -> repeat(100, () -> run(database, ADD)));
    run(database, "FOR d IN c FILTER d.i % 3 == 0 REMOVE d IN c");
    repeat(2, () -> run(database, ADD));
    assertThat(memory().used()).isLessThan(LIMIT);
  }

  @Test
  void compactingKeepsTheDictionariesThatFillTheirShare() {
    inMemory();
    for (int part = 0; part < 10; part++) {
      run(database, "FOR i IN 1..100 LET s = RANDOM_TOKEN(1000) FOR j IN 1..20 INSERT {s} INTO c");
    }
    long before = memory().documents().used();
    Internals.engine(database).store().compact("c");
    assertThat(memory().documents().used()).isLessThan(before + LIMIT / 16);
    assertThat(run(database, "RETURN COUNT(FOR d IN c RETURN DISTINCT d.s)")).isEqualTo("[1000]");
  }

  @Test
  void theTailsOfManyCollectionsDoNotFillAStoredDatabase() {
    database = Database.open(folder, LIMITED);
    IntStream.range(0, 30).forEach(number -> database.catalog().createCollection("c" + number));
    for (int number = 0; number < 30; number++) {
      run(database, "INSERT {s: REPEAT(RANDOM_TOKEN(1000), 200)} INTO c" + number);
      assertThat(memory().used()).isLessThan(LIMIT / 2);
    }
  }

  @Test
  void aLogThatIsLargerThanTheLimitLeavesRoomWhenItIsReplayed() throws IOException {
    Path copy = Files.createDirectory(folder.resolve("copy"));
    Path original = folder.resolve("original");
    try (Database unlimited = Database.open(original)) {
      IntStream.range(0, 30).forEach(number -> unlimited.catalog().createCollection("c" + number));
      for (int number = 0; number < 30; number++) {
        run(unlimited, "INSERT {s: REPEAT(RANDOM_TOKEN(1000), 200)} INTO c" + number);
      }
      try (Stream<Path> files = Files.list(original)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Files.copy(file, copy.resolve(file.getFileName()));
        }
      }
    }
    database = Database.open(copy, LIMITED);
    run(database, "INSERT {s: 'x'} INTO c29");
    assertThat(run(database, "FOR d IN c29 RETURN LENGTH(d.s)")).isEqualTo("[200000, 1]");
  }

  @Test
  void dictionariesThatDoNotFitAreStillJoined() throws IOException {
    stored(
        unlimited -> {
          unlimited.catalog().createCollection("c");
          run(unlimited, "FOR i IN 0..17999 INSERT {a: REPEAT(SHA1(i % 3000), 50)} INTO c");
        });
    for (int round = 0; round < 30; round++) {
      run(database, "FOR i IN 1..8 INSERT {e: 'round " + round + "'} INTO c");
      Internals.engine(database).store().checkpoint();
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.count()).isLessThan(25);
    }
    closeWithoutLeaks(database);
    database = Database.open(folder);
    assertThat(run(database, "FOR x IN c COLLECT a = x.a WITH COUNT INTO n RETURN DISTINCT n"))
        .isEqualTo("[240, 6]");
  }

  @Test
  void aStreamThatWaitsForItsReaderDoesNotKeepWhatOtherQueriesUse() {
    stored(DatabaseLimitTest::fillFourDictionaries);
    try (Cursor waiting =
        database.query(
            "FOR i IN 1..1e9 RETURN i", Map.of(), QueryOptions.defaults().withStream(true))) {
      assertThat(waiting.iterator().next().asInt()).isOne();
      // The stream may take a moment to get ahead of its reader.
      assertThat(IntStream.range(0, 20)).anySatisfy(_ -> readFourDictionaries());
    }
  }

  private void readFourDictionaries() {
    for (String path : List.of("a", "b", "c", "d")) {
      String aql = "FOR x IN c FILTER x." + path + " == 'x25000' RETURN 1";
      assertThatCode(() -> run(database, aql)).doesNotThrowAnyException();
    }
  }

  private static void fillFourDictionaries(Database target) {
    target.catalog().createCollection("c");
    run(
        target,
        "FOR i IN 0..89999 LET s = CONCAT('x', FLOOR(i / 3)) INSERT {a: s, b: s, c: s, d: s} INTO"
            + " c");
  }

  @Test
  void dictionariesTakeTurns() {
    stored(DatabaseLimitTest::fillFourDictionaries);
    List<Long> kept = new ArrayList<>();
    Cursor unread = database.query("FOR x IN c FILTER x.a == 'x1' RETURN x.a");
    for (String path : List.of("a", "b", "c", "d", "a", "b")) {
      assertThat(run(database, "FOR x IN c FILTER x." + path + " == 'x25000' RETURN x." + path))
          .isEqualTo("['x25000', 'x25000', 'x25000']");
      kept.add(memory().used());
    }
    assertThat(unread.toList()).hasSize(3);
    assertThat(kept).allSatisfy(bytes -> assertThat(bytes).isBetween(LIMIT / 4, LIMIT));
    assertThat(run(database, "FOR x IN c LIMIT 7, 1 RETURN x"))
        .contains("'a':'x2','b':'x2','c':'x2','d':'x2'");
    assertThat(
            fails(32, () -> run(database, "FOR x IN c FILTER x.a != x.b OR x.c != x.d RETURN x")))
        .hasMessageContaining("strings of");
    // Each checkpoint adds a file of dictionary entries, until it is time to join them.
    for (int round = 0; round < 10; round++) {
      run(database, "FOR i IN 1..8 INSERT {a: 'x7', e: 'round " + round + "'} INTO c");
      Internals.engine(database).store().checkpoint();
    }
    closeWithoutLeaks(database);
    database = Database.open(folder);
    assertThat(database.check()).isEmpty();
    assertThat(
            run(
                database,
                "FOR x IN c FILTER x.a == 'x7' COLLECT d = x.d WITH COUNT INTO n RETURN [d, n]"))
        .isEqualTo("[[null,80], ['x7',3]]");
  }

  @Test
  void adjacencyTakesTurnsAndFailsWhereItCannotFit() {
    Map<String, Integer> sizes = Map.of("a", 90_000, "b", 90_000, "c", 90_000, "large", 200_000);
    stored(
        unlimited -> {
          unlimited.catalog().createCollection("v");
          run(unlimited, "FOR i IN 0..999 INSERT {_key: TO_STRING(i)} INTO v");
          sizes.forEach(
              (name, size) -> {
                unlimited.catalog().createEdgeCollection(name);
                run(
                    unlimited,
                    "FOR i IN 1.."
                        + size
                        + " INSERT {_from: CONCAT('v/', i % 1000), _to: CONCAT('v/', i % 997)} INTO"
                        + " "
                        + name);
              });
        });
    for (String name : List.of("a", "b", "c", "a")) {
      assertThat(run(database, "RETURN LENGTH(FOR v IN OUTBOUND 'v/1' " + name + " RETURN v)"))
          .isEqualTo("[90]");
      assertThat(memory().used()).isBetween(16L * 90_000, LIMIT);
    }
    assertThat(fails(32, () -> run(database, "FOR v IN OUTBOUND 'v/1' large RETURN v")))
        .hasMessageContaining("adjacency");
    assertThat(
            run(database, "FOR e IN large COLLECT f = e._from WITH COUNT INTO n RETURN DISTINCT n"))
        .isEqualTo("[200]");
  }

  @Test
  void aSmallGraphInMemoryFitsHoweverManyGroupsItsVerticesHave() {
    inMemory();
    database.catalog().createEdgeCollection("e");
    repeat(3, () -> run(database, ADD));
    run(database, "FOR d IN c INSERT {_from: 'c/1000000001', _to: d._id} INTO e");
    assertThat(run(database, "RETURN SUM(FOR v IN OUTBOUND 'c/1000000001' e RETURN LENGTH(v.s))"))
        .isEqualTo("[1200000]");
  }

  @Test
  void edgesAreFoundWithoutListsWhereTheirEndsWouldNotFit() {
    database = Database.open(folder, LIMITED);
    database.catalog().createEdgeCollection("e");
    run(database, "FOR i IN 1..20000 INSERT {_from: CONCAT('v/', i), _to: CONCAT('w/', i)} INTO e");
    assertThat(run(database, "FOR x IN e FILTER x._from == 'v/7' RETURN x._to"))
        .isEqualTo("['w/7']");
  }

  @Test
  void batchesOfLargeDocumentsHaveFewerRows() {
    database = Database.open(folder, LIMITED.withMemoryLimit(64 << 20));
    for (int length : List.of(10, 2000)) {
      String name = "c" + length;
      database.catalog().createCollection(name);
      run(database, "FOR i IN 1..2000 INSERT {s: RANDOM_TOKEN(" + length + ")} INTO " + name);
    }
    assertThat(batchSize("FOR d IN c10 RETURN d")).isEqualTo(8192);
    assertThat(batchSize("FOR d IN c2000 RETURN d")).isLessThan(600);
  }

  private int batchSize(String aql) {
    try (Cursor cursor = database.query(aql)) {
      return Internals.execution(cursor).context().settings().batchSize();
    }
  }

  @Test
  void indexesInMemoryTakeTurns() {
    inMemory();
    repeat(4, () -> run(database, "FOR i IN 1..20000 INSERT {a: i, b: i, c: i, d: i} INTO c"));
    List<String> fields = List.of("a", "b", "c", "d");
    fields.forEach(
        field ->
            database
                .indexes()
                .create(
                    "c", Map.of("type", "persistent", "name", field, "fields", List.of(field))));
    for (String field : fields) {
      assertThat(
              run(
                  database,
                  "FOR x IN c OPTIONS {indexHint: '"
                      + field
                      + "', forceIndexHint: true} FILTER x."
                      + field
                      + " IN [7, 8] RETURN x.a"))
          .isEqualTo("[7, 8, 7, 8, 7, 8, 7, 8]");
      assertThat(memory().used()).isBetween(LIMIT / 4, LIMIT);
    }
  }

  @Test
  void anIndexOrAViewThatDoesNotFitIsNotCreated() {
    stored(
        unlimited -> {
          unlimited.catalog().createCollection("c");
          run(
              unlimited,
              "FOR i IN 1..131000 INSERT {i, j: i, text: SHA1(i), at: [i / 2000, 5], v: [i, 1, 2]}"
                  + " INTO c");
        });
    for (String definition :
        List.of(
            "'persistent', 'fields': ['text']",
            "'persistent', 'fields': ['text'], 'unique': true",
            "'mdi', 'fields': ['i', 'j'], 'fieldValueTypes': 'double'",
            "'geo', 'fields': ['at']",
            "'fulltext', 'fields': ['text']",
            "'inverted', 'fields': ['text']",
            "'vector', 'fields': ['v'], 'params': {'metric': 'l2', 'dimension': 3, 'nLists': 1}")) {
      fails(32, () -> database.indexes().create("c", json("{'type': " + definition + "}")));
      assertThat(database.indexes().list("c")).as(definition).hasSize(1);
    }
    String links = "'links': {'c': {'fields': {'text': {}}}}";
    fails(
        32,
        () ->
            database.views().create(json("{'name': 'w', 'type': 'arangosearch', " + links + "}")));
    database.views().create(json("{'name': 'w', 'type': 'arangosearch'}"));
    fails(32, () -> database.views().update("w", json("{" + links + "}")));
    assertThat(database.views().get("w").get("links")).isEmpty();
    assertThat(memory().used()).isLessThan(LIMIT / 2);
  }

  @Test
  void uniquenessIsCheckedInSeveralPasses() {
    database = Database.open(folder, LIMITED);
    database.catalog().createCollection("c");
    run(database, "FOR i IN 1..150000 INSERT {i, j: i == 140000 ? 77 : i} INTO c");
    database.indexes().create("c", json("{'type': 'persistent', 'fields': ['i'], 'unique': true}"));
    fails(
        1210,
        () ->
            database
                .indexes()
                .create("c", json("{'type': 'persistent', 'fields': ['j'], 'unique': true}")));
  }
}
