package dev.quiver.exec.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.PlainAggregates;
import dev.quiver.exec.aggregate.RandomColumn;
import dev.quiver.exec.aggregate.Rig;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.date.IsoDuration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Sliding frames against frames that are gathered afresh for each row. */
class WindowPropertiesTest {
  private static final long DAY = 86_400_000;

  @Property(tries = 150, shrinking = ShrinkingMode.OFF)
  void agreesWithFramesGatheredAfresh(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(120);
    int outerRows = random.nextInt(3) == 0 ? 1 + random.nextInt(4) : 0;
    List<Value> partitions = Rig.partitions(random, size, outerRows);
    RandomColumn column = new RandomColumn(random, size);
    long[] times = random.longs(size, 0, 400).sorted().map(step -> step * DAY / 4).toArray();
    List<Batch> batches =
        List.of(
            new Batch(
                new Vector[] {
                  Vectors.of(partitions), column.vector(0, size), new LongVector(times, null, size)
                },
                size));
    Rig rig = new Rig(Rig.settings(2, 16, 32, false), Long.MAX_VALUE, 3, outerRows, batches);
    List<AggregateCall> calls =
        random
            .ints(3, 0, AggregateFunction.FIRST.ordinal())
            .distinct()
            .mapToObj(
                index ->
                    new AggregateCall(
                        Rig.variable(100 + index),
                        AggregateFunction.values()[index],
                        Rig.column(1)))
            .toList();

    int kind = random.nextInt(3);
    int before = new int[] {0, 1, 12, 40, 1000}[random.nextInt(5)];
    int after = new int[] {0, 0, 3, 20, 1000}[random.nextInt(5)];
    PhysicalPlan.Window plan =
        switch (kind) {
          case 0 ->
              new PhysicalPlan.Window(
                  Rig.INPUT,
                  null,
                  before == 1000 ? Value.of("unbounded") : Value.of(before),
                  Value.of(after),
                  calls);
          case 1 ->
              new PhysicalPlan.Window(
                  Rig.INPUT, Rig.variable(2), Value.of(before * DAY), Value.of(after * DAY), calls);
          default ->
              new PhysicalPlan.Window(
                  Rig.INPUT,
                  Rig.variable(2),
                  Value.of("P1M"),
                  Value.of("P" + after % 2 + "M"),
                  calls);
        };
    List<List<Value>> results = rig.rows(WindowOperator.create(plan, rig.variables(), rig));

    assertThat(results).hasSize(size);
    for (int row = 0; row < size; row++) {
      int current = row;
      List<Integer> peers =
          IntStream.range(0, size)
              .filter(other -> partitions.get(other).equals(partitions.get(current)))
              .boxed()
              .toList();
      int place = peers.indexOf(row);
      long least =
          kind == 1 ? times[row] - before * DAY : new IsoDuration(1, 0).shift(times[row], -1);
      long greatest =
          kind == 1 ? times[row] + after * DAY : new IsoDuration(after % 2, 0).shift(times[row], 1);
      List<Integer> frame =
          kind == 0
              ? peers.subList(
                  Math.max(0, place - before), Math.min(peers.size(), place + after + 1))
              : peers.stream()
                  .filter(other -> times[other] >= least && times[other] <= greatest)
                  .toList();
      assertThat(results.get(row).get(2)).isEqualTo(Value.of(times[row]));
      for (int call = 0; call < calls.size(); call++) {
        PlainAggregates.check(
            calls.get(call).function(),
            frame.stream().map(column.values()::get).toList(),
            results.get(row).get(3 + call));
      }
    }
  }
}
