package dev.quiver.exec.aggregate.key;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedKeyPacking;
import dev.quiver.exec.fused.LoopOperand;

/**
 * Dates or timestamps of one format, as the codes that an encoding of integers gives their ticks.
 */
record TemporalKeyEncoding(TimeFormat format, KeyEncoding ticks) implements KeyEncoding {
  TemporalKeyEncoding(TimeFormat format) {
    this(format, FrameOfReferenceKeyEncoding.EMPTY);
  }

  @Override
  public Kind kind() {
    return Kind.STRING;
  }

  @Override
  public int bits() {
    return ticks.bits();
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    if (!(values instanceof StringVector strings
        && TemporalVector.parse(strings, format, scratch) instanceof TemporalVector times)) {
      return new StringKeyEncoding();
    }
    KeyEncoding fitting = ticks.encode(times.asIntegers(), codes, scratch);
    // Where no range will do, the ticks must not be taken for doubles.
    return fitting == ticks
        ? this
        : new TemporalKeyEncoding(
            format, fitting.isStateless() ? fitting : new NumberKeyEncoding(Kind.HUGE_INTEGER));
  }

  @Override
  public boolean fuse(Vector values, FusedKeyPacking packing, int shift, Scratch scratch) {
    if (ticks instanceof FrameOfReferenceKeyEncoding(long base, int bits)
        && LoopOperand.ofTicks(values, format) instanceof LoopOperand operand) {
      packing.add(operand.plus(-base), shift, bits);
      return true;
    }
    return false;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    LongVector integers = (LongVector) ticks.decode(codes, count, scratch);
    return new TemporalVector(format, integers.values(), integers.validity(), count);
  }

  @Override
  public boolean isStateless() {
    return ticks.isStateless();
  }

  @Override
  public void clear() {
    ticks.clear();
  }

  @Override
  public long footprint() {
    return ticks.footprint();
  }
}
