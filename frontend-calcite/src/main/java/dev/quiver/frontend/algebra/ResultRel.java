package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.expression.Rex;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The top of a query that returns something. */
public final class ResultRel extends AqlRel {
  private final Variable result;
  private final Rex value;

  public ResultRel(RelNode input, Variable result, Rex value) {
    super(List.of(input));
    this.result = result;
    this.value = value;
  }

  @Override
  public List<Rex> expressions() {
    return List.of(value);
  }

  @Override
  public List<Variable> defines() {
    return List.of(result);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new ResultRel(inputs.getFirst(), result, rewrite.apply(value));
  }

  @Override
  public boolean observesOrder(boolean observed) {
    return true;
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Compute(
        lowering.plan(input()), lowering.assignments(List.of(new Binding(result, value))));
  }

  @Override
  public String describe() {
    return "RETURN " + value;
  }
}
