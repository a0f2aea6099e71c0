package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns a join by membership into one by equality, with a loop over the different elements.
 *
 * <pre>
 * Filter[b.k IN a.list](Join(a, b))  →  Filter[b.k == e](Join(Unnest[e IN UNIQUE(a.list)](a), b))
 * </pre>
 *
 * Not where an equality already spares the cross product, nor where the inner loop has an order,
 * which a loop over the outer row's elements would break.
 */
public final class MembershipJoinRule extends AqlRule<FilterRel> {
  public MembershipJoinRule() {
    super(OptimizerRule.JOIN_BY_MEMBERSHIP, FilterRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(FilterRel filter) {
    if (!(filter.input() instanceof JoinRel join)
        || !join.isCross()
        || filter.effect() != Effect.NONE) {
      return null;
    }
    Set<Variable> inner = join.build().variables();
    if (!JoinRel.Match.of(filter.conditions(), inner).probeKeys().isEmpty()) {
      return null;
    }
    List<Expression> conditions = new ArrayList<>(filter.conditions());
    for (int index = 0; index < conditions.size(); index++) {
      Expression condition = asMembership(conditions.get(index));
      int side =
          condition.operator() == ScalarOperator.IN
              ? JoinRel.Match.buildSide(condition, inner)
              : -1;
      if ((side == 1 || (side == 0 && !join.build().hasOrder()))
          && condition.argument(1).operator() != ScalarOperator.RANGE) {
        Variable element = filter.planning().temporary();
        AqlRel loop =
            UnnestRel.overDistinct(
                side == 1 ? join.build() : join.input(), condition.argument(1), element);
        conditions.set(index, condition.argument(0).equalTo(Expression.reference(element)));
        return FilterRel.over(
            side == 1 ? JoinRel.cross(join.input(), loop) : JoinRel.cross(loop, join.build()),
            conditions);
      }
    }
    return null;
  }

  /** {@code x == a OR x == b → x IN [a, b]}; any other condition stays. */
  private static Expression asMembership(Expression condition) {
    if (condition.form() != ExpressionKind.Plain.OR
        || !condition.arguments().stream()
            .allMatch(test -> test.operator() == ScalarOperator.EQUAL)) {
      return condition;
    }
    for (Expression shared : condition.argument(0).arguments()) {
      if (condition.arguments().stream().allMatch(test -> test.arguments().contains(shared))) {
        return Expression.call(
            ScalarOperator.IN,
            shared,
            Expression.array(
                Expression.map(
                    condition.arguments(),
                    test -> test.argument(test.argument(0).equals(shared) ? 1 : 0))));
      }
    }
    return condition;
  }
}
