package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedKeyPacking;
import dev.quiver.exec.fused.LoopOperand;

/** A collection's documents, keys or ids as their row ids, so that nothing is read. */
record RowIdKeyEncoding(Kind kind, Column column, int bits) implements KeyEncoding {
  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    if (!(values instanceof ReferenceVector references) || references.column() != column) {
      return kind == Kind.STRING ? new StringKeyEncoding() : new CompoundKeyEncoding();
    }
    int[] rows = references.rows();
    int used = 0;
    for (int row = 0; row < references.size(); row++) {
      used |= rows[row] + 1;
    }
    KeyCodeLoops.ofIds(rows, references.size(), codes);
    return KeyEncoding.bitsFor(used) <= bits
        ? this
        : new RowIdKeyEncoding(kind, column, KeyEncoding.bitsFor(used));
  }

  @Override
  public boolean fuse(Vector values, FusedKeyPacking packing, int shift, Scratch scratch) {
    if (values instanceof ReferenceVector references && references.column() == column) {
      packing.add(LoopOperand.of(references.rows()).plus(1), shift, bits);
      return true;
    }
    return false;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    int[] rows = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      rows[row] = (int) codes[row] - 1;
    }
    return new ReferenceVector(column, rows, false, count);
  }

  @Override
  public boolean isStateless() {
    return true;
  }
}
