package dev.quiver.exec.compile;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.exec.aggregate.AggregateOperator;
import dev.quiver.exec.aggregate.DistinctOperator;
import dev.quiver.exec.expression.ComputeOperator;
import dev.quiver.exec.expression.FilterOperator;
import dev.quiver.exec.graph.GraphOperators;
import dev.quiver.exec.join.JoinOperator;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.OrderedConsumer;
import dev.quiver.exec.runtime.Pipeline;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.RebalanceOperator;
import dev.quiver.exec.runtime.UnionOperator;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.exec.scan.DynamicFilters;
import dev.quiver.exec.scan.IndexLookupOperator;
import dev.quiver.exec.scan.KeyLookupOperator;
import dev.quiver.exec.scan.ScanOperator;
import dev.quiver.exec.scan.SearchOperator;
import dev.quiver.exec.scan.TableScanOperator;
import dev.quiver.exec.scan.UnnestOperator;
import dev.quiver.exec.sort.LimitOperator;
import dev.quiver.exec.sort.SortOperator;
import dev.quiver.exec.subquery.ApplyOperator;
import dev.quiver.exec.subquery.SubqueryScope;
import dev.quiver.exec.window.WindowOperator;
import dev.quiver.exec.write.WriteOperator;
import dev.quiver.functions.expression.Variable;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes the operator for each node of a plan, for one execution. */
public final class PlanCompiler implements OperatorCompiler {
  private final QueryContext query;
  private final DynamicFilters filters;
  private final IdentityHashMap<PhysicalPlan, Boolean> correlated = new IdentityHashMap<>();
  private final Set<PhysicalPlan> grouped = Collections.newSetFromMap(new IdentityHashMap<>());
  private SubqueryScope scope = SubqueryScope.TOP;
  private OperatorProfile profile = OperatorProfile.NONE;

  private PlanCompiler(QueryContext query) {
    this.query = query;
    filters = new DynamicFilters(query.allows(OptimizerRule.PUSH_DOWN_DYNAMIC_FILTERS));
  }

  /** Runs the plan, and hands the values of its result variable, if any, to the consumer. */
  public static void run(
      PhysicalPlan plan, @Nullable Variable result, QueryContext query, OrderedConsumer consumer) {
    run(
        plan,
        result == null ? BatchLayout.EMPTY : new BatchLayout(List.of(result)),
        query,
        result == null ? (_, _) -> true : consumer);
  }

  /** Runs the plan, and hands its rows to the consumer in this layout. */
  public static void run(
      PhysicalPlan plan, BatchLayout layout, QueryContext query, OrderedConsumer consumer) {
    CancellationScope.run(
        query::checkCancelled, () -> compileAndRun(plan, layout, query, consumer));
  }

  private static void compileAndRun(
      PhysicalPlan plan, BatchLayout layout, QueryContext query, OrderedConsumer consumer) {
    PlanCompiler compiler = new PlanCompiler(query);
    try (Worker worker = new Worker(query);
        ExecutionScope run = new ExecutionScope(worker, Batch.UNIT)) {
      PhysicalPlan rest = plan;
      for (; rest instanceof PhysicalPlan.Define define; rest = define.input()) {
        compiler.define(define, worker, run.memory(query.profile(define)));
      }
      arrange(compiler.compile(rest, Set.copyOf(layout.variables())), layout)
          .open(run)
          .drainInOrder(run, consumer);
    }
  }

  private void define(PhysicalPlan.Define define, Worker worker, MemoryBudget memory) {
    Operator definition = compile(define.definition(), Set.copyOf(define.variables()));
    try (ExecutionScope run = new ExecutionScope(worker, Batch.UNIT)) {
      Batch row = definition.open(run).collect(run, memory, "LET").getFirst();
      for (Variable variable : define.variables()) {
        query.define(
            PhysicalPlan.Define.parameterName(variable),
            Constant.of(row.column(definition.layout().position(variable))));
      }
    }
  }

