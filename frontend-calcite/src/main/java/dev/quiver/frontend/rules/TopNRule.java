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

  /**
   * Hands a limit's offset to the sort, which then need not order, or hand over, the rows before
   * it.
   *
   * <pre>Limit[5, 10](Sort(x))  →  Limit[10](Sort[skip 5](x))</pre>
   */
  public static AqlRel pushDownOffset(AqlRel node) {
    if (!(node instanceof LimitRel limit)
        || limit.offset() == 0
        || limit.fullCount()
        || limit.hasOuter()
        || !(limit.input() instanceof SortRel sort)) {
      return node;
    }
    node.planning().applied(OptimizerRule.PUSH_DOWN_OFFSETS);
    return new LimitRel(
        new SortRel(sort.input(), sort.keys(), sort.limit(), limit.offset()),
        0,
        limit.count(),
        false);
  }
}
