package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Lets K_SHORTEST_PATHS and K_PATHS search only the vertices and edges that a filter allows.
 *
 * <pre>Filter[p.edges[*].w ALL &lt; 3](KPaths p)  →  the same, over the edges with w &lt; 3</pre>
 *
 * The filter stays. Not for the searches that give only the shortest paths: there, a longer one
 * must not take the place of one that the filter drops.
 */
public final class PathSearchFilterRule {
  private PathSearchFilterRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof FilterRel filter)
        || !filter.effect().isSkippable()
        || !node.planning().runsLocally()) {
      return node;
    }
    StreamingOperatorChain chain =
        StreamingOperatorChain.downTo(
            filter.input(), below -> below instanceof StepRel step && !step.isOneToOne());
    if (!(chain.bottom() instanceof PathSearchRel search) || !search.listsAllPaths()) {
      return node;
    }
    List<StepCondition> tests = new ArrayList<>(search.conditions());
    for (Expression condition : filter.conditions()) {
      if (ElementDemand.of(condition, search.outputs(), node.planning())
              instanceof ElementDemand demand
          && demand.test().isQuiet()
          && demand.test().variables().equals(Set.of(demand.element()))) {
        tests.add(new StepCondition(Traversal.EVERY_DEPTH, demand.onEdge(), demand.test(), true));
      }
    }
    if (tests.size() == search.conditions().size()) {
      return node;
    }
    node.planning().applied(OptimizerRule.PUSH_DOWN_PATH_FILTERS);
    return filter.withInput(chain.over(search.restricted(tests)));
  }
}
