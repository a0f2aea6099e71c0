package dev.quiver.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.Snapshot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AttachTest {
  private static final int FORBIDDEN = 11;
  private static final int CANNOT_READ_FILE = 34;

  @TempDir Path folder;
  private final Database database = Database.inMemory();

  @AfterEach
  void close() {
    database.close();
  }

  private Path write(String name, String query) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (Database writer = Database.inMemory()) {
      writer.query(query).writeTo(file, OutputFormat.of(file).orElseThrow());
    }
    return file;
  }

  private String rows(String query) {
    return database.query(query).toList().toString().replace('"', '\'');
  }

  private String profile(String query) {
    try (Cursor cursor =
        database.query(query, Map.of(), QueryOptions.defaults().withProfile(true))) {
      var _ = cursor.toList();
      return cursor.plan().toString();
    }
  }

  private static void assertFails(int code, String text, Runnable work) {
    assertThatThrownBy(work::run)
        .isInstanceOfSatisfying(
            QuiverException.class, failure -> assertThat(failure.errorNumber()).isEqualTo(code))
        .hasMessageContaining(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv", "jsonl"})
  void joinsWithStoredCollectionsAndFollowsItsFile(String format) throws IOException {
    database.attach("t", write("t." + format, "FOR i IN 1..3 RETURN {i, s: CONCAT('s', i)}"));
    database.catalog().createCollection("stored");
    rows("FOR d IN t FILTER d.i > 1 INSERT {k: d.i, from: d._id} INTO stored");
    String join =
        "FOR d IN t FOR s IN stored FILTER s.k == d.i SORT d.i RETURN [d.s, s.from == d._id,"
            + " d._key]";
    assertThat(rows(join)).isEqualTo("[['s2',true,'1000000002'], ['s3',true,'1000000003']]");
    assertThat(rows("FOR d IN t LIMIT 1 RETURN DOCUMENT(d._id) == d")).isEqualTo("[true]");

    write("t." + format, "FOR i IN 3..4 RETURN {i, s: CONCAT('x', i)}");
    assertThat(rows(join)).isEqualTo("[['x3',false,'1000000001']]");
    assertThat(rows("RETURN [LENGTH(t), DOCUMENT('t/1000000002').s]")).isEqualTo("[[2,'x4']]");
  }

  @Test
  void refusesEveryChange() throws IOException {
    database.attach("t", write("t.parquet", "RETURN {a: 1}"));
    for (Runnable change :
        List.<Runnable>of(
            () -> rows("INSERT {} INTO t"),
            () -> rows("FOR d IN t REMOVE d IN t"),
            () -> rows("UPSERT {a: 1} INSERT {} UPDATE {b: 1} IN t"),
            () -> database.catalog().dropCollection("t"),
            () -> database.load("t", folder.resolve("t.parquet")),
            () ->
                database
                    .indexes()
                    .create("t", Map.of("type", "persistent", "fields", List.of("a"))))) {
      assertFails(FORBIDDEN, "'t' is attached", change);
    }
    try (Transaction transaction = database.begin()) {
      assertThat(transaction.query("FOR d IN t RETURN d.a").toList()).hasToString("[1]");
      assertFails(FORBIDDEN, "'t' is attached", () -> transaction.query("INSERT {} INTO t"));
    }
    assertFails(1207, "t", () -> database.catalog().createCollection("t"));
    assertFails(1207, "t", () -> database.attach("t", folder.resolve("t.parquet")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv", "jsonl"})
  void aFileThatIsCutDuringAQueryGivesAnError(String format) throws IOException {
    Path last = write("parts/b." + format, "FOR i IN 1..10 RETURN {i}");
    write("parts/a." + format, "FOR i IN 1..10 RETURN {i}");
    try (Database serial = Database.inMemory(DatabaseOptions.defaults().withThreads(1))) {
      serial.attach("t", last.getParent());
      serial
          .catalog()
          .createFunction(
              "TEST::CUT",
              false,
              arguments -> {
                try (FileChannel file = FileChannel.open(last, StandardOpenOption.WRITE)) {
                  return file.truncate(5).size();
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      assertFails(
          CANNOT_READ_FILE,
          last + ": it changed while it was being read",
          () -> serial.query("FOR d IN t COLLECT AGGREGATE s = SUM(d.i + TEST::CUT()) RETURN s"));
    }
  }

  @Test
  void aFolderGivesItsPartitionsAndSkipsFilesByThem() throws IOException {
    write("sales/year=2024/city=S%C3%A3o Paulo/a.parquet", "RETURN {n: 1}");
    write("sales/year=2025/city=__HIVE_DEFAULT_PARTITION__/a.parquet", "RETURN {n: 2, late: true}");
    write("sales/year=2025/city=a%2Fb+c/a.parquet", "RETURN {n: 2.5}");
    write("sales/_temporary/0/a.parquet", "RETURN {n: 99}");
    Files.writeString(folder.resolve("sales/_SUCCESS"), "");
    Files.writeString(folder.resolve("sales/year=2024/.a.parquet.crc"), "crc");
    List<Source> sales = List.of(Source.of(folder.resolve("sales")));
    LoadOptions named = LoadOptions.defaults().withFileNameAttribute("file");
    database.attach("attached", sales, named);
    database.load("loaded", sales, named);
    for (String name : List.of("attached", "loaded")) {
      assertThat(rows("FOR d IN " + name + " RETURN UNSET(d, '_id', '_rev', 'file')"))
          .isEqualTo(
              "[{'_key':'1000000001','n':1,'year':2024,'city':'São Paulo'},"
                  + " {'_key':'1000000002','n':2,'late':true,'year':2025,'city':null},"
                  + " {'_key':'1000000003','n':2.5,'year':2025,'city':'a/b+c'}]");
      assertThat(rows("FOR d IN " + name + " FILTER d.n == 1 RETURN d.file"))
          .endsWith("Paulo/a.parquet']");
    }
    assertThat(profile("FOR d IN attached FILTER d.year % 2 == 0 RETURN d.n"))
        .contains("files: 1 of 3 read");
    assertThat(rows("FOR d IN attached FILTER d.city LIKE 'a%' RETURN d._key"))
        .isEqualTo("['1000000003']");
  }

  @Test
  void skipsRowGroupsByConditionsJoinKeysAndThresholds() throws IOException {
    Path file =
        write("t.parquet", "FOR i IN 0..399999 RETURN {i, a: i % 7, s: CONCAT('k', 1000000 + i)}");
    try (Database serial = Database.inMemory(DatabaseOptions.defaults().withThreads(1))) {
      serial.attach("t", file);
      assertThat(
              serial
                  .query(
                      "FOR d IN t SORT d.i LIMIT 2 RETURN d.i",
                      Map.of(),
                      QueryOptions.defaults().withProfile(true))
                  .plan()
                  .toString())
          .contains("row groups: 1 of 4 read");
    }
    database.attach("t", file);
    assertThat(profile("FOR d IN t FILTER d.i == 200000 RETURN d.a"))
        .contains("columns: 2 of 3 read", "row groups: 1 of 4 read", "pages: 4 of 9 read");
    assertThat(profile("FOR d IN t FILTER d.s == 'k1200000' RETURN d.a"))
        .contains("row groups: 1 of 4 read");
    assertThat(profile("FOR d IN t COLLECT WITH COUNT INTO n RETURN n"))
        .contains("row groups: 0 of 4 read");
    assertThat(profile("FOR k IN [5, 399990] FOR d IN t FILTER d.i == k RETURN d.s"))
        .contains("row groups: 2 of 4 read");
    String winners = "FOR d IN t SORT d.a DESC LIMIT 1, 2 RETURN UNSET(d, '_id', '_rev')";
    assertThat(profile(winners)).contains("materialize-late", "row groups: 1 of 4 read");
    assertThat(rows(winners))
        .isEqualTo(
            "[{'_key':'1000000014','i':13,'a':6,'s':'k1000013'},"
                + " {'_key':'1000000021','i':20,'a':6,'s':'k1000020'}]");
  }

  @Test
  void ownKeysAreThoseOfAnImport() throws IOException {
    database.attach("numbered", write("numbered.parquet", "FOR i IN [7, 5] RETURN {i, _key: i}"));
    assertThat(rows("FOR d IN numbered FILTER d._key == '5' RETURN [d._id, d.i]"))
        .isEqualTo("[['numbered/5',5]]");
    Path repeated = write("repeated.parquet", "FOR i IN 1..3 RETURN {_key: 'k', i}");
    assertFails(1210, "repeated.parquet, row 2", () -> database.attach("repeated", repeated));
    database.attach(
        "repeated",
        List.of(Source.of(repeated)),
        LoadOptions.defaults().withOnDuplicate(LoadOptions.OnDuplicate.REPLACE));
    assertThat(rows("FOR d IN repeated RETURN d.i")).isEqualTo("[3]");
  }

  @Test
  void attachedEdgesCanBeTraversed() throws IOException {
    database.attach(
        "v", write("v.parquet", "FOR k IN ['a', 'b', 'c'] RETURN {_key: k, name: UPPER(k)}"));
    database.attach(
        "e",
        write(
            "e.parquet",
            "FOR e IN [['a', 'b'], ['b', 'c']] RETURN {w: 1, _from: CONCAT('v/', e[0]), _to:"
                + " CONCAT('v/', e[1])}"));
    assertThat(rows("FOR x IN 1..2 OUTBOUND 'v/a' e RETURN x.name")).isEqualTo("['B', 'C']");
    assertThat(rows("FOR x IN e LIMIT 1 RETURN ATTRIBUTES(x)"))
        .isEqualTo("[['_key','_id','_from','_to','_rev','w']]");
  }

  @Test
  void aMissingOrDamagedFileIsNamed() throws IOException {
    assertFails(14, "none.parquet", () -> database.attach("t", folder.resolve("none.parquet")));
    Path file = write("t.parquet", "FOR i IN 1..100 RETURN {i}");
    database.attach("t", file);
    byte[] bytes = Files.readAllBytes(file);
    bytes[60] ^= 1;
    Files.write(file, bytes);
    assertFails(
        CANNOT_READ_FILE, "t.parquet: the page at byte", () -> rows("FOR d IN t RETURN d.i"));
    Files.delete(file);
    assertFails(14, "t.parquet", () -> rows("FOR d IN t RETURN d.i"));
    assertThat(database.catalog().collections()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "arrow", "csv", "jsonl"})
  void keysThatOnlyLaterFilesHaveAreCheckedAndFound(String format) throws IOException {
    Path parts = write("parts/a." + format, "RETURN {i: 1}").getParent();
    write("parts/b." + format, "RETURN {i: 2, _key: 'k'}");
    database.attach("t", parts);
    assertThat(
            rows(
                "FOR d IN t COLLECT AGGREGATE found = SUM(DOCUMENT(d._id).i), top = MAX(d._key)"
                    + " RETURN [found, top]"))
        .isEqualTo("[[3,'k']]");
    String keys = "FOR d IN t SORT d._key RETURN d._key";
    write("parts/c." + format, "RETURN {i: 3, _key: 'k'}");
    assertFails(1210, "c." + format, () -> rows(keys));
    write("parts/c." + format, "RETURN {i: 3, _key: 'no key'}");
    assertFails(1221, "c." + format, () -> rows(keys));
  }

  @Test
  void aKeyFarIntoTextIsCheckedByStreamsAndWrites() throws IOException {
    Path file = folder.resolve("t.jsonl");
    Files.writeString(file, "{\"i\": 1}\n".repeat(300_000) + "{\"_key\": \"k\"}\n".repeat(2));
    database.attach("streamed", file);
    assertFails(1210, "", () -> rows("FOR d IN streamed RETURN d._key"));
    database.attach(
        "copied",
        List.of(Source.of(file)),
        LoadOptions.defaults().withOnDuplicate(LoadOptions.OnDuplicate.REPLACE));
    database.catalog().createCollection("c");
    assertThat(rows("FOR d IN copied FILTER d.i != 1 INSERT {k: d._key} INTO c RETURN NEW.k"))
        .isEqualTo("['k']");
  }

  @Test
  void anAttachedCollectionNeverSharesItsIdWithAStoredOne() throws IOException {
    Path file = write("a.jsonl", "RETURN {_key: 'k', n: 'attached'}");
    // Ids count from the millisecond of opening, so only a quick opening could make them meet.
    for (int attempt = 0; attempt < 20; attempt++) {
      try (Database own = Database.inMemory()) {
        own.catalog().createCollection("s");
        own.attach("a", file);
        assertThat(own.query("RETURN COUNT_DISTINCT(COLLECTIONS()[*]._id)").toList())
            .hasToString("[2]");
      }
    }
  }

  @Test
  void aDamagedFileLeavesTheOtherCollectionsListed() throws IOException {
    Path file = write("t.parquet", "RETURN {i: 1}");
    database.attach("t", file);
    database.catalog().createCollection("s");
    Files.writeString(file, "PAR1 and no more");
    assertThat(database.catalog().collections()).extracting("name").containsExactly("s");
    assertFails(CANNOT_READ_FILE, "t.parquet", () -> rows("FOR d IN t RETURN d"));
  }

  @Test
  void aStoredGraphCannotBeChangedToNameAnAttachedCollection() throws IOException {
    database.attach("t", write("t.parquet", "RETURN {i: 1}"));
    Value graph = new GraphDefinition("g", List.of(), List.of("t")).toValue();
    assertThatThrownBy(() -> database.engine().store().putEntry(GraphDefinition.KIND, "g", graph))
        .hasMessageContaining("'t' is attached");
  }

  @Test
  void countingAndCopyingStopWithTheQueryThatNeedsThem() throws IOException {
    Path file = folder.resolve("t.jsonl");
    Files.writeString(file, "{\"i\": 1}\n".repeat(300_000));
    database.attach("t", file);
    Runnable overdue =
        () -> {
          throw new AqlException(ErrorCode.QUERY_KILLED, "overdue");
        };
    try (Snapshot snapshot = database.engine().store().snapshot()) {
      CollectionSnapshot attached = snapshot.collection("t");
      assertThatThrownBy(() -> CancellationScope.call(overdue, attached::count))
          .hasMessageContaining("overdue");
      assertThatThrownBy(() -> CancellationScope.call(overdue, attached::documents))
          .hasMessageContaining("overdue");
    }
    assertThat(rows("RETURN [LENGTH(t), DOCUMENT('t/1000300000').i]")).isEqualTo("[[300000,1]]");
  }
}
