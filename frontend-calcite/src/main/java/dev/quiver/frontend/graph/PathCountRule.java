package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets one row stand for many paths that an aggregate cannot tell apart.
 *
 * <pre>
 * Count(Traverse)                    →  Sum[n](n = number of paths from each row)
 * Count[by v.a](Traverse v)          →  Sum[n, by v.a](each end v with its number of paths n)
 * </pre>
 *
 * In a chain of traversals the numbers carry over, so each vertex is expanded once at each link.
 */
public final class PathCountRule {
  /** From fewer starts, a search that gives each vertex once has little to add up. */
  private static final double FEW_STARTS = 4;

  private final PlanningContext planning;

  /** Rows, and the number of plain rows that each stands for; null where that is one. */
  private record WeightedRows(AqlRel rows, @Nullable Expression weight) {}

  private PathCountRule(PlanningContext planning) {
    this.planning = planning;
  }

  public static AqlRel rewrite(AqlRel node) {
    if (node instanceof ApplyRel apply) {
      return apply.planning().allows(OptimizerRule.COUNT_PATHS) ? withoutSubquery(apply) : apply;
    }
    if (!(node instanceof AggregateRel aggregate)
        || !aggregate.effect().isSkippable()
        || aggregate.observesOrder(false)
        || !aggregate.calls().stream().allMatch(WeightedAggregates::accepts)) {
      return node;
    }

    WeightedRows counted =
        new PathCountRule(node.planning()).count(aggregate.input(), aggregate.reads());
    return counted.weight() != null
        ? WeightedAggregates.over(counted.rows(), aggregate, counted.weight())
        : aggregate.mapInputs(_ -> counted.rows());
  }

  /** A subquery that has come down to one count for its outer row is just that count. */
  private static AqlRel withoutSubquery(ApplyRel apply) {
    StreamingOperatorChain results =
        StreamingOperatorChain.downTo(apply.body(), node -> !(node instanceof ComputeRel));
    if (apply.isGuarded()
        || apply.isInvariant()
        || !(results.bottom() instanceof AggregateRel aggregate)
        || aggregate.calls().size() != 1) {
      return apply;
    }
    AggregateCall call = aggregate.calls().getFirst();
    if (aggregate.input() instanceof LimitRel limit
        && limit.offset() == 0
        && call.function() == AggregateFunction.COUNT
        && limit.input() instanceof TraversalRel traversal
        && traversal.input() instanceof OuterRel
        && traversal.spec().isOneStep()) {
      apply.planning().applied(OptimizerRule.COUNT_PATHS);
      Variable degree = apply.planning().temporary();
      return results.over(
          new ComputeRel(
              new PathCountRel(apply.input(), traversal.spec(), degree),
              call.variable(),
              Expression.reference(degree).atMost(limit.count())));
    }
    AqlRel rows =
        aggregate.input() instanceof FilterRel filter
                && filter.conditions().equals(List.of(isPositive(call.argument())))
            ? filter.input()
            : null;
    return call.function() == AggregateFunction.SUM
            && rows instanceof PathCountRel count
            && count.input() instanceof OuterRel
            && count.defines().contains(call.argument().variable())
            && WeightedAggregates.isCount(results, call.variable())
        ? results.over(
            new ComputeRel(count.withInput(apply.input()), call.variable(), call.argument()))
        : apply;
  }

  private static Expression isPositive(Expression count) {
    return count.greaterThan(Expression.ZERO);
  }

  /** Rewrites rows of which only the {@code needed} variables are read. */
  private WeightedRows count(AqlRel node, Set<Variable> needed) {
    if (!StreamingOperatorChain.admits(node)) {
      return new WeightedRows(node, null);
    }
    if (!(node instanceof TraversalRel traversal)) {
      return keep(node, needed);
    }
    TraversalSpec spec = traversal.spec();
    Variable number = planning.temporary();
    if (!spec.outputs().areReadBy(needed) && planning.allows(OptimizerRule.COUNT_PATHS)) {

      planning.applied(OptimizerRule.COUNT_PATHS);
      WeightedRows below = count(node.input(), readBelow(node, needed));
      Expression paths = Expression.reference(number);
      return new WeightedRows(
          FilterRel.over(new PathCountRel(below.rows(), spec, number), List.of(isPositive(paths))),
          below.weight() == null
              ? paths
              : Expression.call(ScalarOperator.MULTIPLY, below.weight(), paths));
    }
    Variable vertex = spec.outputs().find(PathPart.LAST_VERTEX);
    Variable name = spec.outputs().find(PathPart.LAST_NAME);
    Set<Variable> others = new HashSet<>(needed);
    others.remove(vertex);
    others.remove(name);
    if (spec.outputs().areReadBy(others)) {
      return keep(node, needed);
    }
    boolean byEnds = others.isEmpty() && !node.hasOuter() && spec.walk().minDepth() > 0;

    boolean repeatsEnds =
        node.input().rows() > FEW_STARTS
            || (!spec.walk().isGlobal()
                && (!spec.distinct() || spec.walk().minDepth() > 1)
                && spec.walk().maxDepth() > 1);
    if (!byEnds
        || !repeatsEnds
        || spec.target() != null
        || !planning.allows(OptimizerRule.COUNT_PATH_ENDS)) {
      return keep(node, needed);
    }
    planning.applied(OptimizerRule.COUNT_PATH_ENDS);
    WeightedRows below =
        planning.runsLocally()
            ? count(node.input(), spec.reads())
            : new WeightedRows(node.input(), null);
    return new WeightedRows(
        new EndCountRel(
            below.rows(),
            spec,
            below.weight(),
            vertex == null ? planning.temporary() : vertex,
            name == null ? planning.temporary() : name,
            number),
        Expression.reference(number));
  }

  private WeightedRows keep(AqlRel node, Set<Variable> needed) {
    WeightedRows below = count(node.input(), readBelow(node, needed));
    return new WeightedRows(node.mapInputs(_ -> below.rows()), below.weight());
  }

  private static Set<Variable> readBelow(AqlRel node, Set<Variable> needed) {
    Set<Variable> below = new HashSet<>(needed);
    node.defines().forEach(below::remove);
    below.addAll(node.reads());
    return below;
  }
}
