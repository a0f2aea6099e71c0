package dev.quiver.frontend.write;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.WriteRel;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.expression.RexText;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** An INSERT, UPDATE, REPLACE or REMOVE. */
public final class ModifyRel extends WriteRel {
  private final WritePlan.Kind kind;
  private final List<Rex> operands;

  public ModifyRel(
      RelNode input, WritePlan.Kind kind, List<Rex> operands, WritePlan.Destination destination) {
    super(input, destination);
    this.kind = kind;
    this.operands = operands;
  }

  @Override
  public List<Rex> expressions() {
    return operands;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new ModifyRel(inputs.getFirst(), kind, Rex.map(operands, rewrite), destination);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new WritePlan.Modify(
        lowering.plan(input()), kind, lowering.expressions(operands), destination);
  }

  @Override
  public String describe() {
    return kind + " " + RexText.of(operands, " WITH ") + " IN " + destination.collection();
  }
}
