package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinAccessMatcher;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes a loop over a constant array a relation of its own where a condition ties it to the rows,
 * so that the two can be joined by hashing or searching.
 *
 * <pre>Filter[e.k == a.k](Unnest[e IN constant](a))  →  Filter[e.k == a.k](Join(a, Unnest(Unit)))
 * </pre>
 */
public final class ArrayJoinRule extends AqlRule<FilterRel> {
  /** A longer range is not worth building. */
  private static final double MAX_RANGE = 1e6;

  /** A shorter array is tested sooner than it is searched. */
  private static final double LEAST_SEARCHED = 10;

  public ArrayJoinRule() {
    super(OptimizerRule.JOIN_ARRAYS, FilterRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(FilterRel filter) {
    // Conditions on the element alone stay in the same filter, so the loop is right below it.
    if (!(filter.input() instanceof UnnestRel loop)
        || loop.input() instanceof UnitRel
        || !loop.array().isConstant()
        || loop.effect() != Effect.NONE
        || (loop.array().operator() == ScalarOperator.RANGE && loop.fanOut() > MAX_RANGE)
        || !canJoin(filter.conditions(), loop)) {
      return null;
    }
    return filter.withInput(
        JoinRel.cross(loop.input(), loop.withInput(new UnitRel(filter.planning()))));
  }

  private static boolean canJoin(List<Expression> conditions, UnnestRel loop) {
    return !JoinRel.Match.of(conditions, Set.of(loop.element())).probeKeys().isEmpty()
        || (loop.fanOut() >= LEAST_SEARCHED
            && JoinAccessMatcher.of(conditions, loop.element()::equals) != null);
  }
}
