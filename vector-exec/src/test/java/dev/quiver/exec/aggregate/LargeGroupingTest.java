package dev.quiver.exec.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.QueryStatistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The paths that only many rows or little memory reach. Column 0 is the key, and 1 the row. */
class LargeGroupingTest {
  private static final int ROWS = 600_000;
  private static final long SCATTER = 1_000_003;

  private static Rig rig(long memoryLimit, LongUnaryOperator key) {
    long[] rows = LongStream.range(0, ROWS).toArray();
    Batch batch =
        Batch.of(new LongVector(Arrays.stream(rows).map(key).toArray(), null, ROWS))
            .append(new LongVector(rows, null, ROWS));
    return new Rig(Rig.settings(2, 2048, 1 << 14, false), memoryLimit, 2, 0, List.of(batch));
  }

  private static Operator collect(Rig rig, boolean keyed, AggregateFunction function) {
    List<Assignment> keys =
        keyed ? List.of(new Assignment(Rig.variable(0), Rig.column(0))) : List.of();
    return new AggregateOperator(
        new PhysicalPlan.Aggregate(
            Rig.INPUT,
            keys,
            List.of(new AggregateCall(Rig.variable(9), function, Rig.column(1))),
            true),
        rig.variables(),
        rig);
  }

  private static long spilled(Rig rig) {
    return rig.query().statistics().get(QueryStatistics.Counter.SPILLED_BYTES);
  }

  @ParameterizedTest
  @CsvSource({
    "SUM, 1000000000, false",
    "SUM, 4000000, true",
    "PUSH, 4000000, true",
    "COUNT_DISTINCT, 4000000, true"
  })
  void groupsNearlyUniqueKeysWithinTheLimit(
      AggregateFunction function, long limit, boolean spills) {
    int groups = 500_000;
    Rig rig = rig(limit, row -> row % groups * SCATTER);
    BitSet found = new BitSet();
    rig.run(
        collect(rig, true, function),
        (batch, _) -> {
          for (int row = 0; row < batch.size(); row++) {
            int first = (int) (Casts.toLong(batch.column(0).get(row)) / SCATTER);
            assertThat(found.get(first)).isFalse();
            found.set(first);
            if (first % 50 == 0) {
              PlainAggregates.check(
                  function,
                  first + groups < ROWS
                      ? List.of(Value.of(first), Value.of(first + groups))
                      : List.of(Value.of(first)),
                  batch.column(1).get(row));
            }
          }
          return true;
        });
    assertThat(found.cardinality()).isEqualTo(groups);
    assertThat(spilled(rig) > 0).isEqualTo(spills);
  }

  @Test
  void distinctSpillsAndKeepsItsOrder() {
    Rig rig = rig(4_000_000, row -> row % 400_000 * SCATTER);
    long[] next = {0};
    rig.run(
        DistinctOperator.create(new PhysicalPlan.Distinct(Rig.INPUT, Rig.variable(0)), rig),
        (batch, _) -> {
          assertThat(Vectors.toList(batch.column(0)))
              .isEqualTo(
                  LongStream.range(next[0], next[0] + batch.size())
                      .mapToObj(row -> Value.of(row * SCATTER))
                      .toList());
          next[0] += batch.size();
          return true;
        });
    assertThat(next[0]).isEqualTo(400_000);
    assertThat(spilled(rig)).isPositive();
  }

  @Test
  void distinctStopsWhenItsConsumerDoes() {
    Rig rig = rig(Long.MAX_VALUE, row -> row);
    rig.run(
        DistinctOperator.create(new PhysicalPlan.Distinct(Rig.INPUT, Rig.variable(0)), rig),
        (_, _) -> false);
    assertThat(rig.query().statistics().get(QueryStatistics.Counter.SCANNED_FULL))
        .isLessThan(ROWS / 2);
  }

  @Test
  void oneGroupPastTheLimitIsAnError() {
    Rig rig = rig(1_000_000, row -> row);
    assertThatThrownBy(() -> rig.rows(collect(rig, false, AggregateFunction.PUSH)))
        .isInstanceOfSatisfying(
            AqlException.class,
            failure -> assertThat(failure.code()).isEqualTo(ErrorCode.RESOURCE_LIMIT));
  }
}
