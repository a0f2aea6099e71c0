package dev.quiver.frontend.write;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.WriteRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionText;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** An INSERT, UPDATE, REPLACE or REMOVE. */
public final class ModifyRel extends WriteRel {
  private final WritePlan.Kind kind;
  private final List<Expression> operands;

  public ModifyRel(
      RelNode input,
      WritePlan.Kind kind,
      List<Expression> operands,
      WritePlan.Destination destination) {
    super(input, destination);
    this.kind = kind;
    this.operands = operands;
  }

  @Override
  public List<Expression> expressions() {
    return operands;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new ModifyRel(inputs.getFirst(), kind, Expression.map(operands, rewrite), destination);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new WritePlan.Modify(lowering.plan(input()), kind, operands, destination);
  }

  @Override
  public String describe() {
    return kind + " " + ExpressionText.of(operands, " WITH ") + " IN " + destination.collection();
  }
}
