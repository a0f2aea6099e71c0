package dev.quiver.store;

import static dev.quiver.store.Documents.generate;
import static dev.quiver.store.Documents.parse;
import static dev.quiver.store.Documents.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ColumnWriter;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.index.IndexCatalog;
import dev.quiver.store.transaction.Stores;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BulkLoadTest {
  private final Store store = Stores.inMemory(Documents.TINY);

  @AfterEach
  void nothingLeaks() {
    assertThat(store.check()).isEmpty();
    store.close();
    assertThat(store.heldBytes()).isZero();
  }

  private BulkLoad.Result load(BulkLoad.OnDuplicate onDuplicate, String... documents) {
    try (BulkLoad load = store.load("c", null, onDuplicate)) {
      Documents.write(load, 0, Arrays.stream(documents).map(Documents::parse).toList());
      return load.commit();
    }
  }

  /**
   * Loads twenty good documents in each of two chunks, and the bad one as the second's eleventh.
   */
  private void assertRefused(IntFunction<String> good, Value bad, ErrorCode code) {
    List<Value> second = new ArrayList<>(generate(40, good).subList(20, 40));
    second.add(10, bad);
    List<Long> before = counts();
    assertThatThrownBy(
            () -> {
              try (BulkLoad load = store.load("c")) {
                Documents.write(load, 7, second);
                Documents.write(load, 3, generate(20, good));
                load.commit();
              }
            })
        .isInstanceOfSatisfying(
            LoadException.class,
            e ->
                assertThat(List.of(e.reason().code(), e.chunk(), e.document()))
                    .containsExactly(code, 7, 10L));
    assertThat(counts()).isEqualTo(before);
  }

  private List<Long> counts() {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.collections().stream().map(CollectionSnapshot::count).toList();
    }
  }

  @Test
  void aBadDocumentIsNamedAndNothingIsLoaded() {
    IntFunction<String> keyed = row -> "{'_key': 'k" + row + "'}";
    assertRefused(keyed, parse("{'_key': 'k3'}"), ErrorCode.UNIQUE_CONSTRAINT_VIOLATED);
    assertRefused(keyed, parse("{'_key': 'k29'}"), ErrorCode.UNIQUE_CONSTRAINT_VIOLATED);
    assertRefused(
        row -> "{'_key': " + row + "}",
        parse("{'_key': '3'}"),
        ErrorCode.UNIQUE_CONSTRAINT_VIOLATED);
    for (String key :
        List.of("'a b'", "''", "true", "[1]", "{'a': 1}", "'" + "x".repeat(255) + "'")) {
      assertRefused(keyed, parse("{'_key': " + key + "}"), ErrorCode.DOCUMENT_KEY_BAD);
    }
    assertRefused(keyed, Value.of(1), ErrorCode.DOCUMENT_TYPE_INVALID);
    assertRefused(keyed, ArrayValue.EMPTY, ErrorCode.DOCUMENT_TYPE_INVALID);
    for (String edge :
        List.of("{'_from': 'v/1'}", "{'_from': 'v/1', '_to': 'v'}", "{'_from': 1, '_to': 'v/1'}")) {
      assertRefused(
          _ -> "{'_from': 'v/1', '_to': 'v/2'}", parse(edge), ErrorCode.INVALID_EDGE_ATTRIBUTE);
    }
    assertRefused(keyed, nested(501), ErrorCode.TOO_MUCH_NESTING);
  }

  private static Value nested(int depth) {
    return depth == 0 ? Value.of(1) : ObjectValue.of(Shape.of("a"), nested(depth - 1));
  }

  @Test
  void theDeepestDocumentComesBack() {
    Documents.load(store, "c", List.of(nested(500)));
    assertThat(Documents.all(store, "c").getFirst().attribute("a").toString())
        .isEqualTo(nested(499).toString());
  }

  @Test
  void chunksKeepTheirOrderWhicheverThreadWritesThem() {
    List<ObjectValue> documents = generate(1000, row -> "{'n':" + row + ",'s':'x" + row % 9 + "'}");
    try (BulkLoad load = store.load("c")) {
      Documents.write(load, 4, generate(30, _ -> "{'discarded': true}"));
      IntStream.range(0, 20)
          .parallel()
          .forEach(
              chunk ->
                  Documents.write(load, chunk, documents.subList(50 * chunk, 50 * chunk + 50)));
      assertThat(load.commit()).isEqualTo(new BulkLoad.Result(1000, 0, 0));
    }
    assertThat(texts(store, "c", "_key", "_id", "_rev"))
        .isEqualTo(
            documents.stream().map(document -> document.toString().replace('"', '\'')).toList());
    assertThat(texts(store, "c", "n", "s", "_id", "_rev")).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void systemAttributesComeFirstAndAreTheStores() {
    load(
        BulkLoad.OnDuplicate.ERROR,
        "{'w': 1, '_to': 'v/b', '_id': {'x': [1]}, '_key': 12, '_from': 'v/a', '_rev': 'mine'}",
        "{'_key': null, '_from': 'v/a', '_to': 'v/c'}");
    assertThat(texts(store, "c", "_rev").getFirst())
        .isEqualTo("{'_key':'12','_id':'c/12','_from':'v/a','_to':'v/b','w':1}");
    assertThat(texts(store, "c").getLast())
        .matches("\\{'_key':'\\d+','_id':'c/\\d+','_from':'v/a','_to':'v/c','_rev':'_.{10}'}");
    try (Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot collection = snapshot.collection("c");
      assertThat(collection.isEdge()).isTrue();
      Vector ids =
          Vectors.of(
              List.of(
                  Value.of("c/12"), Value.of("d/12"), Value.of("12"), Value.of(12), Value.NULL));
      assertThat(collection.rowsOfIds(ids, Scratch.HEAP)).containsExactly(0, -1, -1, -1, -1);
      assertThat(collection.rowsOfKeys(ids, Scratch.HEAP)).containsExactly(-1, -1, 0, -1, -1);
    }
  }

  @Test
  void ofTwoEqualNamesTheLastWins() {
    try (BulkLoad load = store.load("c")) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      for (int row = 0; row < 2; row++) {
        writer.startObject();
        for (String pair :
            List.of(
                "{'a': [{'x': 'old'}]}",
                "{'b': 2}",
                "{'a': [{'y': " + row + "}]}",
                "{'_key': 'gone'}",
                "{'_key': 'k" + row + "'}")) {
          writer.name(parse(pair).name(0));
          writer.write(parse(pair).value(0));
        }
        writer.endObject();
      }
      writer.finish();
      load.commit();
    }
    assertThat(texts(store, "c", "_id", "_rev"))
        .containsExactly("{'_key':'k0','a':[{'y':0}],'b':2}", "{'_key':'k1','a':[{'y':1}],'b':2}");
  }

  @Test
  void duplicatesAreIgnoredUpdatedOrReplaced() {
    load(BulkLoad.OnDuplicate.ERROR, "{'_key': 'a', 'o': {'x': 1}}");
    assertThat(
            load(
                BulkLoad.OnDuplicate.IGNORE,
                "{'_key': 'a'}",
                "{'_key': 'b', 'n': 1}",
                "{'_key': 'b', 'n': 2}"))
        .isEqualTo(new BulkLoad.Result(1, 0, 2));
    assertThat(texts(store, "c", "_id", "_rev"))
        .containsExactlyInAnyOrder("{'_key':'a','o':{'x':1}}", "{'_key':'b','n':1}");
    assertThat(
            load(
                BulkLoad.OnDuplicate.UPDATE,
                "{'_key': 'a', 'o': {'y': 2}}",
                "{'_key': 'a', 'z': 3}"))
        .isEqualTo(new BulkLoad.Result(0, 2, 0));
    assertThat(load(BulkLoad.OnDuplicate.REPLACE, "{'_key': 'b', 'm': 1}", "{'_key': 'b', 'm': 2}"))
        .isEqualTo(new BulkLoad.Result(0, 2, 0));
    assertThat(texts(store, "c", "_id", "_rev"))
        .containsExactlyInAnyOrder("{'_key':'a','o':{'x':1,'y':2},'z':3}", "{'_key':'b','m':2}");
  }

  @Test
  void ticksOfSeveralFormatsAndStringsShareAPath() {
    List<Value> expected = new ArrayList<>();
    try (BulkLoad load = store.load("c")) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      for (Vector values :
          List.of(
              new TemporalVector(TimeFormat.DATE, new long[] {-1, 0, 15_901}, new long[] {5}, 3),
              new TemporalVector(TimeFormat.AQL, new long[] {1000, 61_000}, null, 2),
              Vectors.of(List.of(Value.of("soon"))),
              new TemporalVector(TimeFormat.DATE, new long[] {7}, null, 1),
              new TemporalVector(TimeFormat.AQL, new long[] {-3000, 0, 9000, 1}, null, 4),
              new TemporalVector(TimeFormat.DATE, new long[] {8, 9}, null, 2))) {
        StructVector documents =
            new StructVector(Shape.of("at"), new Vector[] {values}, null, values.size());
        assertThat(((ColumnWriter) writer).writeColumns(documents)).isTrue();
        expected.addAll(Vectors.toList(values));
      }
      writer.finish();
      load.commit();
    }
    try (Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot collection = snapshot.collection("c");
      Column column = collection.documents().attribute("at");
      int[] rows = Documents.rows(collection);
      assertThat(Arrays.stream(rows).mapToObj(column::get)).isEqualTo(expected);
      for (int count : new int[] {8, rows.length}) {
        assertThat(
                Vectors.toList(new ReferenceVector(column, rows, false, count).read(Scratch.HEAP)))
            .isEqualTo(expected.subList(0, count));
      }
      assertThat(column.bounds(rows[8]))
          .isEqualTo(
              new Column.Bounds(Value.of("1970-01-01T00:00:00.000Z"), Value.of("1970-01-10")));
    }
  }

  @Test
  void aUniqueIndexNamesTheDocumentThatBreaksIt() {
    load(BulkLoad.OnDuplicate.ERROR, "{'n': 'taken'}");
    new IndexCatalog(store)
        .ensure("c", parse("{'type': 'persistent', 'fields': ['n'], 'unique': true}"));
    assertRefused(
        row -> "{'n': " + row + "}", parse("{'n': 'taken'}"), ErrorCode.UNIQUE_CONSTRAINT_VIOLATED);
  }
}
