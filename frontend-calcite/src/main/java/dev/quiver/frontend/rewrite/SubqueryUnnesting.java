package dev.quiver.frontend.rewrite;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.SemiJoinRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Joins with a subquery's rows instead of gathering them, where its result has a single use.
 *
 * <pre>
 * FOR x IN (rows RETURN r)                   →  rows LET x = r
 * FILTER x IN (uncorrelated RETURN r)        →  SemiJoin[x == r](uncorrelated)
 * FILTER LENGTH(rows FILTER r == x) > 0      →  SemiJoin[x == r](rows)
 * FILTER x IN (correlated RETURN r)          →  FILTER LENGTH(correlated FILTER r == x) > 0
 * </pre>
 *
 * The third only where the inner rows are the fewer: else the subquery's own join, which hashes the
 * outer rows, is better.
 */
public final class SubqueryUnnesting {
  private final PlanningContext planning;
  private final VariableUsage usage;
  private final boolean limited;
  private final Map<Variable, ApplyRel> subqueries = new HashMap<>();

  private SubqueryUnnesting(AqlRel root) {
    planning = root.planning();
    usage = new VariableUsage(root);
    limited = root.anyNode(true, LimitRel.class::isInstance);
  }

  public static AqlRel apply(AqlRel root) {
    return root.transform(new SubqueryUnnesting(root)::rewrite);
  }

  private AqlRel rewrite(AqlRel node) {
    if (node instanceof ApplyRel apply
        && !apply.isGuarded()
        && apply.body() instanceof AggregateRel body
        && body.calls().size() == 1) {
      subqueries.put(body.calls().getFirst().variable(), apply);
    }
    return switch (node) {
      case UnnestRel loop
          when planning.allows(OptimizerRule.INLINE_SUBQUERIES)
              && gatherer(loop.array()) instanceof ApplyRel apply ->
          inline(loop, apply);
      case FilterRel filter
          when planning.allows(OptimizerRule.SEMI_JOIN_SUBQUERIES) && !subqueries.isEmpty() ->
          semiJoins(countMatches(filter));
      default -> node;
    };
  }

  private static AggregateCall call(ApplyRel apply) {
    return ((AggregateRel) apply.body()).calls().getFirst();
  }

  /** The subquery whose array this is, if it is used nowhere else. */
  private @Nullable ApplyRel gatherer(Expression array) {
    ApplyRel apply = subqueries.get(array.variable());
    return apply != null
            && call(apply).function() == AggregateFunction.PUSH
            && usage.of(call(apply).variable()).count() == 1
        ? apply
        : null;
  }

  private AqlRel inline(UnnestRel loop, ApplyRel apply) {
    AqlRel rows = new ComputeRel(apply.body().input(), loop.element(), call(apply).argument());
    // A limit above would stop the inlined rows early, and so might miss an error.
    boolean adjacent =
        loop.input() == apply
            && (apply.effect().isSkippable() || (apply.effect() == Effect.FAILS && !limited));
    AqlRel inlined;
    if (adjacent && (apply.input() instanceof UnitRel || (!apply.isInvariant() && streams(rows)))) {
      inlined = rows.replaceOuter(apply.input());
    } else if (apply.isInvariant() && apply.effect().isSkippable() && mayRunEarly(apply)) {
      inlined = JoinRel.cross(loop.input(), rows.replaceOuter(new UnitRel(planning)));
    } else {
      return loop;
    }
    planning.applied(OptimizerRule.INLINE_SUBQUERIES);
    return inlined;
  }

  /** A build side runs even if no row comes to probe it. */
  static boolean mayRunEarly(ApplyRel apply) {
    AqlRel before = apply.input();
    while (before instanceof StepRel step && step.isOneToOne()) {
      before = before.input();
    }
    return apply.effect() == Effect.NONE || before instanceof UnitRel;
  }

  /** Whether it treats each outer row alike however many there are. */
  private static boolean streams(AqlRel rows) {
    AqlRel node = rows;
    while (node instanceof StepRel || node instanceof FilterRel || node instanceof JoinRel) {
      node = node.input();
    }
    return node instanceof OuterRel;
  }

