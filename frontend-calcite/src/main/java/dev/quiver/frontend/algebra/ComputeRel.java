package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.expression.Rex;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Adds one variable. Neighbours are lowered to one node, so that they share subexpressions. */
public final class ComputeRel extends StepRel {
  private final Variable variable;
  private final Rex value;

  public ComputeRel(RelNode input, Variable variable, Rex value) {
    super(input);
    this.variable = variable;
    this.value = value;
    planning().statistics().define(variable, planning().statistics().origin(value));
  }

  public Variable variable() {
    return variable;
  }

  public Rex value() {
    return value;
  }

  @Override
  public boolean isOneToOne() {
    return true;
  }

  @Override
  public double fanOut() {
    return 1;
  }

  @Override
  public double costPerRow() {
    return CostModel.EXPRESSION * value.nodeCount();
  }

  @Override
  public List<Rex> expressions() {
    return List.of(value);
  }

  @Override
  public List<Variable> defines() {
    return List.of(variable);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new ComputeRel(inputs.getFirst(), variable, rewrite.apply(value));
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return live.contains(variable) || !effect().isSkippable() ? this : input();
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    List<ComputeRel> chain = chain();
    return new PhysicalPlan.Compute(
        lowering.plan(chain.getFirst().input()), lowering.assignments(bindings(chain)));
  }

  @Override
  public String describe() {
    return "LET " + Lowering.list(bindings(chain()));
  }

  private List<ComputeRel> chain() {
    List<ComputeRel> chain = new ArrayList<>();
    for (AqlRel node = this; node instanceof ComputeRel compute; node = node.input()) {
      chain.add(compute);
    }
    return chain.reversed();
  }

  private static List<Binding> bindings(List<ComputeRel> chain) {
    return chain.stream().map(compute -> new Binding(compute.variable, compute.value)).toList();
  }
}
