package dev.quiver.frontend.algebra;

import java.util.List;
import org.apache.calcite.rel.RelNode;

/**
 * A node that turns each input row, on its own and in order, into some rows with more variables.
 * Filters move below a step, and the join orderer places it wherever its variables are at hand, as
 * far as its {@link #effect} allows.
 */
public abstract class StepRel extends AqlRel {
  protected StepRel(RelNode input) {
    super(List.of(input));
  }

  /** Whether each row gives exactly one. */
  public abstract boolean isOneToOne();

  /** The likely number of rows that one row gives. */
  public abstract double fanOut();

  /** The work for one input row, in the units of {@link CostModel}. */
  public abstract double costPerRow();

  /** Whether the rows that one row gives come in an order that the language promises. */
  public boolean ordersRows() {
    return !isOneToOne();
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