  /** The equality can then serve as a join's key, or end a traversal at one vertex. */
  private FilterRel countMatches(FilterRel filter) {
    for (Expression condition : filter.conditions()) {
      boolean anti = condition.operator() == ScalarOperator.NOT_IN;
      if ((anti || condition.operator() == ScalarOperator.IN)
          && condition.isQuiet()
          && gatherer(condition.argument(1)) instanceof ApplyRel apply
          && apply == filter.input()
          && !apply.isInvariant()
          && apply.effect().isSkippable()
          && streams(apply.body().input())) {
        AggregateCall count = AggregateCall.count(planning.temporary());
        Expression equality = call(apply).argument().equalTo(condition.argument(0));
        Expression test =
            Expression.call(
                anti ? ScalarOperator.EQUAL : ScalarOperator.GREATER,
                Expression.reference(count.variable()),
                Expression.ZERO);
        planning.applied(OptimizerRule.SEMI_JOIN_SUBQUERIES);
        return (FilterRel)
            filter
                .mapExpressions(part -> part.equals(condition) ? test : part)
                .withInput(
                    apply.mapBody(
                        body ->
                            new AggregateRel(
                                FilterRel.over(body.input(), List.of(equality)),
                                List.of(),
                                List.of(count))));
      }
    }
    return filter;
  }

  private AqlRel semiJoins(FilterRel filter) {
    AqlRel node = filter.input();
    List<Expression> pending = new ArrayList<>();
    for (Expression condition : filter.conditions()) {
      SemiJoinRel join =
          !condition.isQuiet()
              ? null
              : membership(node, condition) instanceof SemiJoinRel found
                  ? found
                  : existence(node, condition);
      if (join == null) {
        pending.add(condition);
      } else {
        planning.applied(OptimizerRule.SEMI_JOIN_SUBQUERIES);
        node = join.withInput(FilterRel.over(node, pending));
        pending = new ArrayList<>();
      }
    }
    return node == filter.input() ? filter : FilterRel.over(node, pending);
  }

  private @Nullable SemiJoinRel membership(AqlRel input, Expression condition) {
    boolean anti = condition.operator() == ScalarOperator.NOT_IN;
    if (!(anti || condition.operator() == ScalarOperator.IN)
        || condition.argument(0).isConstant()
        || !(gatherer(condition.argument(1)) instanceof ApplyRel apply)
        || !apply.isInvariant()
        || !apply.effect().isSkippable()
        || !mayRunEarly(apply)) {
      return null;
    }
    JoinRel.Match match =
        new JoinRel.Match(
            List.of(condition.argument(0)), List.of(call(apply).argument()), List.of());
    return new SemiJoinRel(
        input, apply.body().input().replaceOuter(new UnitRel(planning)), match, anti, true);
  }

  private @Nullable SemiJoinRel existence(AqlRel input, Expression condition) {
    if (condition.variables().size() != 1
        || !(subqueries.get(condition.variables().iterator().next()) instanceof ApplyRel apply)
        || call(apply).function() != AggregateFunction.COUNT
        || apply.effect() != Effect.NONE) {
      return null;
    }
    ExistenceTest test = ExistenceTest.of(condition);
    if (test == null || test.uses() != usage.of(call(apply).variable()).count()) {
      return null;
    }
    List<AqlRel> relations = new ArrayList<>();
    List<Expression> conditions = new ArrayList<>();
    AqlRel node = apply.body().input();
    for (; node instanceof FilterRel || node instanceof JoinRel; node = node.input()) {
      if (node instanceof JoinRel join) {
        relations.add(join.build());
      } else {
        conditions.addAll(node.expressions());
      }
    }
    if (!(node instanceof OuterRel)) {
      return null;
    }
    AqlRel inner = relations.reversed().stream().reduce(new UnitRel(planning), JoinRel::cross);
    Set<Variable> own = inner.variables();
    inner =
        FilterRel.over(
            inner, conditions.stream().filter(part -> own.containsAll(part.variables())).toList());
    JoinRel.Match match =
        JoinRel.Match.of(
            conditions.stream().filter(part -> !own.containsAll(part.variables())).toList(), own);
    return match.probeKeys().isEmpty() || inner.rows() > apply.input().rows()
        ? null
        : new SemiJoinRel(input, inner, match, !test.wanted(), true);
  }
}
