package dev.quiver.exec.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueKey;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** COLLECT and DISTINCT against plain maps, over columns that change their kind as they go. */
class GroupingPropertiesTest {
  @Property(tries = 250, shrinking = ShrinkingMode.OFF)
  void collectAgreesWithAMap(@ForAll long seed) {
    Random random = new Random(seed);
    int size = random.nextInt(new int[] {3, 60, 1500}[random.nextInt(3)]);
    int outerRows = random.nextInt(3) == 0 ? 1 + random.nextInt(20) : 0;
    int keyCount = random.nextInt(random.nextBoolean() ? 2 : 5);
    List<Value> partitions = Rig.partitions(random, size, outerRows);
    List<RandomColumn> columns =
        Stream.generate(() -> new RandomColumn(random, size)).limit(keyCount + 2L).toList();
    List<Assignment> keys =
        IntStream.rangeClosed(1, keyCount)
            .mapToObj(key -> new Assignment(Rig.variable(key), Rig.column(key)))
            .toList();
    int[] arguments = random.ints(random.nextInt(5), keyCount, keyCount + 2).toArray();
    AggregateFunction[] functions =
        Stream.of(AggregateFunction.values())
            .filter(function -> !function.name().matches("MEDIAN|.*PERCENTILE"))
            .toArray(AggregateFunction[]::new);
    List<AggregateCall> calls =
        IntStream.range(0, arguments.length)
            .mapToObj(
                call ->
                    new AggregateCall(
                        Rig.variable(100 + call),
                        random.nextInt(5) == 0
                            ? AggregateFunction.COUNT_DISTINCT
                            : functions[random.nextInt(functions.length)],
                        Rig.column(arguments[call] + 1)))
            .toList();

    Map<ValueKey, List<Integer>> groups = new LinkedHashMap<>();
    for (int outer = 0; keyCount == 0 && outer < Math.max(1, outerRows); outer++) {
      groups.put(key(outerRows > 0 ? List.of(Value.of(outer)) : List.of()), new ArrayList<>());
    }
    for (int row = 0; row < size; row++) {
      groups
          .computeIfAbsent(
              key(row(row, outerRows, partitions, columns.subList(0, keyCount))),
              _ -> new ArrayList<>())
          .add(row);
    }

    Rig rig = Rig.random(random, outerRows, partitions, columns);
    List<List<Value>> results =
        rig.rows(
            new AggregateOperator(
                new PhysicalPlan.Aggregate(Rig.INPUT, keys, calls, true), rig.variables(), rig));
    int width = keyCount + Math.min(1, outerRows);
    List<ValueKey> found = results.stream().map(result -> key(result.subList(0, width))).toList();
    assertThat(found).hasSameSizeAs(groups.keySet());
    assertThat(Set.copyOf(found)).isEqualTo(groups.keySet());
    if (keyCount == 0) {
      assertThat(found).containsExactlyElementsOf(groups.keySet());
    }
    for (List<Value> result : results) {
      List<Integer> rows = groups.get(key(result.subList(0, width)));
      for (int call = 0; call < calls.size(); call++) {
        PlainAggregates.check(
            calls.get(call).function(),
            rows.stream().map(columns.get(arguments[call]).values()::get).toList(),
            result.get(width + call));
      }
      for (int key = 0; key < keyCount; key++) {
        Value shown = result.get(width - keyCount + key);
        if (shown instanceof ArrayValue || shown instanceof ObjectValue) {
          assertThat(rows.stream().map(columns.get(key).values()::get).map(Value::toString))
              .as("the key is spelt as in its own group")
              .contains(shown.toString());
        }
      }
    }
  }

  @Property(tries = 150, shrinking = ShrinkingMode.OFF)
  void distinctKeepsFirstOccurrencesInOrder(@ForAll long seed) {
    Random random = new Random(seed);
    int size = random.nextInt(1000);
    int outerRows = random.nextInt(3) == 0 ? 1 + random.nextInt(20) : 0;
    List<Value> partitions = Rig.partitions(random, size, outerRows);
    List<RandomColumn> columns = List.of(new RandomColumn(random, size));
    Rig rig = Rig.random(random, outerRows, partitions, columns);

    assertThat(
            rig
                .rows(
                    DistinctOperator.create(
                        new PhysicalPlan.Distinct(Rig.INPUT, Rig.variable(1)), rig))
                .stream()
                .map(GroupingPropertiesTest::key)
                .toList())
        .isEqualTo(
            IntStream.range(0, size)
                .mapToObj(row -> key(row(row, outerRows, partitions, columns)))
                .distinct()
                .toList());
  }

  private static List<Value> row(
      int row, int outerRows, List<Value> partitions, List<RandomColumn> columns) {
    return Stream.concat(
            Stream.of(partitions.get(row)).limit(outerRows),
            columns.stream().map(column -> column.values().get(row)))
        .toList();
  }

  private static ValueKey key(List<Value> values) {
    return new ValueKey(new ArrayValue(values));
  }
}
