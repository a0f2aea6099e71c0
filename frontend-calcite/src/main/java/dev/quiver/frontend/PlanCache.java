package dev.quiver.frontend;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The plans of recent queries. A plan serves again for the same text and options while the catalog
 * is the same, the collections have about their old sizes, and the bind values have the same types
 * and, where they shaped it, the same values. Safe for many threads.
 */
final class PlanCache {
  private static final int MAX_TEXTS = 512;
  private static final int MAX_VARIANTS = 8;

  /** Longer texts carry their data with them, and do not come twice. */
  private static final int MAX_TEXT_LENGTH = 16_384;

  private static final int SIZE_FACTOR = 2;
  private static final int SIZE_SLACK = 100;

  private final LinkedHashMap<String, List<Entry>> entries = new LinkedHashMap<>(16, 0.75f, true);

  /** What must be the same for a plan to serve again, besides the text and the values it fixed. */
  record Preconditions(
      PlannerOptions options,
      long catalogVersion,
      long functionsVersion,
      Map<String, Integer> kinds) {
    static Preconditions of(
        PlannerOptions options,
        Snapshot snapshot,
        FunctionCatalog functions,
        Map<String, Value> bindValues) {
      Map<String, Integer> kinds = new HashMap<>();
      bindValues.forEach((name, value) -> kinds.put(name, kind(value)));
      return new Preconditions(options, snapshot.catalogVersion(), functions.version(), kinds);
    }

    /** The type, and for an array the magnitude of its length, on which join orders turn. */
    private static int kind(Value value) {
      return value instanceof ArrayValue array
          ? -1 - Integer.numberOfLeadingZeros(array.size()) / 4
          : value.type().ordinal();
    }
  }

  /** A collection's size. An attached one gets another id whenever its files change. */
  private record Size(long id, long documents) {}

  private record Entry(
      Preconditions circumstances,
      Map<String, Value> structural,
      Map<String, Size> sizes,
      PlannedQuery query) {
    boolean serves(Preconditions now, Map<String, Value> bindValues, Snapshot snapshot) {
      if (!circumstances.equals(now)) {
        return false;
      }
      for (Map.Entry<String, Value> fixed : structural.entrySet()) {
        if (!fixed.getValue().equals(bindValues.get(fixed.getKey()))) {
          return false;
        }
      }
      for (Map.Entry<String, Size> size : sizes.entrySet()) {
        CollectionSnapshot collection = snapshot.findCollection(size.getKey());
        if (collection == null
            || collection.id() != size.getValue().id()
            || !isSimilar(size.getValue().documents(), collection.estimatedCount())) {
          return false;
        }
      }
      return true;
    }

    private static boolean isSimilar(long then, long now) {
      return (then == 0) == (now == 0)
          && Math.max(then, now) <= SIZE_FACTOR * Math.min(then, now) + SIZE_SLACK;
    }
  }

  @Nullable PlannedQuery find(
      String text, Preconditions circumstances, Map<String, Value> bindValues, Snapshot snapshot) {
    List<Entry> variants;
    synchronized (this) {
      variants = entries.getOrDefault(text, List.of());
    }
    for (Entry entry : variants) {
      if (entry.serves(circumstances, bindValues, snapshot)) {
        return entry.query();
      }
    }
    return null;
  }

  void add(
      String text,
      Preconditions circumstances,
      Map<String, Value> structural,
      Snapshot snapshot,
      PlannedQuery query) {
    if (text.length() > MAX_TEXT_LENGTH) {
      return;
    }
    Map<String, Size> sizes = new HashMap<>();
    for (String name : query.collectionsRead()) {
      if (snapshot.findCollection(name) instanceof CollectionSnapshot collection) {
        sizes.put(name, new Size(collection.id(), collection.estimatedCount()));
      }
    }
    List<Entry> variants =
        new ArrayList<>(List.of(new Entry(circumstances, structural, sizes, query)));
    synchronized (this) {
      List<Entry> older = entries.getOrDefault(text, List.of());
      variants.addAll(older.subList(0, Math.min(older.size(), MAX_VARIANTS - 1)));
      entries.put(text, variants);
      if (entries.size() > MAX_TEXTS) {
        entries.pollFirstEntry();
      }
    }
  }
}
