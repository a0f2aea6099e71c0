package dev.quiver.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.transaction.Stores;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Every way to read a column gives what went in. */
class ColumnTest {
  private final Scratch scratch = new Scratch();

  @Property(tries = 60)
  void readsAgreeWithTheDocuments(@ForAll long seed) {
    Random random = new Random(seed);
    StoreOptions options =
        StoreOptions.DEFAULT
            .withGroupShift(random.nextInt(1, 9))
            .withPathLimit(random.nextInt(4) == 0 ? random.nextInt(12) : 1024);
    double strays = new double[] {0, 0.02, 0.3, 0.9}[random.nextInt(4)];
    List<ObjectValue> documents =
        Stream.generate(() -> Documents.random(random, seed, strays, 2))
            .limit(random.nextInt(1, 300))
            .toList();
    int loaded = random.nextBoolean() ? documents.size() : random.nextInt(documents.size());
    Store store = Stores.inMemory(options);
    Documents.load(store, "c", documents.subList(0, loaded));
    try (StoreTransaction transaction = store.begin()) {
      documents.subList(loaded, documents.size()).forEach(transaction.writer("c")::insert);
      transaction.commit();
    }
    assertThat(Documents.texts(store, "c", "_key", "_id", "_rev"))
        .isEqualTo(
            documents.stream().map(document -> document.toString().replace('"', '\'')).toList());
    try (Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot collection = snapshot.collection("c");
      int[] rows = Documents.rows(collection);
      List<Value> all = Documents.all(collection);
      for (int round = 0; round < 9; round++) {
        int[] picked = pick(random, rows, round % 3);
        int[] ids = Arrays.stream(picked).map(index -> index < 0 ? -1 : rows[index]).toArray();
        boolean consecutive = round % 3 == 0 && ids[ids.length - 1] - ids[0] == ids.length - 1;
        check(
            new ReferenceVector(collection.documents(), ids, consecutive, ids.length),
            Arrays.stream(picked)
                .mapToObj(index -> index < 0 ? Value.NULL : all.get(index))
                .toList(),
            3);
        scratch.release(0);
      }
    }
    store.close();
    assertThat(store.heldBytes()).isZero();
  }

  /** A run, an ascending subset, or random places with repeats and nulls. */
  private static int[] pick(Random random, int[] rows, int kind) {
    int first = random.nextInt(rows.length);
    IntStream run =
        IntStream.range(
            first, Math.min(rows.length, first + 1 + random.nextInt(1 << random.nextInt(8))));
    return switch (kind) {
      case 0 -> run.toArray();
      case 1 -> run.filter(index -> index == first || random.nextInt(3) == 0).toArray();
      default ->
          random.ints(random.nextInt(1, 100), random.nextBoolean() ? -1 : 0, rows.length).toArray();
    };
  }

  private void check(ReferenceVector references, List<Value> expected, int depth) {
    Vector vector = references.read(scratch);
    checkForm(vector);
    assertThat(Vectors.toList(vector).toString()).isEqualTo(expected.toString());
    checkBoundsAndPacked(references, expected);
    if (vector instanceof ListVector list && list.elements() instanceof ReferenceVector elements) {
      check(elements, Vectors.toList(elements), depth - 1);
    }
    if (depth > 0 && expected.stream().anyMatch(ObjectValue.class::isInstance)) {
      for (String name :
          Stream.concat(Documents.NAMES.stream(), Stream.of("_key", "_id", "_rev", "absent"))
              .toList()) {
        assertThat(Vectors.toList(references.column().has(name, references, scratch)))
            .isEqualTo(
                expected.stream()
                    .map(value -> Value.of(value instanceof ObjectValue object && object.has(name)))
                    .toList());
        check(
            references.attribute(name),
            expected.stream().map(value -> value.attribute(name)).toList(),
            depth - 1);
      }
    }
  }

