package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;

/**
 * A set of keys that pack into few bits, as one bit for each key that there could be.
 *
 * <p>Unlike a join's {@code IntegerSet}, it is filled as rows come and is read back as keys of
 * several columns.
 */
public final class KeyBitmap {
  private final int mostBits;
  private final KeyPacker packer;
  private KeyFormat format;
  private long[] present = new long[1];

  /** Makes an empty set that takes keys of up to {@code mostBits}, which is below 31. */
  public KeyBitmap(int columns, int mostBits) {
    this.mostBits = mostBits;
    packer = new KeyPacker(columns);
    format = packer.format();
  }

  /** Gives false, and keeps just the keys that it had, if the rows are too wide for it. */
  public boolean add(Batch rows, Scratch scratch) {
    long[][] words = packer.pack(rows.columns(), rows.size(), scratch);
    while (packer.format() != format) {
      KeyFormat needed = packer.format();
      if (!needed.isStateless() || needed.bits() > mostBits) {
        return false;
      }
      if (!repack(needed, scratch)) {
        words = packer.pack(rows.columns(), rows.size(), scratch);
      }
    }
    set(present, words[0], rows.size());
    return true;
  }

  /** Takes in the other's keys if both pack them alike, and tells whether it did. */
  public boolean addAll(KeyBitmap other) {
    if (!format.packsAs(other.format)) {
      return false;
    }
    for (int word = 0; word < present.length; word++) {
      present[word] |= other.present[word];
    }
    return true;
  }

  /** The number of places, from 0, at which a key may be. */
  public int places() {
    return present.length * Long.SIZE;
  }

  /** The first columns of the keys at a range of places; there may be no rows. */
  public Batch keys(int columnCount, int from, int count, Scratch scratch) {
    long[] words = scratch.longs(count);
    int size = 0;
    for (int place = from, end = from + count; place < end; place = (place | 63) + 1) {
      long bits = present[place >>> 6] >>> place;
      bits &= end - place < Long.SIZE ? (1L << (end - place)) - 1 : -1;
      for (; bits != 0; bits &= bits - 1) {
        words[size++] = (long) place + Long.numberOfTrailingZeros(bits);
      }
    }
    Vector[] columns = new Vector[size == 0 ? 0 : columnCount];
    for (int column = 0; column < columns.length; column++) {
      columns[column] = format.unpack(column, words, size, scratch);
    }
    return new Batch(columns, size);
  }

  public long footprint() {
    return 8L * present.length;
  }

  /** Moves to the packer's format; gives false if that widened again on the way. */
  private boolean repack(KeyFormat needed, Scratch scratch) {
    long[] moved = new long[Bits.words(1 << needed.bits())];
    int stretch = Math.min(places(), 1 << 12);
    for (int from = 0; from < places(); from += stretch) {
      int mark = scratch.mark();
      Batch keys = keys(format.codecs().size(), from, stretch, scratch);
      if (keys.size() > 0) {
        long[] words = packer.pack(keys.columns(), keys.size(), scratch)[0];
        if (packer.format() != needed) {
          return false;
        }
        set(moved, words, keys.size());
      }
      scratch.release(mark);
    }
    present = moved;
    format = needed;
    return true;
  }

  private static void set(long[] bitmap, long[] words, int count) {
    for (int row = 0; row < count; row++) {
      bitmap[(int) (words[row] >>> 6)] |= 1L << words[row];
    }
  }
}
