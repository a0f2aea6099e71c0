package dev.quiver.frontend.rewrite;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.HashSet;
import java.util.Set;

/**
 * Removes what nothing reads, and the sorts whose order nothing can tell.
 *
 * <pre>Count(Compute[x](Sort(rows)))  →  Count(rows)</pre>
 */
public final class DeadCodeElimination {
  /**
   * Each variable is defined once, below all its readers, so one growing set serves the whole walk.
   */
  private final Set<Variable> live = new HashSet<>();

  private DeadCodeElimination() {}

  public static AqlRel apply(AqlRel root) {
    return new DeadCodeElimination().trim(root, false);
  }

  private AqlRel trim(AqlRel original, boolean observed) {
    OptimizerRule rule =
        original instanceof SortRel
            ? OptimizerRule.REMOVE_UNOBSERVED_SORTS
            : OptimizerRule.REMOVE_UNUSED_VARIABLES;
    AqlRel node = original.planning().allows(rule) ? original.trim(live, observed) : original;
    if (node != original && original.inputs().contains(node)) {
      node.planning().applied(rule);
      return trim(node, observed);
    }
    if (node.defines().size() < original.defines().size()) {
      node.planning().applied(rule);
    }
    live.addAll(Expression.variablesOf(node.expressions()));
    node = node.mapBody(body -> trim(body, false));
    live.addAll(node.reads());
    boolean inputObserved = node.observesOrder(observed);
    return node.mapInputs(input -> trim(input, inputObserved));
  }
}
