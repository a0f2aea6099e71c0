package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A range of the rows. With {@code fullCount} it also counts them all. */
public final class LimitRel extends AqlRel {
  private final long offset;
  private final long count;
  private final boolean fullCount;

  public LimitRel(RelNode input, long offset, long count, boolean fullCount) {
    super(List.of(input));
    this.offset = offset;
    this.count = count;
    this.fullCount = fullCount;
  }

  public long offset() {
    return offset;
  }

  public long count() {
    return count;
  }

  public boolean fullCount() {
    return fullCount;
  }

  /** The number of input rows that it needs to give its own. */
  public long end() {
    return offset > Long.MAX_VALUE - count ? Long.MAX_VALUE : offset + count;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new LimitRel(inputs.getFirst(), offset, count, fullCount);
  }

  @Override
  public boolean observesOrder(boolean observed) {
    return true;
  }

  @Override
  protected double estimateRows() {
    return Math.clamp(input().rows() - offset * outerRows(), 0, count * outerRows());
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Limit(lowering.plan(input()), offset, count, fullCount);
  }

  @Override
  public String describe() {
    return "LIMIT "
        + (offset == 0 ? "" : offset + ", ")
        + count
        + (fullCount ? " WITH FULL COUNT" : "");
  }
}
