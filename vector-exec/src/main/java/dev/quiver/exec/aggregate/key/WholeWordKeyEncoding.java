package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;

/**
 * Integers of any size, such as hashes and random ids, as themselves with the sign bit flipped. The
 * code fills a word, so this serves only a column that holds nothing else but nulls.
 */
record WholeWordKeyEncoding() implements KeyEncoding {
  @Override
  public Kind kind() {
    return Kind.NUMBER;
  }

  @Override
  public int bits() {
    return Long.SIZE;
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    long[] integers =
        values instanceof LongVector longs
            ? longs.values()
            : KeyNumbers.wholes((DoubleVector) values, scratch);
    if (integers == null) {
      return new NumberKeyEncoding(Kind.NUMBER);
    }
    long zeros = 0;
    for (int row = 0; row < values.size(); row++) {
      long code = integers[row] ^ Long.MIN_VALUE;
      codes[row] = code;
      zeros |= (code - 1) & ~code;
    }
    KeyCodeLoops.clearNulls(((FlatVector) values).validity(), values.size(), codes);
    // The least long would get the code of null.
    return zeros < 0 ? new NumberKeyEncoding(Kind.NUMBER) : this;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    long[] integers = scratch.longs(count);
    for (int row = 0; row < count; row++) {
      integers[row] = codes[row] ^ Long.MIN_VALUE;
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
