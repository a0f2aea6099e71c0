package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Tests the conditions that need no list of a path before those lists are built.
 *
 * <pre>Filter[v.a](Traverse v, p.vertices)  →  Traverse[giving those with v.a] v, p.vertices</pre>
 */
public final class LatePathRule {
  private LatePathRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof FilterRel filter)
        || !(filter.input() instanceof TraversalRel traversal)
        || !node.planning().runsLocally()) {
      return node;
    }
    Set<Variable> lists = new HashSet<>(traversal.defines());
    lists.removeIf(variable -> !requireNonNull(traversal.outputs().parts().get(variable)).isList());
    List<Expression> early =
        filter.conditions().stream()
            .takeWhile(test -> test.effect().isSkippable())
            .filter(test -> test.isQuiet() && Collections.disjoint(test.variables(), lists))
            .toList();
    if (lists.isEmpty() || early.isEmpty()) {
      return node;
    }
    node.planning().applied(OptimizerRule.BUILD_PATHS_LATE);
    return FilterRel.over(
        new TraversalRel(traversal.input(), traversal.spec(), Expression.and(early)),
        filter.conditions().stream().filter(test -> !early.contains(test)).toList());
  }
}
