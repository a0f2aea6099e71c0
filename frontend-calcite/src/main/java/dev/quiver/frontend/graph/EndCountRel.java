package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** The vertices at which a traversal's paths end, with the number of paths to each. */
public final class EndCountRel extends AqlRel {
  private final TraversalSpec spec;
  private final @Nullable Expression weight;
  private final Variable vertex;
  private final Variable name;
  private final Variable count;

  EndCountRel(
      RelNode input,
      TraversalSpec spec,
      @Nullable Expression weight,
      Variable vertex,
      Variable name,
      Variable count) {
    super(List.of(input));
    this.spec = spec.trim(Set.of(), false);
    this.weight = weight;
    this.vertex = vertex;
    this.name = name;
    this.count = count;
  }

  TraversalSpec spec() {
    return spec;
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
  public boolean observesOrder(boolean observed) {
    return false;
  }

  @Override
  protected double estimateRows() {
    return spec.distinctEnds(input().rows(), planning());
  }

  @Override
  public double cost() {
    return input().rows() * spec.cost(1, planning()) + CostModel.OUTPUT * rows();
  }

  @Override
  public Effect effect() {
    return spec.effect();
  }

  @Override
  public Set<Variable> reads() {
    Set<Variable> reads = spec.reads();
    if (weight != null) {
      reads.addAll(weight.variables());
    }
    return reads;
  }

  @Override
  public List<Expression> expressions() {
    return Stream.concat(spec.expressions().stream(), Stream.ofNullable(weight)).toList();
  }

  @Override
  public List<Variable> defines() {
    return List.of(vertex, name, count);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new EndCountRel(
        inputs.getFirst(),
        spec.map(rewrite),
        weight == null ? null : rewrite.apply(weight),
        vertex,
        name,
        count);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.CountEnds(
        lowering.plan(input()), spec.lower(planning()), weight, vertex, name, count);
  }

  @Override
  public String describe() {
    return "COLLECT "
        + vertex
        + " WITH NUMBER OF PATHS INTO "
        + count
        + " "
        + spec.describe(planning())
        + (weight == null ? "" : " TIMES " + weight);
  }
}
