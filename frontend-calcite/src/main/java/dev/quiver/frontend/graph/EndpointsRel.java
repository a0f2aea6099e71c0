package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The id of each vertex that some of the edges leave. Its input is the unit. */
public final class EndpointsRel extends AqlRel {
  private final EdgeSelection edges;
  private final Variable name;

  public EndpointsRel(RelNode unit, EdgeSelection edges, Variable name) {
    super(List.of(unit));
    this.edges = edges;
    this.name = name;
  }

  @Override
  protected double estimateRows() {
    return GraphEstimates.vertices(edges, planning());
  }

  @Override
  public double cost() {
    return CostModel.SCAN * rows();
  }

  @Override
  public List<Variable> defines() {
    return List.of(name);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new EndpointsRel(inputs.getFirst(), edges, name);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.Endpoints(lowering.plan(input()), edges, name);
  }

  @Override
  public String describe() {
    return "FOR " + name + " IN VERTICES WITH EDGES " + TraversalSpec.describe(edges);
  }
}
