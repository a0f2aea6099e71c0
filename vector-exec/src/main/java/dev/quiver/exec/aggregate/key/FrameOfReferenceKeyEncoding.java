package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedKeyPacking;
import dev.quiver.exec.fused.LoopOperand;
import dev.quiver.exec.kernel.Masks;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Integers as their distance from {@code base}, which is just below the least that fits. */
record FrameOfReferenceKeyEncoding(long base, int bits) implements KeyEncoding {
  static final FrameOfReferenceKeyEncoding EMPTY = new FrameOfReferenceKeyEncoding(0, 0);

  @Override
  public Kind kind() {
    return Kind.NUMBER;
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    int size = values.size();
    long[] validity = ((FlatVector) values).validity();
    if (validity != null && Bits.count(validity, size) == 0) {
      Arrays.fill(codes, 0, size, 0);
      return this;
    }
    long[] integers =
        values instanceof LongVector longs
            ? longs.values()
            : KeyNumbers.wholes((DoubleVector) values, scratch);
    if (integers == null) {
      return new NumberKeyEncoding(Kind.NUMBER);
    }
    long used = subtract(integers, size, codes);
    if (validity != null) {
      if (used >>> bits != 0) {
        // The zero that a null row holds need not lie in the range.
        KeyCodeLoops.setNulls(validity, size, codes, 1);
        used = bitsInUse(codes, size);
      }
      KeyCodeLoops.clearNulls(validity, size, codes);
    }
    return used >>> bits == 0 ? this : covering(integers, validity, size);
  }

  @Override
  public boolean fuse(Vector values, FusedKeyPacking packing, int shift, Scratch scratch) {
    LoopOperand integers = LoopOperand.ofNumbers(values);
    if (integers == null
        && values instanceof ReferenceVector references
        && references.consecutive()) {
      integers = mostOf(references, packing, scratch);
    }
    if (integers == null || !integers.isInteger()) {
      return false;
    }
    packing.add(integers.plus(-base), shift, bits);
    return true;
  }

  /**
   * The stored integers of a run of rows, if few hold anything else. The packing leaves those out.
   */
  private static @Nullable LoopOperand mostOf(
      ReferenceVector run, FusedKeyPacking packing, Scratch scratch) {
    int size = run.size();
    // Where the store lists the exceptions, none of the loops below need to get hot.
    if (run.column().packedWithExceptions(run.rows()[0], size, scratch)
        instanceof
        Column.PackedWithExceptions(Column.Packed.Integers most, int[] places, Vector exceptions)) {
      packing.leaveOut(new FusedKeyPacking.Exceptions(run, places, exceptions));
      return LoopOperand.of(most);
    }
    if (run.column().packedWithValidity(run.rows()[0], size, scratch)
            instanceof
            Column.PackedWithValidity(Column.Packed.Integers most, long[] validity, boolean _)
        && Bits.count(validity, size) > size * 3 / 4) {
      int[] places = scratch.ints(size);
      int count = Masks.positions(Masks.not(validity, size, scratch), size, places);
      packing.leaveOut(
          new FusedKeyPacking.Exceptions(run, places, run.take(places, count, scratch)));
      return LoopOperand.of(most);
    }
    return null;
  }

  /** Gives the bits in use; a code of 0 or below sets them all. */
  private long subtract(long[] integers, int size, long[] codes) {
    long used = 0;
    for (int row = 0; row < size; row++) {
      long code = integers[row] - base;
      codes[row] = code;
      used |= code | (code - 1);
    }
    return used;
  }

  private static long bitsInUse(long[] codes, int size) {
    long used = 0;
    for (int row = 0; row < size; row++) {
      used |= codes[row] | (codes[row] - 1);
    }
    return used;
  }

  /** A range that holds this one and the integers, with its spare room where it had to grow. */
  private KeyEncoding covering(long[] integers, long @Nullable [] validity, int size) {
    long least = bits == 0 ? Long.MAX_VALUE : base + 1;
    long greatest = bits == 0 ? Long.MIN_VALUE : base + (1L << bits) - 1;
    for (int row = 0; row < size; row++) {
      if (Bits.isValid(validity, row)) {
        least = Math.min(least, integers[row]);
        greatest = Math.max(greatest, integers[row]);
      }
    }
    if (KeyNumbers.isHuge(least) || KeyNumbers.isHuge(greatest)) {
      return new NumberKeyEncoding(Kind.NUMBER);
    }
    int width = KeyEncoding.bitsFor(greatest - least + 1);
    long capacity = (1L << width) - 1;
    long spare = capacity - (greatest - least + 1);
    // Starting at 0 where that is free lets threads that saw different rows agree on one range.
    long first =
        least >= 0 && least <= spare
            ? 0
            : bits == 0 ? least - spare / 2 : least > base ? least : least - spare;
    return KeyNumbers.isHuge(first) || KeyNumbers.isHuge(first + capacity)
        ? new NumberKeyEncoding(Kind.NUMBER)
        : new FrameOfReferenceKeyEncoding(first - 1, width);
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    long[] integers = scratch.longs(count);
    for (int row = 0; row < count; row++) {
      integers[row] = codes[row] + base;
    }
    long[] validity = KeyCodeLoops.validity(codes, count, scratch);
    KeyCodeLoops.clearNulls(validity, count, integers);
    return new LongVector(integers, validity, count);
  }

  @Override
  public boolean isStateless() {
    return true;
  }
}
