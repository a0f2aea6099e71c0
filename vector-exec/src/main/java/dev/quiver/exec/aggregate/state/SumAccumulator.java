package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import dev.quiver.exec.fused.LoopOperand;
import java.util.Iterator;
import java.util.List;

/** A cell to which rows add. */
final class SumAccumulator implements Accumulator {
  /** What a row adds. */
  enum Amount {
    ONE,
    NUMBER,
    /** Nothing: the distinct values come apart from the rows, through {@link #count}. */
    ONE_IF_NEW
  }

  private final AggregateStateRows cells;
  private final int cell;
  private final Amount amount;
  private final int argument;

  SumAccumulator(AggregateStateRows cells, Amount amount, int argument) {
    this.cells = cells;
    this.amount = amount;
    this.argument = argument;
    cell = cells.allocate(0);
  }

  @Override
  public void add(GroupIds rows, AggregateArguments arguments, Scratch scratch) {
    switch (amount) {
      case ONE -> count(rows);
      case NUMBER -> cells.add(cell, rows, arguments.numbers(argument).values());

      case ONE_IF_NEW -> {}
    }
  }

  void count(GroupIds rows) {
    cells.count(cell, rows);
  }

  @Override
  public boolean fuse(
      GroupIds rows, AggregateArguments arguments, FusedAggregateUpdates updates, Scratch scratch) {
    if (amount == Amount.ONE) {
      updates.count(cell);
    } else if (amount == Amount.NUMBER) {
      LoopOperand operand = arguments.operand(argument);
      updates.apply(
          FusedAggregateUpdates.ADD,
          cell,
          operand == null ? LoopOperand.of(arguments.numbers(argument).values()) : operand);
    }
    return true;
  }

  double[] totals(int from, int count, Scratch scratch) {
    return cells.column(cell, from, count, scratch);
  }

  @Override
  public void export(int from, int count, List<Vector> partials, Scratch scratch) {
    partials.add(new DoubleVector(totals(from, count, scratch), null, count));
  }

  @Override
  public void merge(GroupIds rows, Iterator<Vector> partials, Scratch scratch) {
    cells.add(cell, rows, ((DoubleVector) partials.next()).values());
  }
}
