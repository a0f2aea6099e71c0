package dev.quiver.store.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.RowGroup;
import dev.quiver.store.ValueFrequencies;
import dev.quiver.store.encoding.Names;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;

/**
 * The statistics of a collection's paths as a derived file of JSON, so that no query has to sample
 * for them. They hold while all but an eighth of the rows are those that were sampled.
 */
final class StatisticsFile {
  private static final String NAME = "path-statistics";

  /** Objects that serve as maps have paths without end. Further ones are sampled on need. */
  private static final int MOST_PATHS = 256;

  private StatisticsFile() {}

  static void write(CollectionState state, int threads) {
    List<List<String>> kept = new ArrayList<>(state.paths().stream().limit(MOST_PATHS).toList());
    for (String end : state.isEdge() ? List.of(Names.FROM, Names.TO) : List.<String>of()) {
      kept.add(List.of(end, CollectionSnapshot.COLLECTION_OF_ID));
    }
    // Sampling a path verifies all its buffers. The state remembers what it finds.
    try (ForkJoinPool pool = new ForkJoinPool(threads)) {
      pool.submit(() -> kept.parallelStream().forEach(state::statistics)).join();
    }
    List<Value> paths = new ArrayList<>();
    for (List<String> path : kept) {
      PathStatistics found = state.statistics(path);
      paths.add(
          array(
              Stream.of(
                  array(path.stream().map(Value::of)),
                  Value.of(found.count()),
                  Value.of(found.distinct()),
                  found.least(),
                  found.greatest(),
                  Value.of(found.nullShare()),
                  array(found.types().stream().map(type -> Value.of(type.name()))),
                  Value.of(found.averageLength()),
                  array(
                      found.frequencies().common().stream()
                          .map(
                              common ->
                                  array(Stream.of(common.value(), Value.of(common.share()))))),
                  Value.of(found.frequencies().repeatShare()))));
    }
    Value groups = array(state.rowGroups().stream().map(group -> Value.of(group.identity())));
    byte[] text =
        Json.write(array(Stream.of(Value.of(state.count()), groups, array(paths.stream()))))
            .getBytes(UTF_8);
    state.writeDerived(NAME, null, List.of(MemorySegment.ofArray(text)));
  }

  /** Empty if there is no file, or the collection has changed too much since. */
  static Map<List<String>, PathStatistics> read(CollectionState state) {
    MemorySegment text = state.readDerived(NAME, null);
    if (text == null) {
      return Map.of();
    }
    List<Value> file = elements(Json.parse(new String(text.toArray(ValueLayout.JAVA_BYTE), UTF_8)));
    Set<Value> groups = new HashSet<>(elements(file.get(1)));
    long unchanged = 0;
    for (RowGroup group : state.rowGroups()) {
      unchanged += groups.contains(Value.of(group.identity())) ? group.liveCount() : 0;
    }
    if (8.0 * unchanged < 7 * Math.max(number(file.get(0)), (double) state.count())) {
      return Map.of();
    }
    Map<List<String>, PathStatistics> statistics = new HashMap<>();
    for (Value path : elements(file.get(2))) {
      List<Value> fields = elements(path);
      Set<ValueType> types = new HashSet<>();
      elements(fields.get(6)).forEach(type -> types.add(ValueType.valueOf(Casts.toText(type))));
      statistics.put(
          elements(fields.get(0)).stream().map(Casts::toText).toList(),
          new PathStatistics(
              (long) number(fields.get(1)),
              number(fields.get(2)),
              fields.get(3),
              fields.get(4),
              number(fields.get(5)),
              Set.copyOf(types),
              number(fields.get(7)),
              new ValueFrequencies(
                  elements(fields.get(8)).stream()
                      .map(
                          common ->
                              new ValueFrequencies.Common(
                                  elements(common).getFirst(), number(elements(common).getLast())))
                      .toList(),
                  number(fields.get(9)))));
    }
    return statistics;
  }

  private static Value array(Stream<? extends Value> elements) {
    return new ArrayValue(List.copyOf(elements.toList()));
  }

  private static List<Value> elements(Value array) {
    return ((ArrayValue) array).elements();
  }

  private static double number(Value value) {
    return ((NumberValue) value).asDouble();
  }
}
