package dev.quiver.store;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Makes documents, and moves them in and out of stores. */
final class Documents {
  static final StoreOptions TINY = StoreOptions.DEFAULT.withGroupShift(3);
  static final List<String> NAMES = List.of("a", "b", "c", "", "ü.x");

  private Documents() {}

  static ObjectValue parse(String json) {
    return (ObjectValue) Json.parse(json.replace('\'', '"'));
  }

  static BulkLoad.Result load(Store store, String collection, List<? extends Value> documents) {
    try (BulkLoad load = store.load(collection)) {
      write(load, 0, documents);
      return load.commit();
    }
  }

  static void write(BulkLoad load, int chunk, List<? extends Value> documents) {
    BulkLoad.ChunkWriter writer = load.chunk(chunk);
    documents.forEach(writer::write);
    writer.finish();
  }

  static List<ObjectValue> generate(int count, IntFunction<String> json) {
    return IntStream.range(0, count).mapToObj(json).map(Documents::parse).toList();
  }

  static ObjectValue insert(Store store, String collection, String json) {
    try (StoreTransaction transaction = store.begin()) {
      ObjectValue document = transaction.writer(collection).insert(parse(json));
      transaction.commit();
      return document;
    }
  }

  static int[] rows(CollectionSnapshot collection) {
    return collection.rowGroups().stream()
        .flatMapToInt(
            group -> {
              int[] rows = new int[group.size()];
              return Arrays.stream(rows, 0, group.liveRows(group.firstRow(), group.size(), rows));
            })
        .toArray();
  }

  static List<Value> all(CollectionSnapshot collection) {
    return Arrays.stream(rows(collection)).mapToObj(collection.documents()::get).toList();
  }

  static List<Value> all(Store store, String collection) {
    try (Snapshot snapshot = store.snapshot()) {
      return all(snapshot.collection(collection));
    }
  }

  /** The documents as JSON, without the named attributes. */
  static List<String> texts(Store store, String collection, String... dropped) {
    return all(store, collection).stream()
        .map(
            document -> {
              Map<String, Value> attributes = ((ObjectValue) document).toMap();
              attributes.keySet().removeAll(List.of(dropped));
              return ObjectValue.of(attributes).toString().replace('"', '\'');
            })
        .toList();
  }

  /**
   * Documents whose attributes mostly keep a type each, and stray from it with the given chance.
   */
  static ObjectValue random(Random random, long schema, double strays, int depth) {
    List<String> names = new ArrayList<>(NAMES);
    if (random.nextDouble() < strays) {
      Collections.shuffle(names, random);
    }
    Map<String, Value> attributes = new LinkedHashMap<>();
    for (String name : names) {
      if (random.nextDouble() >= strays) {
        attributes.put(name, value(random, ValueHash.of(schema + name.hashCode()), strays, depth));
      }
    }
    return ObjectValue.of(attributes);
  }

  private static Value value(Random random, long schema, double strays, int depth) {
    int kinds = depth > 0 ? 19 : 15;
    return switch (random.nextDouble() < strays
        ? random.nextInt(kinds)
        : Math.floorMod(schema, kinds)) {
      case 0 -> Value.NULL;
      case 1 -> Value.of(random.nextBoolean());
      case 2 -> Value.of(7);
      case 3 -> Value.of(random.nextInt(200) - 100);
      case 4 -> Value.of(1_700_000_000_000L + random.nextInt(1 << random.nextInt(1, 31)));
      case 5 ->
          Value.of(
              random.nextBoolean()
                  ? random.nextLong()
                  : random.nextBoolean() ? Long.MIN_VALUE : Long.MAX_VALUE);
      case 6 -> Value.of((random.nextInt(20_000) - 500) / 100.0);
      case 7 -> Value.of(random.nextInt(9) == 0 ? -0.0 : random.nextGaussian() * 1e9);
      case 8 -> Value.of("s" + random.nextInt(3));
      case 9 -> Value.of("Ünïque 😀".repeat(random.nextInt(9)) + random.nextLong());
      case 10 -> Value.of("x".repeat(random.nextInt(3)));
      case 11 -> random.nextInt(12) == 0 ? Value.of(random.nextInt(70_000)) : Value.NULL;
      case 12 ->
          random.nextInt(12) == 0
              ? Value.of("t" + random.nextInt(1 << random.nextInt(12)))
              : Value.NULL;
      case 13 -> Value.of(TimeFormat.DATE.print(random.nextInt(1 << random.nextInt(12)) - 9));
      case 14 ->
          Value.of(
              new TimeFormat('T', 6, TimeFormat.Ending.TRIMMED)
                  .print(
                      random.nextInt(-50, 50)
                          * Math.powExact(10L, Math.floorMod(schema >> 8, 12))));
      case 15, 16 ->
          new ArrayValue(
              IntStream.range(0, random.nextInt(5))
                  .mapToObj(_ -> value(random, ValueHash.of(schema + 1), strays, depth - 1))
                  .toList());
      default -> random(random, schema, strays, depth - 1);
    };
  }
}
