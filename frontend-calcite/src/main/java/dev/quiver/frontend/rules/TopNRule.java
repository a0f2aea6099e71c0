package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.SortRel;
import org.jspecify.annotations.Nullable;

/**
 * Lets a sort keep only the rows that a limit takes.
 *
 * <pre>Limit[5, 10](Sort(x))  →  Limit[5, 10](Sort[top 15](x))</pre>
 *
 * Not for a limit that counts all its input.
 */
public final class TopNRule extends AqlRule<LimitRel> {
  public TopNRule() {
    super(OptimizerRule.SORT_LIMIT, LimitRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(LimitRel limit) {
    if (limit.fullCount()
        || !(limit.input() instanceof SortRel sort)
        || sort.limit() <= limit.end()) {
      return null;
    }
    return limit.withInput(new SortRel(sort.input(), sort.keys(), limit.end()));
  }
}
