package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;

/** False as 1 and true as 2. */
record BooleanKeyEncoding() implements KeyEncoding {
  @Override
  public Kind kind() {
    return Kind.BOOLEAN;
  }

  @Override
  public int bits() {
    return 2;
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    BooleanVector booleans = (BooleanVector) values;
    long[] truths = booleans.bits();
    for (int row = 0; row < booleans.size(); row++) {
      codes[row] = 1 + ((truths[row >>> 6] >>> row) & 1);
    }
    KeyCodeLoops.clearNulls(booleans.validity(), booleans.size(), codes);
    return this;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    long[] truths = scratch.bitmap(count);
    for (int row = 0; row < count; row++) {
      truths[row >>> 6] |= (codes[row] >>> 1) << row;
    }
    return new BooleanVector(truths, KeyCodeLoops.validity(codes, count, scratch), count);
  }

  @Override
  public boolean isStateless() {
    return true;
  }
}
