package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import dev.quiver.exec.fused.LoopOperand;
import dev.quiver.exec.kernel.PackedSums;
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
      case NUMBER -> {
        if (!addStored(rows, arguments)) {
          cells.add(cell, rows, arguments.numbers(argument).values());
        }
      }

      case ONE_IF_NEW -> {}
    }
  }

  /** Sums runs of narrow stored integers where they lie, or gives false. */
  private boolean addStored(GroupIds rows, AggregateArguments arguments) {
    LoopOperand stored = rows.runCount == 0 ? null : arguments.operand(argument);
    if (stored == null
        || stored.kind() != LoopOperand.Kind.STORED_INTEGERS
        || stored.array() != null
        || stored.width() == Long.BYTES
        || stored.base() != (int) stored.base()) {
      return false;
    }
    for (int run = 0; run < rows.runCount; run++) {
      int start = rows.runStart(run);
      int count = rows.runEnds[run] - start;
      cells.values[rows.ids[start] * cells.stride() + cell] +=
          (double)
              (count * stored.base()
                  + PackedSums.of(
                      stored.address() + (long) stored.width() * start, stored.width(), count));
    }
    return true;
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
