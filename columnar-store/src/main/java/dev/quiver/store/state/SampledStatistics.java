package dev.quiver.store.state;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.RowGroup;
import dev.quiver.store.ValueFrequencies;
import dev.quiver.store.column.StoredColumn;
import dev.quiver.store.encoding.DistinctCountEstimator;
import dev.quiver.store.encoding.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates for the planner, from a random sample, sketches and what the groups' descriptions say.
 */
final class SampledStatistics {
  private static final int SAMPLE_ROWS = 4096;

  /** Sampling stops early at this many boxed bytes, as where rows are large arrays. */
  private static final long SAMPLE_BYTES = 2 << 20;

  private static final int PATH_SAMPLE_ROWS = 256;

  private record Known(long documents, PathStatistics statistics) {}

  private final Map<List<String>, Known> known = new ConcurrentHashMap<>();

  private volatile boolean fileRead;
  private final DistinctSketches sketches = new DistinctSketches();

  PathStatistics of(CollectionState state, List<String> path) {
    if (!fileRead) {
      StatisticsFile.read(state)
          .forEach((saved, statistics) -> known.put(saved, new Known(state.count(), statistics)));
      fileRead = true;
    }
    Known cached = known.get(path);
    if (cached == null || 8 * Math.abs(cached.documents() - state.count()) > state.count()) {
      cached = new Known(state.count(), estimate(state, path));
      known.put(List.copyOf(path), cached);
    }
    return cached.statistics();
  }

  private PathStatistics estimate(CollectionState state, List<String> path) {
    if (path.isEmpty() || path.equals(List.of(Names.KEY)) || path.equals(List.of(Names.ID))) {
      return new PathStatistics(
          state.count(),
          (double) state.count(),
          Value.NULL,
          Value.NULL,
          0,
          Set.of(path.isEmpty() ? ValueType.OBJECT : ValueType.STRING),
          0,
          ValueFrequencies.UNKNOWN);
    }
    int steps =
        (int)
            path.stream()
                .takeWhile(
                    step ->
                        !step.equals(CollectionSnapshot.ELEMENTS)
                            && !step.equals(CollectionSnapshot.COLLECTION_OF_ID))
                .count();
    StoredColumn column = state.layout.documents;
    for (String name : path.subList(0, steps)) {
      column = column.attribute(name);
    }
    List<Value> values = new ArrayList<>();
    int sampled = 0;
    long bytes = 0;
    for (int row : sample(state)) {
      Value value = column.get(row);
      descend(value, path, steps, values);
      sampled++;
      bytes += Vectors.footprint(value);
      if (bytes > SAMPLE_BYTES) {
        break;
      }
    }
    StoredColumn whole = steps == path.size() ? column : null;
    // Both ends of edges share a dictionary, whose size therefore tells nothing of either.
    int coded =
        whole == null || Set.of(Names.FROM, Names.TO).contains(path.getFirst())
            ? 0
            : whole.codedStrings();
    return summarize(
        values,
        sampled == 0 ? 1 : (double) sampled / state.count(),
        whole,
        () -> coded > 0 ? coded : sketches.distinct(state, path, requireNonNull(whole)));
  }