  /** Kernels rely on null rows being zero, and on references that were read being objects. */
  private static void checkForm(Vector vector) {
    if (vector instanceof VariantVector variant) {
      Arrays.stream(variant.children()).forEach(ColumnTest::checkForm);
    }
    for (int row = 0; row < vector.size(); row++) {
      boolean clean =
          switch (vector) {
            case LongVector longs -> !longs.isNull(row) || longs.values()[row] == 0;
            case DoubleVector doubles -> !doubles.isNull(row) || doubles.values()[row] == 0;
            case BooleanVector booleans -> !booleans.isNull(row) || !Bits.get(booleans.bits(), row);
            case StringVector strings ->
                !strings.isNull(row) || strings.starts()[row] == strings.ends()[row];
            case ListVector lists -> !lists.isNull(row) || lists.starts()[row] == lists.ends()[row];
            case ReferenceVector objects ->
                objects.rows()[row] < 0 || objects.get(row) instanceof ObjectValue;
            default -> true;
          };
      if (!clean) {
        throw new AssertionError("row " + row + " of a " + vector.getClass().getSimpleName());
      }
    }
  }

  private static void checkBoundsAndPacked(ReferenceVector references, List<Value> expected) {
    Column column = references.column();
    Column.Packed packed =
        references.consecutive() ? column.packed(references.rows()[0], references.size()) : null;
    for (int index = 0; index < references.size(); index++) {
      Value value = expected.get(index);
      Column.Bounds bounds =
          references.rows()[index] < 0 ? null : column.bounds(references.rows()[index]);
      if (bounds != null
          && (ValueOrder.compare(bounds.least(), value) > 0
              || ValueOrder.compare(bounds.greatest(), value) < 0)) {
        throw new AssertionError(value + " is outside " + bounds);
      }
      if (packed != null) {
        assertThat(unpack(packed, index).toString()).isEqualTo(value.toString());
      }
    }
  }

  private static Value unpack(Column.Packed packed, int index) {
    return switch (packed) {
      case Column.Packed.Decimals(Column.Packed.Integers digits, double power) ->
          Value.of(Casts.toDouble(unpack(digits, index)) / power);
      case Column.Packed.Doubles(MemorySegment data) ->
          Value.of(data.getAtIndex(ValueLayout.JAVA_DOUBLE, index));
      case Column.Packed.Integers(MemorySegment data, int width, long base) ->
          Value.of(base + unsigned(data, width, index));
      case Column.Packed.Times(Column.Packed.Integers steps, long step, TimeFormat format) ->
          Value.of(format.print(step * ((LongValue) unpack(steps, index)).value()));
      case Column.Packed.Codes(MemorySegment data, int width, Dictionary dictionary) ->
          dictionary.entries().get((int) unsigned(data, width, index));
    };
  }

  private static long unsigned(MemorySegment data, int width, int index) {
    long value = 0;
    for (int place = 0; place < width; place++) {
      value |=
          (data.get(ValueLayout.JAVA_BYTE, (long) width * index + place) & 0xFFL) << (8 * place);
    }
    return value;
  }

  @Test
  void repeatingTextIsCodedAndUniqueTextIsNot() {
    Random random = new Random(1);
    try (Store store = Stores.inMemory(StoreOptions.DEFAULT.withGroupShift(16))) {
      try (BulkLoad load = store.load("c")) {
        BulkLoad.ChunkWriter writer = load.chunk(0);
        for (int row = 0; row < 140_000; row++) {
          writer.write(
              ObjectValue.of(
                  Shape.of("million", "unique", "few"),
                  Value.of("m" + random.nextInt(1_000_000)),
                  Value.of("u" + row),
                  Value.of("f" + random.nextInt(10))));
        }
        writer.finish();
        load.commit();
      }
      try (Snapshot snapshot = store.snapshot()) {
        CollectionSnapshot collection = snapshot.collection("c");
        Set<Dictionary> dictionaries = new HashSet<>();
        for (RowGroup group : collection.rowGroups()) {
          ReferenceVector rows =
              new ReferenceVector(collection.documents(), new int[] {group.firstRow()}, true, 1);
          dictionaries.add(
              ((DictionaryVector) rows.attribute("million").read(scratch)).dictionary());
          assertThat(rows.attribute("unique").read(scratch)).isInstanceOf(StringVector.class);
          assertThat(((DictionaryVector) rows.attribute("few").read(scratch)).dictionary().ranks())
              .isSorted();
        }
        assertThat(dictionaries).hasSize(1);
        assertThat(collection.statistics(List.of("few")).distinct()).isEqualTo(10);
        assertThat(collection.statistics(List.of("unique")).distinct())
            .isBetween(139_000.0, 141_000.0);
      }
    }
  }

