package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Spreads a few rows over all threads. */
public final class RebalanceRel extends AqlRel {
  public RebalanceRel(RelNode input) {
    super(List.of(input));
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new RebalanceRel(inputs.getFirst());
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Rebalance(lowering.plan(input()));
  }

  @Override
  public String describe() {
    return "REBALANCE";
  }
}
