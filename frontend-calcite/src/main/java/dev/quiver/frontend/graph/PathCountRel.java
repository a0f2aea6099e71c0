package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Adds to each row the number of paths of a traversal. */
final class PathCountRel extends StepRel {
  private final TraversalSpec spec;
  private final Variable count;

  PathCountRel(RelNode input, TraversalSpec spec, Variable count) {
    super(input, Yield.ONE_ROW, List.of(count));
    this.spec = spec.trim(Set.of(), false);
    this.count = count;
  }

  TraversalSpec spec() {
    return spec;
  }

  @Override
  public double costPerRow() {
    return spec.cost(spec.dependsOnVisitOrder() ? 0 : 1, planning());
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
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new PathCountRel(inputs.getFirst(), spec.map(rewrite), count);
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return live.contains(count) || !effect().isSkippable() ? this : input();
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.CountPaths(lowering.plan(input()), spec.lower(planning()), count);
  }

  @Override
  public String describe() {
    return "LET " + count + " = NUMBER OF PATHS " + spec.describe(planning());
  }
}
