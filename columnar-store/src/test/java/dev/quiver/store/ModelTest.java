package dev.quiver.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.transaction.Stores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random writes, rollbacks, loads, checkpoints, compactions and reopenings, beside a plain map. */
class ModelTest {
  private record Pinned(Snapshot snapshot, Map<String, String> model) {}

  private Random random;
  private Store store;
  private Map<String, String> model;

  @Property(tries = 25)
  void theStoreAgreesWithAMap(@ForAll long seed) throws IOException {
    random = new Random(seed);
    model = new TreeMap<>();
    Path folder = Files.createTempDirectory("quiver");
    Path directory = folder.resolve("first");
    StoreOptions options =
        StoreOptions.DEFAULT
            .withGroupShift(random.nextInt(1, 6))
            .withPathLimit(random.nextInt(3, 40));
    List<Pinned> pins = new ArrayList<>();
    List<Store> stores = new ArrayList<>(List.of(Stores.open(directory, options)));
    store = stores.getLast();
    store.createCollection("c", CollectionType.DOCUMENT);
    for (int step = 0; step < 40; step++) {
      switch (random.nextInt(16)) {
        case 0 -> store.checkpoint();
        case 1 -> store.compact("c");
        case 2 -> pins.add(new Pinned(store.snapshot(), new TreeMap<>(model)));
        case 3 -> load();
        case 4, 5 -> {
          // A copy of an open database is what a crash would leave.
          directory =
              random.nextBoolean() ? directory : copy(directory, folder.resolve("copy" + step));
          store.close();
          stores.add(Stores.open(directory, StoreOptions.DEFAULT));
          store = stores.getLast();
        }
        case 6 -> {
          try (Store reader = Stores.open(directory, options.withReadOnly(true));
              Snapshot snapshot = reader.snapshot()) {
            compare(snapshot, model);
          }
        }
        case 7, 8 -> interleave();
        default -> transact();
      }
      try (Snapshot snapshot = store.snapshot()) {
        compare(snapshot, model);
      }
    }
    assertThat(store.check()).isEmpty();
    store.close();
    for (Pinned pin : pins) {
      compare(pin.snapshot(), pin.model());
      pin.snapshot().close();
    }
    assertThat(stores).allSatisfy(closed -> assertThat(closed.heldBytes()).isZero());
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  static Path copy(Path directory, Path target) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(directory.relativize(file)));
      }
    }
    return target;
  }

  private String key() {
    return (random.nextBoolean() ? "k" : "") + random.nextInt(25);
  }

  private ObjectValue document(String key) {
    Map<String, Value> attributes = Documents.random(random, 5, 0.3, 1).toMap();
    attributes.put("_key", Value.of(key));
    return ObjectValue.of(attributes);
  }

  private static String text(Value document) {
    Map<String, Value> attributes = ((ObjectValue) document).toMap();
    attributes.keySet().removeAll(List.of("_key", "_id", "_rev"));
    return ObjectValue.of(attributes).toString();
  }

  private void load() {
    List<ObjectValue> documents =
        Stream.generate(() -> document(key())).limit(random.nextInt(30)).toList();
    boolean replace = random.nextBoolean();
    try (BulkLoad load =
        store.load(
            "c", null, replace ? BulkLoad.OnDuplicate.REPLACE : BulkLoad.OnDuplicate.IGNORE)) {
      Documents.write(load, 0, documents);
      load.commit();
    }
    documents.forEach(
        document ->
            model.merge(
                Casts.toText(document.attribute("_key")),
                text(document),
                (old, given) -> replace ? given : old));
  }

  private void write(StoreTransaction transaction, Map<String, String> own, String key) {
    CollectionWriter writer = transaction.writer("c");
    ObjectValue document = document(key);
    if (random.nextInt(3) == 0) {
      assertThat(writer.remove(key)).isEqualTo(own.remove(key) != null);
    } else if (own.put(key, text(document)) == null) {
      writer.insert(document);
    } else {
      Value revision = writer.find(key).attribute("_rev");
      assertThat(writer.replace(key, document).attribute("_rev")).isNotEqualTo(revision);
    }
  }

  private void transact() {
    Map<String, String> own = new TreeMap<>(model);
    try (StoreTransaction transaction = store.begin()) {
      for (int statement = random.nextInt(3); statement >= 0; statement--) {
        StoreTransaction.Savepoint savepoint = transaction.savepoint();
        Map<String, String> saved = new TreeMap<>(own);
        if (random.nextInt(25) == 0) {
          transaction.writer("c").truncate();
          own.clear();
        }
        for (int count = random.nextInt(12); count > 0; count--) {
          write(transaction, own, key());
        }
        if (random.nextInt(4) == 0) {
          savepoint.restore();
          own = saved;
        }
        try (Snapshot snapshot = transaction.snapshot()) {
          compare(snapshot, own);
        }
      }
      if (random.nextInt(5) > 0) {
        transaction.commit();
        model = own;
      }
    }
  }

  /** Two transactions at once, on keys of their own. */
  private void interleave() {
    Map<String, String> merged = new TreeMap<>(model);
    try (StoreTransaction first = store.begin();
        StoreTransaction second = store.begin()) {
      for (int count = random.nextInt(20); count > 0; count--) {
        String key = key();
        write(key.startsWith("k") ? first : second, merged, key);
      }
      second.commit();
      first.commit();
    }
    model = merged;
  }

  private static void compare(Snapshot snapshot, Map<String, String> expected) {
    CollectionSnapshot collection = snapshot.collection("c");
    Map<String, String> found = new TreeMap<>();
    for (int row : Documents.rows(collection)) {
      Value document = collection.documents().get(row);
      String key = Casts.toText(document.attribute("_key"));
      assertThat(collection.rowOf(key)).isEqualTo(row);
      found.put(key, text(document));
    }
    assertThat(found).isEqualTo(expected);
    assertThat(collection.count()).isEqualTo(expected.size());
    for (int number = 0; number < 25; number++) {
      for (String key : List.of("k" + number, "" + number)) {
        assertThat(collection.rowOf(key) >= 0).isEqualTo(expected.containsKey(key));
      }
    }
  }
}