  private Operator create(PhysicalPlan plan, Set<Variable> needed) {
    return switch (plan) {
      case PhysicalPlan.Unit _ ->
          Operator.of(BatchLayout.EMPTY, run -> Pipeline.from(List.of(Batch.UNIT), run));
      case PhysicalPlan.Feed feed ->
          Operator.of(
              new BatchLayout(feed.variables()),
              run -> Pipeline.from(query.feed(feed.number()), run));
      case PhysicalPlan.Outer _ -> scope.outer();
      case PhysicalPlan.Scan scan -> new ScanOperator(scan, grouped.contains(scan), this, filters);
      case PhysicalPlan.TableScan scan ->
          new TableScanOperator(scan, grouped.contains(scan), needed, this, filters);
      case PhysicalPlan.KeyLookup lookup -> KeyLookupOperator.create(lookup, needed, this);
      case PhysicalPlan.IndexLookup lookup -> new IndexLookupOperator(lookup, needed, this);
      case PhysicalPlan.Search search -> new SearchOperator(search, needed, this);
      case PhysicalPlan.Filter filter -> FilterOperator.create(filter, needed, this);
      case PhysicalPlan.Compute compute -> ComputeOperator.create(compute, needed, this);
      case PhysicalPlan.Unnest unnest -> new UnnestOperator(unnest, needed, this);
      case PhysicalPlan.Union union -> UnionOperator.create(union, this);
      case PhysicalPlan.Join join -> new JoinOperator(join, needed, this, filters);
      case PhysicalPlan.Aggregate aggregate -> {
        if (query.allows(OptimizerRule.WIDEN_GROUPED_SCANS)) {
          grouped.add(source(aggregate.input()));
        }
        yield recall(plan, new AggregateOperator(aggregate, needed, this), needed);
      }
      case PhysicalPlan.Distinct distinct ->
          recall(plan, DistinctOperator.create(distinct, this), needed);
      case PhysicalPlan.Window window -> WindowOperator.create(window, needed, this);
      case PhysicalPlan.Sort sort -> new SortOperator(sort, needed, this, filters);
      case PhysicalPlan.Limit limit -> new LimitOperator(limit, needed, this);

      case PhysicalPlan.Apply apply -> new ApplyOperator(apply, needed, this);
      case PhysicalPlan.Define _ ->
          throw new IllegalArgumentException("Define belongs at the top of a plan");
      case WritePlan write -> WriteOperator.create(write, needed, this);
      case GraphPlan graph -> GraphOperators.create(graph, needed, this);
      case PhysicalPlan.Rebalance rebalance -> RebalanceOperator.create(rebalance, needed, this);
    };
  }

  @Override
  public Operator compile(PhysicalPlan plan, Set<Variable> needed) {
    Set<Variable> kept = needed;
    Variable partition = partition(plan);
    if (partition != null && !needed.contains(partition)) {
      kept = new HashSet<>(needed);
      kept.add(partition);
    }
    OperatorProfile parent = profile;
    profile = query.profile(plan);
    Operator operator = create(plan, kept);
    operator = arrange(operator, operator.layout().retain(kept));
    operator = query.settings().profile() ? profile.measure(operator) : operator;
    profile = parent;
    return operator;
  }

  @Override
  public Operator compileBody(PhysicalPlan.Apply apply) {
    SubqueryScope outer = scope;
    scope = outer.enter(apply);
    Operator body =
        arrange(
            compile(apply.body(), Set.copyOf(apply.results())), new BatchLayout(apply.results()));
    scope = outer;
    return body;
  }

  /** What is under the steps that give at most a row for each row. */
  private static PhysicalPlan source(PhysicalPlan plan) {
    return plan instanceof PhysicalPlan.Compute || plan instanceof PhysicalPlan.Filter
        ? source(plan.inputs().getFirst())
        : plan;
  }

  private Operator recall(PhysicalPlan plan, Operator groups, Set<Variable> needed) {
    return isCorrelated(plan) ? scope.recall(groups, needed) : groups;
  }

  private static Operator arrange(Operator operator, BatchLayout layout) {
    if (layout.variables().equals(operator.layout().variables())) {
      return operator;
    }
    int[] positions = operator.layout().positions(layout);
    return operator.then(layout, (_, next) -> batch -> next.accept(batch.project(positions)));
  }

  @Override
  public @Nullable Variable partition(PhysicalPlan plan) {
    return scope.ordinal() != null && isCorrelated(plan) ? scope.ordinal() : null;
  }

  @Override
  public boolean isCorrelated(PhysicalPlan plan) {
    if (scope == SubqueryScope.TOP) {
      return false;
    }
    Boolean known = correlated.get(plan);
    if (known == null) {
      known = plan instanceof PhysicalPlan.Outer;
      for (PhysicalPlan input : plan.inputs()) {
        known |= isCorrelated(input);
      }
      correlated.put(plan, known);
    }
    return known;
  }

  @Override
  public boolean isRepeated() {
    return scope.repeated();
  }

  @Override
  public QueryContext query() {
    return query;
  }

  @Override
  public OperatorProfile profile() {
    return profile;
  }
}
