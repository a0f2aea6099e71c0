package dev.quiver.frontend.algebra;

import dev.quiver.functions.expression.Expression;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The rows from which a query or a subquery starts, to which it has added nothing yet. */
abstract class StartRel extends AqlRel {
  StartRel(PlanningContext planning, double outerRows) {
    super(planning, outerRows);
  }

  @Override
  public final AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return this;
  }

  @Override
  protected final double estimateRows() {
    return outerRows();
  }
}
