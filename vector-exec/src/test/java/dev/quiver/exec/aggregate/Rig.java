package dev.quiver.exec.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Runs one operator over given batches. With outer rows, column 0 holds their numbers. */
public final class Rig implements OperatorCompiler {
  public static final PhysicalPlan INPUT = new PhysicalPlan.Unit();

  private final QueryContext query;
  private final List<Batch> batches;
  private final BatchLayout layout;
  private final int outerRows;

  public Rig(
      ExecutionSettings settings, long memoryLimit, int width, int outerRows, List<Batch> batches) {
    query = new QueryContext(null, null, settings, new MemoryBudget(memoryLimit), Map.of());
    layout = new BatchLayout(IntStream.range(0, width).mapToObj(Rig::variable).toList());
    this.outerRows = outerRows;
    this.batches = batches;
  }

  /** Random settings, over the columns and before them one of partitions. */
  public static Rig random(
      Random random, int outerRows, List<Value> partitions, List<RandomColumn> columns) {
    int batchSize = new int[] {7, 100, 2048}[random.nextInt(3)];
    List<Batch> batches = new ArrayList<>();
    for (int from = 0; from < partitions.size(); ) {
      int first = from;
      int end = Math.min(partitions.size(), from + 1 + random.nextInt(batchSize));
      batches.add(
          Batch.of(Vectors.of(partitions.subList(from, end)))
              .append(
                  columns.stream()
                      .map(column -> column.vector(first, end))
                      .toArray(Vector[]::new)));
      from = end;
    }
    ExecutionSettings settings =
        settings(
            1 + random.nextInt(3),
            batchSize,
            batchSize * (1 + random.nextInt(4)),
            random.nextInt(4) == 0);
    return new Rig(settings, Long.MAX_VALUE, columns.size() + 1, outerRows, batches);
  }

  public static List<Value> partitions(Random random, int size, int outerRows) {
    IntStream numbers = random.ints(size, 0, Math.max(1, outerRows));
    return (random.nextBoolean() ? numbers.sorted() : numbers)
        .<Value>mapToObj(number -> Value.of((long) number))
        .toList();
  }

  public static ExecutionSettings settings(
      int threads, int batchSize, int morselSize, boolean forceSpilling) {
    return new ExecutionSettings(
        threads,
        batchSize,
        morselSize,
        10,
        false,
        java.time.Duration.ZERO,
        false,
        Path.of(System.getProperty("java.io.tmpdir")),
        forceSpilling);
  }

  public static Variable variable(int column) {
    return new Variable(column, "v" + column);
  }

  public static Expression column(int column) {
    return Expression.reference(variable(column));
  }

  public Set<Variable> variables() {
    return Set.copyOf(layout.variables());
  }

  public void run(Operator operator, OrderedConsumer consumer) {
    try (Worker worker = new Worker(query);
        ExecutionScope scope =
            new ExecutionScope(worker, new Batch(new Vector[0], Math.max(1, outerRows)))) {
      operator.open(scope).drainInOrder(scope, consumer);
    } finally {
      assertThat(query.memory().used()).isZero();
    }
  }

  public List<List<Value>> rows(Operator operator) {
    List<List<Value>> rows = new ArrayList<>();
    run(
        operator,
        (batch, _) -> {
          assertThat(batch.size()).isBetween(1, query.settings().batchSize());
          for (int row = 0; row < batch.size(); row++) {
            int at = row;
            rows.add(Arrays.stream(batch.columns()).map(column -> column.get(at)).toList());
          }
          return true;
        });
    return rows;
  }

  @Override
  public QueryContext query() {
    return query;
  }

  @Override
  public Operator compile(PhysicalPlan plan, Set<Variable> needed) {
    Set<Variable> kept = new HashSet<>(needed);
    kept.add(partition(plan));
    int[] positions = layout.positions(layout.retain(kept));
    return Operator.of(
        layout.retain(kept),
        scope ->
            Pipeline.from(batches, scope)
                .then(
                    (_, next) ->
                        batch -> {
                          query
                              .statistics()
                              .add(QueryStatistics.Counter.SCANNED_FULL, batch.size());
                          return next.accept(batch.project(positions));
                        }));
  }

  @Override
  public Variable partition(PhysicalPlan plan) {
    return outerRows > 0 ? variable(0) : null;
  }

  @Override
  public boolean isCorrelated(PhysicalPlan plan) {
    return outerRows > 0;
  }

  @Override
  public boolean isRepeated() {
    return outerRows > 0;
  }

  @Override
  public Operator compileBody(PhysicalPlan.Apply apply) {
    throw new UnsupportedOperationException();
  }

  @Override
  public OperatorProfile profile() {
    return OperatorProfile.NONE;
  }
}
