package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Adds one variable. Neighbours are lowered to one node, so that they share subexpressions. */
public final class ComputeRel extends StepRel {
  private final Variable variable;
  private final Expression value;

  public ComputeRel(RelNode input, Variable variable, Expression value) {
    super(input, Yield.ONE_ROW, List.of(variable));
    this.variable = variable;
    this.value = value;
    planning().statistics().define(variable, planning().statistics().origin(value));
  }

  /** The input with each of the variables added in turn. */
  public static AqlRel over(AqlRel input, List<Assignment> assignments) {
    AqlRel node = input;
    for (Assignment each : assignments) {
      node = new ComputeRel(node, each.variable(), each.value());
    }
    return node;
  }

  public Variable variable() {
    return variable;
  }

  public Expression value() {
    return value;
  }

  @Override
  public double costPerRow() {
    return CostModel.EXPRESSION * value.nodeCount();
  }

  @Override
  public List<Expression> expressions() {
    return List.of(value);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new ComputeRel(inputs.getFirst(), variable, rewrite.apply(value));
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return live.contains(variable) || !effect().isSkippable() ? this : input();
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    List<ComputeRel> chain = chain();
    return new PhysicalPlan.Compute(lowering.plan(chain.getFirst().input()), bindings(chain));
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

  private static List<Assignment> bindings(List<ComputeRel> chain) {
    return chain.stream().map(compute -> new Assignment(compute.variable, compute.value)).toList();
  }
}
