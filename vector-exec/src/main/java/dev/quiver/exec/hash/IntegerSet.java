package dev.quiver.exec.hash;

import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.fused.LoopOperand;
import dev.quiver.store.column.WideningLoops;
import org.jspecify.annotations.Nullable;

/**
 * Integers as a bitmap over their range. At a bit a value it stays in the cache where a hash table
 * would not, and sorted probes walk through it in order.
 */
public final class IntegerSet {
  private static final long RANGE_FOR_ANY_SIZE = 1 << 12;
  private static final long BITS_PER_VALUE = 1 << 14;
  private static final long LARGEST_RANGE = 1 << 26;

  private final long least;
  private final long range;
  private final long[] words;

  private IntegerSet(long least, long range) {
    this.least = least;
    this.range = range;
    // The bit after the range stays clear, and stands for every value outside it.
    words = new long[Bits.words((int) range + 1)];
  }

  /** The set of the values, unless some are not integers or they lie too far apart. */
  public static @Nullable IntegerSet of(Vector vector) {
    if (!(vector instanceof LongVector(long[] values, long[] validity, int size))
        || validity != null
        || size == 0) {
      return null;
    }
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int row = 0; row < size; row++) {
      least = Math.min(least, values[row]);
      greatest = Math.max(greatest, values[row]);
    }
    long distance = greatest - least;
    long allowed =
        Math.max(
            Math.clamp(BITS_PER_VALUE * size, RANGE_FOR_ANY_SIZE, LARGEST_RANGE),
            Math.min(32L * size, 1 << 30));
    if (distance < 0 || distance >= allowed) {
      return null;
    }
    IntegerSet set = new IntegerSet(least, distance + 1);
    for (int row = 0; row < size; row++) {
      Bits.set(set.words, (int) (values[row] - least));
    }
    return set;
  }

  public long[] words() {
    return words;
  }

  public boolean admits(Column.Bounds bounds) {
    return ValueOrder.compare(bounds.least(), Value.of(least + range - 1)) <= 0
        && ValueOrder.compare(bounds.greatest(), Value.of(least)) >= 0;
  }

  public int select(Vector values, int[] rows, Scratch scratch) {
    return select(offsets(values, scratch), values.size(), rows);
  }

  public int select(int[] offsets, int size, int[] rows) {
    long[] bitmap = words;
    int count = 0;
    for (int row = 0; row < size; row++) {
      rows[count] = row;
      count += (int) (bitmap[offsets[row] >>> 6] >>> offsets[row]) & 1;
    }
    return count;
  }

  /** The bit that stands for each value. */
  public int[] offsets(Vector vector, Scratch scratch) {
    int size = vector.size();
    int[] offsets = scratch.ints(size);
    if (vector instanceof ReferenceVector && size > 0 && readStored(vector, offsets)) {
      return offsets;
    }
    Vector values = Vectors.flatten(vector, scratch);
    switch (values) {
      case LongVector integers -> offsets(integers.values(), size, offsets);
      case DoubleVector doubles -> {
        for (int row = 0; row < size; row++) {
          offsets[row] = offset(doubles.values()[row]);
        }
      }
      default -> {
        for (int row = 0; row < size; row++) {
          offsets[row] =
              switch (values.get(row)) {
                case LongValue(long integer) -> offset(integer);
                case DoubleValue(double number) -> offset(number);
                default -> (int) range;
              };
        }
      }
    }
    if (values instanceof FlatVector flat && flat.validity() != null) {
      for (int row = 0; row < size; row++) {
        offsets[row] = flat.isNull(row) ? (int) range : offsets[row];
      }
    }
    return offsets;
  }

  /** Takes the offsets from narrow stored integers without widening those, or gives false. */
  private boolean readStored(Vector vector, int[] offsets) {
    LoopOperand stored = LoopOperand.ofNumbers(vector);
    if (stored == null
        || stored.kind() != LoopOperand.Kind.STORED_INTEGERS
        || !stored.fitsDoubles()
        || stored.base() - least != (int) (stored.base() - least)) {
      return false;
    }
    if (stored.array() instanceof int[] ids) {
      WideningLoops.pick(stored.address(), stored.width(), ids, 0, offsets, vector.size());
    } else {
      WideningLoops.run(stored.address(), stored.width(), offsets, vector.size());
    }
    shift(offsets, vector.size(), (int) (stored.base() - least), (int) range);
    return true;
  }

  /** In a loop of its own, which the JIT vectorizes: that halves the time of a test. */
  private static void shift(int[] offsets, int size, int by, int end) {
    for (int row = 0; row < size; row++) {
      offsets[row] =
          Math.min(offsets[row] + by + Integer.MIN_VALUE, end + Integer.MIN_VALUE)
              - Integer.MIN_VALUE;
    }
  }

  private void offsets(long[] values, int size, int[] offsets) {
    for (int row = 0; row < size; row++) {
      offsets[row] = offset(values[row]);
    }
  }

  private int offset(double value) {
    return DoubleValue.isLong(value) ? offset((long) value) : (int) range;
  }

  /** An unsigned minimum, in a form that the JIT turns into vector code. */
  private int offset(long value) {
    return (int) Math.min(value - least + Long.MIN_VALUE, range + Long.MIN_VALUE);
  }

  /** The rows whose values are in the set, as a bitmap. */
  public long[] contains(Vector values, Scratch scratch) {
    int[] offsets = offsets(values, scratch);
    long[] mask = scratch.bitmap(values.size());
    for (int row = 0; row < values.size(); row++) {
      mask[row >>> 6] |= ((words[offsets[row] >>> 6] >>> offsets[row]) & 1) << row;
    }
    return mask;
  }
}
