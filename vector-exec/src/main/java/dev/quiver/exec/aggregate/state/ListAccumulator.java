package dev.quiver.exec.aggregate.state;

import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.GroupTable;
import dev.quiver.exec.kernel.CountingSort;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.kernel.function.OrderKernels;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Each group's values in the order of their rows. They are only appended, with their group's id;
 * one counting sort at the end makes all groups ranges of one vector.
 */
final class ListAccumulator implements Accumulator {
  /** Which of a group's values are kept. */
  enum Keep {
    ALL,
    FIRST,
    /** The last value. Until the end, that of each batch is kept. */
    LAST,
    UNIQUE,
    SORTED_UNIQUE
  }

  private final Keep keep;
  private final int argument;
  private final VectorBuilder values = new VectorBuilder();
  private int[] owners = new int[0];
  private long valueBytes;
  private int measuredRows;

  /** The pairs of group and value so far, where values are to be unique. */
  private @Nullable GroupTable pairs;

  private final BitSet begun = new BitSet(0);
  private Vector elements = Constant.NULL.repeat(0);
  private int[] starts = new int[0];

  ListAccumulator(Keep keep, int argument) {
    this.keep = keep;
    this.argument = argument;
  }

  @Override
  public void add(GroupIds rows, AggregateArguments arguments, Scratch scratch) {
    Vector vector = arguments.vector(argument);
    if (keep == Keep.ALL) {
      append(rows.ids, vector);
    } else if (keep == Keep.FIRST) {
      addFirsts(rows, vector, scratch);
    } else if (keep == Keep.LAST) {
      addLasts(rows, vector, scratch);
    } else {
      addUnseen(rows, vector, scratch);
    }
  }

  private void addFirsts(GroupIds rows, Vector vector, Scratch scratch) {
    int[] kept = scratch.ints(rows.size);
    int count = 0;
    for (int row = 0; row < rows.size; row++) {
      if (!begun.get(rows.ids[row])) {
        begun.set(rows.ids[row]);
        kept[count++] = row;
      }
    }
    append(rows, vector, kept, count, scratch);
  }

  private void addLasts(GroupIds rows, Vector vector, Scratch scratch) {
    int[] kept = scratch.ints(rows.size);
    int count = 0;
    for (int row = rows.size - 1; row >= 0; row--) {
      if (!begun.get(rows.ids[row])) {
        begun.set(rows.ids[row]);
        kept[count++] = row;
      }
    }
    begun.clear();
    append(rows, vector, kept, count, scratch);
  }

  private void addUnseen(GroupIds rows, Vector vector, Scratch scratch) {
    if (pairs == null) {
      pairs = new GroupTable(2);
    }
    long[] groups = scratch.longs(rows.size);
    for (int row = 0; row < rows.size; row++) {
      groups[row] = rows.ids[row];
    }
    int known = pairs.size();
    int[] ids =
        pairs.assign(
            new Vector[] {vector, new LongVector(groups, null, rows.size)}, rows.size, scratch);
    append(
        rows,
        vector,
        GroupTable.firstRows(ids, rows.size, known, scratch),
        pairs.size() - known,
        scratch);
  }

  private void append(GroupIds rows, Vector vector, int[] kept, int count, Scratch scratch) {
    if (count > 0) {
      append(Gather.ints(rows.ids, kept, count, scratch), vector.take(kept, count, scratch));
    }
  }

  private void append(int[] ids, Vector vector) {
    int size = values.size();
    values.append(vector);
    if (values.size() > owners.length) {
      // The values have just doubled their room too, and neither is charged yet.
      ValueMeter.checkHeap(footprint() + (long) Integer.BYTES * size);
      owners = Arrays.copyOf(owners, Math.clamp(2L * size, values.size(), Integer.MAX_VALUE - 64));
    }
    System.arraycopy(ids, 0, owners, size, vector.size());
    // Measuring walks boxed values, so it is done only as the rows double.
    if (values.size() > 2L * measuredRows) {
      measuredRows = values.size();
      // A reused builder's spare room for text is not in proportion to its rows.
      valueBytes =
          vector instanceof StringVector
              ? Vectors.footprint(Vectors.copy(vector)) * measuredRows / vector.size()
              : Vectors.footprint(values.build());
    }
  }

  @Override
  public void finish(int groupCount, Scratch scratch) {
    ValueMeter.checkHeap(footprint());
    int size = values.size();
    elements = values.build();

    CountingSort byGroup = CountingSort.of(owners, size, groupCount, scratch);
    elements = byGroup.apply(elements, scratch);
    starts = byGroup.starts();
    if (keep == Keep.SORTED_UNIQUE) {
      elements =
          OrderKernels.sortWithin(new FlattenedArrays(elements, starts, groupCount), scratch);
    }

    pairs = null;
  }

  Vector results(int from, int count, Scratch scratch) {
    int[] listStarts = scratch.ints(count);
    int[] listEnds = scratch.ints(count);
    System.arraycopy(starts, from, listStarts, 0, count);
    System.arraycopy(starts, from + 1, listEnds, 0, count);
    return keep == Keep.FIRST || keep == Keep.LAST
        ? lasts(listStarts, listEnds, count, scratch)
        : new ListVector(elements, listStarts, listEnds, null, count);
  }

  private Vector lasts(int[] listStarts, int[] listEnds, int count, Scratch scratch) {
    byte[] tags = scratch.bytes(count);
    for (int row = 0; row < count; row++) {
      tags[row] = (byte) Math.min(1, listEnds[row] - listStarts[row]);
      listStarts[row] = (listEnds[row] - 1) * tags[row];
    }
    Vector lasts =
        new VariantVector(
            new Vector[] {Constant.NULL.repeat(1), elements}, tags, listStarts, count);
    return lasts.take(Gather.sequence(0, count, scratch), count, scratch);
  }

  @Override
  public void clear() {
    elements = Constant.NULL.repeat(0);
    values.clear();
    begun.clear();
    valueBytes = 0;
    measuredRows = 0;
  }

  @Override
  public long footprint() {
    long bytes = (long) ((double) valueBytes * values.size() / Math.max(1, measuredRows));
    return bytes
        + 4L * owners.length
        + 4L * starts.length
        + (pairs == null ? 0 : pairs.footprint());
  }
}
