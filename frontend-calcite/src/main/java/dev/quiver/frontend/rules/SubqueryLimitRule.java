package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinAccessMatcher;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives a subquery a limit exactly where one saves work. One that is joined with its outer rows
 * reads its collection once anyway, so a limit before a count or a first row only stands in the
 * way. Any other can stop at the first row, if no more is read.
 *
 * <pre>
 * n = Count(Limit[1](Join(Outer, b)))  →  m = Count(Join(Outer, b)); n = m > 1 ? 1 : m
 * First(Sort(x))                       →  First(Limit[1](Sort(x)))
 * </pre>
 */
public final class SubqueryLimitRule extends AqlRule<ApplyRel> {
  public SubqueryLimitRule() {
    super(OptimizerRule.LIMIT_SUBQUERIES, ApplyRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(ApplyRel apply) {
    if (!(apply.body() instanceof AggregateRel body) || body.calls().isEmpty()) {
      return null;
    }
    boolean firstOnly =
        body.calls().stream().allMatch(call -> call.function() == AggregateFunction.FIRST);
    if (!(body.input() instanceof LimitRel limit)) {
      AqlRel rows = body.input();
      while (rows instanceof StepRel step && step.isOneToOne()) {
        rows = rows.input();
      }
      boolean wanted =
          firstOnly
              && !(rows instanceof LimitRel)
              && body.treeEffect().isSkippable()
              && !isJoined(rows);
      return wanted
          ? apply.withBody(body.withInput(new LimitRel(body.input(), 0, 1, false)))
          : null;
    }
    if (limit.offset() > 0
        || limit.count() == 0
        || !isJoined(limit.input())
        || body.treeEffect() != Effect.NONE) {
      return null;
    }
    if (firstOnly) {
      return apply.withBody(body.withInput(limit.input()));
    }
    if (body.calls().size() > 1 || body.calls().getFirst().function() != AggregateFunction.COUNT) {
      return null;
    }
    Variable all = apply.planning().temporary();
    AqlRel counted =
        apply.withBody(
            new AggregateRel(limit.input(), List.of(), List.of(AggregateCall.count(all))));
    return new ComputeRel(
        counted,
        body.calls().getFirst().variable(),
        Expression.reference(all).atMost(limit.count()));
  }

  /** Whether the rows come from nothing but joins by equality, of the outer rows with others. */
  public static boolean isJoined(AqlRel rows) {
    if (!(rows instanceof FilterRel filter)
        || !(filter.input() instanceof JoinRel join)
        || JoinRel.Match.of(filter.conditions(), join.build().variables()).probeKeys().isEmpty()) {
      return false;
    }
    Set<Variable> inner = join.build().variables();
    if (JoinAccessMatcher.of(
            JoinRel.Match.of(filter.conditions(), inner).residual(), inner::contains)
        != null) {
      // The limit can stop a search; see LimitedJoinRule.
      return false;
    }
    AqlRel outer = join.input();
    return outer instanceof OuterRel
        || (outer instanceof FilterRel && outer.input() instanceof OuterRel)
        || isJoined(outer);
  }
}