  @Test
  void compressedTextComesBackFromEveryRead() {
    Random random = new Random(2);
    List<String> words =
        List.of("the ", "quick ", "brown ", "\u0000\u0000", "fox", "ÿ😀", "https://example.org/");
    List<ObjectValue> documents = new ArrayList<>();
    for (int row = 0; row < 10_000; row++) {
      String text =
          random
                  .ints(row % 50 == 0 ? 900 : random.nextInt(30), 0, words.size())
                  .mapToObj(words::get)
                  .collect(Collectors.joining())
              + (row % 7 == 0 ? "" : Character.toString(random.nextInt(0x800)));
      documents.add(
          ObjectValue.of(
              Shape.of("a", "b"),
              row % 5 == 0 ? Value.NULL : Value.of(text),
              row % 50 == 0 ? Value.of(text) : Value.NULL));
    }
    try (Store store = Stores.inMemory(StoreOptions.DEFAULT.withGroupShift(12))) {
      Documents.load(store, "c", documents);
      assertThat(store.heldBytes()).isLessThan(documents.toString().length() / 2);
      try (Snapshot snapshot = store.snapshot()) {
        int[] rows = Documents.rows(snapshot.collection("c"));
        // The later rounds find the text expanded.
        for (int round = 0; round < 60; round++) {
          int[] ids = round % 10 == 9 ? Arrays.copyOf(rows, 4096) : pick(random, rows, round % 3);
          for (String name : List.of("a", "b")) {
            check(
                new ReferenceVector(
                    snapshot.collection("c").documents().attribute(name),
                    ids,
                    round % 3 == 0,
                    ids.length),
                Arrays.stream(ids)
                    .mapToObj(row -> row < 0 ? Value.NULL : documents.get(row).attribute(name))
                    .toList(),
                0);
          }
          scratch.release(0);
        }
      }
    }
  }

  @Test
  void statisticsDescribePathsThroughArrays() {
    try (Store store = Stores.inMemory(Documents.TINY)) {
      Documents.load(
          store,
          "c",
          Documents.generate(
              100,
              row ->
                  "{'n': "
                      + (row % 4 == 0 ? "null" : row % 10)
                      + ", 'items': [{'q': 1}, {'q': "
                      + row
                      + "}]}"));
      try (Snapshot snapshot = store.snapshot()) {
        CollectionSnapshot collection = snapshot.collection("c");
        assertThat(collection.statistics(List.of("n")))
            .usingRecursiveComparison()
            .ignoringFields("frequencies")
            .isEqualTo(
                new PathStatistics(
                    100,
                    10,
                    Value.of(0),
                    Value.of(9),
                    0.25,
                    Set.of(ValueType.NULL, ValueType.NUMBER),
                    0,
                    ValueFrequencies.UNKNOWN));
        assertThat(collection.statistics(List.of("items")).averageLength()).isEqualTo(2);
        assertThat(collection.statistics(List.of("items", "[*]", "q")))
            .usingRecursiveComparison()
            .ignoringFields("frequencies")
            .isEqualTo(
                new PathStatistics(
                    200,
                    100,
                    Value.of(0),
                    Value.of(99),
                    0,
                    Set.of(ValueType.NUMBER),
                    0,
                    ValueFrequencies.UNKNOWN));
        assertThat(collection.statistics(List.of("items", "[*]", "q")).shareOf(Value.of(1)))
            .isEqualTo(0.505);
        assertThat(collection.paths())
            .contains(List.of("_key"), List.of("n"), List.of("items", "[*]", "q"));
      }
    }
  }

  @Test
  void readingFreedMemoryIsAnException() {
    Store store = Stores.inMemory(Documents.TINY);
    Documents.load(store, "c", Documents.generate(1, _ -> "{'a': 1}"));
    Snapshot snapshot = store.snapshot();
    Column column = snapshot.collection("c").documents().attribute("a");
    store.dropCollection("c");
    store.close();
    assertThat(column.get(0)).isEqualTo(Value.of(1));
    snapshot.close();
    assertThat(store.heldBytes()).isZero();
    assertThatThrownBy(() -> column.get(0)).isInstanceOf(IllegalStateException.class);
  }
}
