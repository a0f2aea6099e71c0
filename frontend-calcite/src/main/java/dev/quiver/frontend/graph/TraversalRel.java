package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Costs;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.expression.Effect;
import dev.quiver.frontend.expression.Rex;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A row for each path of a traversal. */
final class TraversalRel extends SearchRel {
  private final Route route;

  TraversalRel(RelNode input, Route route) {
    super(input);
    this.route = route;
  }

  Route route() {
    return route;
  }

  @Override
  Outputs outputs() {
    return route.outputs();
  }

  @Override
  SearchRel withOutputs(Outputs outputs) {
    return new TraversalRel(input(), route.with(outputs, route.steps(), route.goal()));
  }

  /** The order of a vertex's edges is unspecified, so that of single steps is too. */
  @Override
  public boolean ordersRows() {
    return route.weighting() != null
        || route.walk().minDepth() < route.walk().maxDepth()
        || route.walk().maxDepth() > 1;
  }

  @Override
  public double fanOut() {
    return route.fanOut(planning());
  }

  @Override
  public double costPerRow() {
    return route.cost(1, planning()) + (GraphEstimates.STEP + Costs.OUTPUT) * fanOut();
  }

  @Override
  public Effect effect() {
    return route.effect();
  }

  @Override
  public Set<Variable> reads() {
    return route.reads();
  }

  @Override
  public List<Rex> expressions() {
    return route.expressions();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new TraversalRel(inputs.getFirst(), route.map(rewrite));
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    Route trimmed = route.trim(live, observed);
    return trimmed.equals(route) ? this : new TraversalRel(input(), trimmed);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.Traverse(lowering.plan(input()), route.lower(lowering, planning()));
  }

  @Override
  public String describe() {
    return route.describe(planning());
  }
}
