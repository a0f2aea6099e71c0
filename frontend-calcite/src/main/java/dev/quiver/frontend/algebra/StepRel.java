package dev.quiver.frontend.algebra;

import dev.quiver.functions.expression.Variable;
import java.util.List;
import org.apache.calcite.rel.RelNode;

/**
 * A node that turns each input row, on its own and in order, into some rows with more variables.
 * Filters move below a step, and the join orderer places it wherever its variables are at hand, as
 * far as its {@link #effect} allows.
 */
public abstract class StepRel extends AqlRel {
  /** The rows that one input row gives. */
  protected enum Yield {
    ONE_ROW,
    /** Any number, in no promised order. */
    UNORDERED_ROWS,
    ORDERED_ROWS
  }

  private final Yield yields;
  private final List<Variable> defines;

  protected StepRel(RelNode input, Yield yields, List<Variable> defines) {
    super(List.of(input));
    this.yields = yields;
    this.defines = defines;
  }

  @Override
  public final List<Variable> defines() {
    return defines;
  }

  public final boolean isOneToOne() {
    return yields == Yield.ONE_ROW;
  }

  /** The likely number of rows that one row gives. */
  public double fanOut() {
    return 1;
  }

  /** The work for one input row, in the units of {@link CostModel}. */
  public abstract double costPerRow();

  /** Whether the rows that one row gives come in an order that the language promises. */
  public final boolean ordersRows() {
    return yields == Yield.ORDERED_ROWS;
  }

  @Override
  public boolean hasOrder() {
    return ordersRows() || super.hasOrder();
  }

  @Override
  protected double estimateRows() {
    return input().rows() * fanOut();
  }

  @Override
  public double cost() {
    return input().rows() * costPerRow();
  }
}
