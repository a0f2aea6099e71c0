package dev.quiver.engine.attach;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.ValueFrequencies;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Estimates for the planner, from one batch of a table's rows and the zone maps of its splits. */
final class SourceStatistics {
  private static final int SAMPLE_ROWS = 4096;
  private static final int SAMPLE_DOCUMENTS = 100;

  private SourceStatistics() {}

  static PathStatistics of(TableSource table, List<String> path) {
    PathSelection selection = PathSelection.ALL;
    for (String step : path.subList(1, path.size()).reversed()) {
      selection =
          step.equals(CollectionSnapshot.ELEMENTS)
              ? selection.withinArray()
              : selection.within(step);
    }
    TableScan scan = scan(table, new ScanColumn.Attribute(path.getFirst(), selection));
    List<Value> values = sample(scan, SAMPLE_ROWS);
    double scale = (double) table.estimatedRows() / Math.max(1, values.size());
    for (String step : path.subList(1, path.size())) {
      values = values.stream().flatMap(value -> step(value, step)).toList();
    }
    List<Value> present = values.stream().filter(value -> !value.isNull()).toList();
    List<Value> limits = new ArrayList<>(present);
    if (table.isColumnar() && !path.contains(CollectionSnapshot.ELEMENTS)) {
      addBounds(table, path, limits);
    }
    limits.removeIf(value -> !(value instanceof NumberValue || value instanceof StringValue));
    Value least = limits.stream().min(SourceStatistics::compare).orElse(Value.NULL);
    Value greatest = limits.stream().max(SourceStatistics::compare).orElse(Value.NULL);
    double distinct = Math.max(distinct(present, scale), new HashSet<>(limits).size());
    if (least instanceof LongValue(long low) && greatest instanceof LongValue(long high)) {
      distinct = Math.min(distinct, (double) high - (double) low + 1);
    }
    return new PathStatistics(
        Math.round(scale * values.size()),
        distinct,
        least,
        greatest,
        1 - (double) present.size() / Math.max(1, values.size()),
        present.stream().map(Value::type).collect(Collectors.toSet()),
        present.stream()
            .filter(ArrayValue.class::isInstance)
            .mapToInt(array -> ((ArrayValue) array).size())
            .average()
            .orElse(0),
        ValueFrequencies.of(values, scale <= 1));
  }

  /** The paths of the first documents, parents first. */
  static List<List<String>> paths(TableSource table) {
    SequencedSet<List<String>> paths = new LinkedHashSet<>();
    sample(scan(table, ScanColumn.Special.WHOLE_ROW), SAMPLE_DOCUMENTS)
        .forEach(document -> addPaths(document, List.of(), paths));
    return List.copyOf(paths);
  }

  private static void addPaths(Value value, List<String> path, Set<List<String>> paths) {
    paths.add(path);
    List<String> steps =
        value instanceof ObjectValue object
            ? object.shape().names()
            : List.of(CollectionSnapshot.ELEMENTS);
    for (String step : steps) {
      List<String> longer = Stream.concat(path.stream(), Stream.of(step)).toList();
      step(value, step).forEach(member -> addPaths(member, longer, paths));
    }
  }

  private static Stream<Value> step(Value value, String step) {
    if (!step.equals(CollectionSnapshot.ELEMENTS)) {
      return Stream.of(value.attribute(step));
    }
    return value instanceof ArrayValue array ? array.elements().stream() : Stream.empty();
  }

  private static TableScan scan(TableSource table, ScanColumn column) {
    return table.scan(ScanRequest.of(List.of(column), ScanRequest.Accuracy.SAMPLE, 1));
  }

  private static List<Value> sample(TableScan scan, int rows) {
    try (scan) {
      for (int number = 0; number < scan.splitCount(); number++) {
        try (Split split = scan.open(number, () -> {})) {
          int size = split.next(rows);
          if (size > 0) {
            return Vectors.toList(split.column(0, null, size, Scratch.HEAP));
          }
        }
      }
    }
    return List.of();
  }

  private static void addBounds(TableSource table, List<String> path, List<Value> limits) {
    TableScan scan = table.scan(ScanRequest.of(List.of(), ScanRequest.Accuracy.SAMPLE, 1));
    for (int number = 0; number < scan.splitCount(); number++) {
      try (Split split = scan.open(number, () -> {})) {
        if (split.zoneMaps().bounds(path) instanceof Column.Bounds bounds) {
          limits.add(bounds.least());
          limits.add(bounds.greatest());
        }
      }
    }
  }

  /** Estimates only place dates among strings, for which ICU need not be loaded. */
  private static int compare(Value left, Value right) {
    return left instanceof StringValue(String one) && right instanceof StringValue(String other)
        ? one.compareTo(other)
        : ValueOrder.compare(left, right);
  }

  /**
   * Assumes that each further stretch of rows brings fewer new values by the factor by which the
   * sample's second half did. Unlike counting repeats, that also suits values that come in runs, as
   * the order keys of line items do.
   */
  private static double distinct(List<Value> values, double scale) {
    Set<Value> seen = new HashSet<>(values.subList(0, values.size() / 2));
    double first = Math.max(1, seen.size());
    seen.addAll(values.subList(values.size() / 2, values.size()));
    double decay = Math.max(0, seen.size() - first) / first;
    double estimate =
        decay >= 1 ? seen.size() * scale : first * (1 - Math.pow(decay, 2 * scale)) / (1 - decay);
    return Math.max(seen.size(), estimate);
  }
}
