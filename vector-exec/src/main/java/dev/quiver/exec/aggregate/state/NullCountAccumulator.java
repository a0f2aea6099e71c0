package dev.quiver.exec.aggregate.state;

import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedAggregateUpdates;
import dev.quiver.exec.kernel.Masks;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/** How many of each group's values are null. Most columns have none, so it has cells of its own. */
final class NullCountAccumulator implements Accumulator {
  private final AggregateStateRows cells = new AggregateStateRows();
  private final int cell = cells.allocate(0);
  private final int argument;
  private boolean any;

  NullCountAccumulator(int argument) {
    this.argument = argument;
  }

  @Override
  public void add(GroupIds rows, AggregateArguments arguments, Scratch scratch) {
    long[] validity =
        arguments.operand(argument) != null ? null : arguments.numbers(argument).validity();
    if (validity != null) {
      int[] nulls = scratch.ints(rows.size);
      int count = Masks.positions(Masks.not(validity, rows.size, scratch), rows.size, nulls);
      if (count > 0) {
        grow(rows.groupCount);
        cells.count(cell, rows.take(nulls, count, scratch));
      }
    }
  }

  @Override
  public boolean fuse(
      GroupIds rows, AggregateArguments arguments, FusedAggregateUpdates updates, Scratch scratch) {
    return arguments.operand(argument) != null;
  }

  private void grow(int groupCount) {
    any = true;
    cells.grow(groupCount);
  }

  double[] counts(int from, int count, Scratch scratch) {
    if (any) {
      return cells.column(cell, from, count, scratch);
    }
    double[] zeros = scratch.doubles(count);
    Arrays.fill(zeros, 0, count, 0);
    return zeros;
  }

  @Override
  public void export(int from, int count, List<Vector> partials, Scratch scratch) {
    finish(from + count, scratch);
    partials.add(
        any
            ? new DoubleVector(counts(from, count, scratch), null, count)
            : Constant.NULL.repeat(count));
  }

  @Override
  public void merge(GroupIds rows, Iterator<Vector> partials, Scratch scratch) {
    Vector counts = partials.next();
    if (!(counts instanceof ConstantVector)) {
      grow(rows.groupCount);
      cells.add(cell, rows, NumericInput.of(counts, scratch).values());
    }
  }

  @Override
  public void finish(int groupCount, Scratch scratch) {
    if (any) {
      cells.grow(groupCount);
    }
  }

  @Override
  public void clear() {
    cells.clear();
    any = false;
  }

  @Override
  public long footprint() {
    return cells.footprint();
  }
}
