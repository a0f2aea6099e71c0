package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes one sort of two. Sorts are stable, so the earlier one only breaks the later one's ties.
 *
 * <pre>Sort[a](Sort[b](x))  →  Sort[a, b](x)</pre>
 *
 * Constant keys go. {@code SORT null} after a COLLECT says that the groups need no order.
 */
public final class SortMergeRule extends AqlRule<SortRel> {
  public SortMergeRule() {
    super(OptimizerRule.MERGE_SORTS, SortRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(SortRel sort) {
    if (!sort.effect().isSkippable()) {
      return null;
    }
    Map<Expression, SortKey> keys = new LinkedHashMap<>();
    sort.keys().stream()
        .filter(key -> !key.value().isConstant())
        .forEach(key -> keys.putIfAbsent(key.value(), key));
    if (keys.isEmpty()) {
      return sort.input() instanceof SortRel earlier && earlier.isImplied()
          ? sort.input().input()
          : sort.input();
    }

    List<AqlRel> between = new ArrayList<>();
    AqlRel node = sort.input();
    for (; isBlindToOrder(node); node = node.input()) {
      between.add(node);
    }
    if (!(node instanceof SortRel earlier)
        || earlier.limit() != SortRel.ALL
        || !earlier.effect().isSkippable()) {
      return keys.size() == sort.keys().size()
          ? null
          : new SortRel(sort.input(), List.copyOf(keys.values()), sort.limit());
    }
    earlier.keys().forEach(key -> keys.putIfAbsent(key.value(), key));
    return new SortRel(earlier.input().under(between), List.copyOf(keys.values()), sort.limit());
  }

  private static boolean isBlindToOrder(AqlRel node) {
    return (node instanceof FilterRel || (node instanceof StepRel step && step.isOneToOne()))
        && node.effect() != Effect.VOLATILE;
  }
}
