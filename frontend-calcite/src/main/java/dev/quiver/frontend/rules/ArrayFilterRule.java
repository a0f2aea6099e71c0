package dev.quiver.frontend.rules;

import dev.quiver.exec.kernel.function.ArrayMatchKernel;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.functions.Effect;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Finds the elements of a constant array that an equality allows in a hash table.
 *
 * <pre>a[* FILTER CURRENT.k == x]  →  MATCHING(a, a[*].k, x)[* FILTER CURRENT.k == x]</pre>
 *
 * Not if the filter can warn of the elements that it would be spared.
 */
public final class ArrayFilterRule {
  private ArrayFilterRule() {}

  public static AqlRel rewrite(AqlRel node) {
    AqlRel rewritten = node.mapExpressions(value -> value.transform(ArrayFilterRule::narrow));
    if (!rewritten.equals(node)) {
      node.planning().applied(OptimizerRule.HASH_ARRAY_FILTERS);
    }
    return rewritten;
  }

  private static Rex narrow(Rex expansion) {
    if (!(expansion.form() instanceof ExpressionKind.Expand(int flatten, Variable element))
        || flatten > 0
        || !expansion.argument(0).isConstant()
        || expansion.argument(1).effect() != Effect.NONE) {
      return expansion;
    }
    JoinRel.Match match = JoinRel.Match.of(expansion.argument(1).conjuncts(), Set.of(element));
    if (match.buildKeys().isEmpty()) {
      return expansion;
    }
    Rex array = expansion.argument(0);
    Rex keys = Rex.expand(array, element, Rex.TRUE, match.buildKeys().getFirst());
    List<Rex> arguments = new ArrayList<>(expansion.arguments());
    arguments.set(
        0, Rex.call(ArrayMatchKernel.MATCHING, array, keys, match.probeKeys().getFirst()));
    return Rex.of(expansion.form(), arguments);
  }
}
