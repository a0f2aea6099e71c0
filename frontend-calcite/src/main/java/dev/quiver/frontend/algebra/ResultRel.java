package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The top of a query that returns something. */
public final class ResultRel extends AqlRel {
  private final Variable result;
  private final Expression value;

  public ResultRel(RelNode input, Variable result, Expression value) {
    super(List.of(input));
    this.result = result;
    this.value = value;
  }

  @Override
  public List<Expression> expressions() {
    return List.of(value);
  }

  @Override
  public List<Variable> defines() {
    return List.of(result);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new ResultRel(inputs.getFirst(), result, rewrite.apply(value));
  }

  @Override
  public boolean observesOrder(boolean observed) {
    return true;
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Compute(lowering.plan(input()), List.of(new Assignment(result, value)));
  }

  @Override
  public String describe() {
    return "RETURN " + value;
  }
}
