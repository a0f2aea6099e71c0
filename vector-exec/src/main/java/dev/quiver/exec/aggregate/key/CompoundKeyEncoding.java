package dev.quiver.exec.aggregate.key;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.hash.HashSlots;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.hash.RowHashes;

/** Any arrays and objects, numbered as they come. */
final class CompoundKeyEncoding implements KeyEncoding {
  private final HashSlots table = new HashSlots();
  private VectorBuilder builder = new VectorBuilder();

  /** The value of each code. */
  private Vector values = Constant.NULL.repeat(1);

  private long valueBytes;
  private int measured;

  @Override
  public Kind kind() {
    return Kind.COMPOUND;
  }

  @Override
  public int bits() {
    return KeyEncoding.bitsFor(values.size() - 1);
  }

  @Override
  public KeyEncoding encode(Vector vector, long[] codes, Scratch scratch) {
    int known = values.size();
    long[] hashes = RowHashes.of(vector, scratch);
    table.prepare(known, hashes, vector.size());
    long[] slots = table.slots();
    int[] fresh = scratch.ints(vector.size());
    int next = known;
    for (int row = 0; row < vector.size(); row++) {
      int hash = (int) hashes[row];
      int code = hashes[row] == ValueHash.NULL && vector.get(row).isNull() ? 0 : -1;
      for (int position = table.home(hash);
          code < 0;
          position = (position + 1) & (slots.length - 1)) {
        long slot = slots[position];
        int other = (int) slot;
        if (slot == 0) {
          fresh[next - known] = row;
          code = next++;
          slots[position] = HashSlots.slot(hash, code);
        } else if (HashSlots.hash(slot) == hash
            && (other < known
                ? RowEquality.equal(values, other, vector, row)
                : RowEquality.equal(vector, fresh[other - known], vector, row))) {
          code = other;
        }
      }
      codes[row] = code;
    }
    if (next > known) {
      keep(vector.take(fresh, next - known, scratch));
    }
    return this;
  }

  private void keep(Vector added) {
    if (builder.size() == 0) {
      builder.appendNulls(1);
    }
    builder.append(added);
    values = builder.build();
    // Measuring walks boxed values, so it is done only as they grow by a quarter.
    if (values.size() > measured + measured / 4) {
      measured = values.size();
      valueBytes = Vectors.footprint(values);
    }
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    int[] rows = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      rows[row] = (int) codes[row];
    }
    return values.take(rows, count, scratch);
  }

  /** {@code [1]} and {@code [1, null]} share a code. */
  @Override
  public boolean isExact() {
    return false;
  }

  @Override
  public void clear() {
    table.clear();
    builder = new VectorBuilder();
    values = Constant.NULL.repeat(1);
    valueBytes = 0;
    measured = 0;
  }

  @Override
  public long footprint() {
    return table.footprint() + valueBytes;
  }
}