  /** Distinct live rows in random order, the same each time; all of them if they are few. */
  private static Set<Integer> sample(CollectionState state) {
    Set<Integer> rows = new LinkedHashSet<>();
    List<RowGroup> groups = state.rowGroups();
    long[] ends = new long[groups.size()];
    for (int index = 0; index < ends.length; index++) {
      ends[index] = (index == 0 ? 0 : ends[index - 1]) + groups.get(index).size();
    }
    long total = ends.length == 0 ? 0 : ends[ends.length - 1];
    SplittableRandom random = new SplittableRandom(total);
    for (int draw = 0; draw < Math.min(total, SAMPLE_ROWS); draw++) {
      long place = total <= SAMPLE_ROWS ? draw * 7919L % total : random.nextLong(total);
      int group = Math.abs(Arrays.binarySearch(ends, place) + 1);
      int row = groups.get(group).endRow() - (int) (ends[group] - place);
      if (state.isLive(row)) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static void descend(Value value, List<String> path, int step, List<Value> found) {
    if (step == path.size()) {
      found.add(value);
    } else if (path.get(step).equals(CollectionSnapshot.COLLECTION_OF_ID)) {
      found.add(
          value instanceof StringValue(String id)
              ? Value.of(id.substring(0, Math.max(0, id.indexOf('/'))))
              : Value.NULL);
    } else if (!path.get(step).equals(CollectionSnapshot.ELEMENTS)) {
      descend(value.attribute(path.get(step)), path, step + 1, found);
    } else if (value instanceof ArrayValue array) {
      array.elements().forEach(element -> descend(element, path, step + 1, found));
    }
  }

  /** {@code counter} counts the different values of the column, which may take a scan. */
  private static PathStatistics summarize(
      List<Value> values, double share, @Nullable StoredColumn column, DoubleSupplier counter) {
    Set<ValueType> types = EnumSet.noneOf(ValueType.class);
    List<Value> scalars = column == null ? new ArrayList<>() : column.describedExtremes();
    long[] hashes = new long[values.size()];
    int present = 0;
    long arrays = 0;
    long elements = 0;
    boolean integers = true;
    for (Value value : values) {
      types.add(value.type());
      if (value.isNull()) {
        continue;
      }
      hashes[present++] = ValueHash.of(value);
      integers &= value instanceof LongValue;
      if (value instanceof ArrayValue array) {
        arrays++;
        elements += array.size();
      } else if (!(value instanceof ObjectValue)) {
        scalars.add(value);
      }
    }
    Value least = scalars.isEmpty() ? Value.NULL : Collections.min(scalars, ValueOrder::compare);
    Value greatest = scalars.isEmpty() ? Value.NULL : Collections.max(scalars, ValueOrder::compare);
    DistinctCountEstimator repeats = DistinctCountEstimator.of(Arrays.copyOf(hashes, present));
    double distinct = repeats.population(share);
    double possible = column == null ? Double.POSITIVE_INFINITY : column.possibleTimes();
    if (integers && least instanceof NumberValue low && greatest instanceof NumberValue high) {
      possible = high.asDouble() - low.asDouble() + 1;
    }
    distinct = Math.min(distinct, share < 1 ? possible : distinct);
    // If the sample has some values only once, it may lack any number of others.
    if (column != null
        && share < 1
        && repeats.once() > 0
        && 2 * distinct < Math.min(possible, present / share)
        && !types.contains(ValueType.OBJECT)
        && arrays == 0) {
      distinct = Math.min(counter.getAsDouble(), present / share);
    }
    return new PathStatistics(
        Math.round(values.size() / share),
        distinct,
        least,
        greatest,
        values.isEmpty() ? 0 : 1 - (double) present / values.size(),
        Collections.unmodifiableSet(types),
        arrays == 0 ? 0 : (double) elements / arrays,
        ValueFrequencies.of(values, share >= 1));
  }

  static List<List<String>> paths(CollectionState state) {
    Set<List<String>> paths =
        new LinkedHashSet<>(
            List.of(List.of(Names.KEY), List.of(Names.ID), List.of(Names.REVISION)));
    state.layout.groups.forEach(group -> group.addPaths(paths));
    for (int position = Math.max(0, state.writeBufferSize - PATH_SAMPLE_ROWS);
        position < state.writeBufferSize;
        position++) {
      if (state.isLive(state.layout.writeBufferRow() + position)) {
        addPaths(state.layout.writeBuffer.get(position), List.of(), paths);
      }
    }
    return List.copyOf(paths);
  }

  private static void addPaths(Value value, List<String> path, Set<List<String>> paths) {
    if (!path.isEmpty()) {
      paths.add(path);
    }
    if (value instanceof ObjectValue object) {
      for (int index = 0; index < object.size(); index++) {
        addPaths(object.value(index), longer(path, object.name(index)), paths);
      }
    } else if (value instanceof ArrayValue array) {
      List<String> below = longer(path, CollectionSnapshot.ELEMENTS);
      array.elements().forEach(element -> addPaths(element, below, paths));
    }
  }

  private static List<String> longer(List<String> path, String step) {
    return Stream.concat(path.stream(), Stream.of(step)).toList();
  }
}
