package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;

/** Numbers, numbered as they come: ordinary ones by their bits as doubles, huge ones as longs. */
final class NumberKeyEncoding implements KeyEncoding {
  private final Kind kind;
  private final PackedKeyHashTable index = new PackedKeyHashTable(1, Long.SIZE, 0);

  NumberKeyEncoding(Kind kind) {
    this.kind = kind;
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public int bits() {
    return KeyEncoding.bitsFor(index.size());
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    int size = values.size();
    if (values instanceof DoubleVector(double[] doubles, long[] _, int _)) {
      for (int row = 0; row < size; row++) {
        // Adding zero turns -0.0 into 0.0.
        codes[row] = Double.doubleToRawLongBits(doubles[row] + 0.0);
      }
    } else if (kind == Kind.NUMBER) {
      long[] integers = ((LongVector) values).values();
      for (int row = 0; row < size; row++) {
        codes[row] = Double.doubleToRawLongBits((double) integers[row]);
      }
    } else {
      System.arraycopy(((LongVector) values).values(), 0, codes, 0, size);
    }
    KeyCodeLoops.ofIds(index.assign(new long[][] {codes}, size, scratch), size, codes);
    KeyCodeLoops.clearNulls(((FlatVector) values).validity(), size, codes);
    return this;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    long[] words =
        Gather.longs(index.words(0), KeyCodeLoops.toIds(codes, count, scratch), count, scratch);
    long[] validity = KeyCodeLoops.validity(codes, count, scratch);
    KeyCodeLoops.clearNulls(validity, count, words);
    if (kind == Kind.HUGE_INTEGER) {
      return new LongVector(words, validity, count);
    }
    double[] doubles = scratch.doubles(count);
    for (int row = 0; row < count; row++) {
      doubles[row] = Double.longBitsToDouble(words[row]);
    }
    return new DoubleVector(doubles, validity, count);
  }

  @Override
  public void clear() {
    index.clear();
  }

  @Override
  public long footprint() {
    return index.footprint();
  }
}
