package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Each vertex that a traversal reaches from any of its input's rows, with no other variable. */
final class ReachRel extends AqlRel {
  private final TraversalSpec spec;

  ReachRel(RelNode input, TraversalSpec spec) {
    super(List.of(input));
    this.spec = spec;
  }

  @Override
  public boolean keepsVariables() {
    return false;
  }

  @Override
  public boolean hasOrder() {
    return false;
  }

  @Override
  protected double estimateRows() {
    return spec.distinctEnds(input().rows(), planning());
  }

  @Override
  public double cost() {
    return rows() * GraphEstimates.STEP * (1 + GraphEstimates.degree(spec.edges(), planning()));
  }

  @Override
  public Effect effect() {
    return spec.effect();
  }

  @Override
  public Set<Variable> reads() {
    return spec.reads();
  }

  @Override
  public List<Expression> expressions() {
    return spec.expressions();
  }

  @Override
  public List<Variable> defines() {
    return List.copyOf(spec.outputs().parts().keySet());
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new ReachRel(inputs.getFirst(), spec.map(rewrite));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.Reach(lowering.plan(input()), spec.lower(planning()));
  }

  @Override
  public String describe() {
    return "FROM ALL STARTS AT ONCE " + spec.describe(planning());
  }
}
