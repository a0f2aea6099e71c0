package dev.quiver.frontend.rules;

import dev.quiver.exec.kernel.function.ArrayMatchKernel;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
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

  private static Expression narrow(Expression expansion) {
    if (!(expansion.form() instanceof ExpressionKind.Expand(int flatten, Variable element))
        || flatten > 0
        || !expansion.argument(0).isConstant()
        || !expansion.argument(1).isQuiet()) {
      return expansion;
    }
    JoinRel.Match match = JoinRel.Match.of(expansion.argument(1).conjuncts(), Set.of(element));
    if (match.buildKeys().isEmpty()) {
      return expansion;
    }
    Expression array = expansion.argument(0);
    Expression keys =
        Expression.expand(array, element, Expression.TRUE, match.buildKeys().getFirst());
    List<Expression> arguments = new ArrayList<>(expansion.arguments());
    arguments.set(
        0, Expression.call(ArrayMatchKernel.MATCHING, array, keys, match.probeKeys().getFirst()));
    return Expression.of(expansion.form(), arguments);
  }
}
