package dev.quiver.exec.sort;

import dev.quiver.core.value.Collation;
import dev.quiver.core.vector.StringVector;

/** One stage of a sort key, as unsigned 64-bit codes whose order is that of the rows. */
interface NormalizedKey {
  /**
   * Writes the codes of some rows. Gives true if rows that tie on them may differ at the next
   * depth.
   *
   * @param depth which part of a long key to encode, from 0
   */
  boolean encode(int[] rows, int from, int to, int depth, long[] codes);

  /** A key that has one code for each row. */
  record Codes(long[] values, long flip) implements NormalizedKey {
    @Override
    public boolean encode(int[] rows, int from, int to, int depth, long[] codes) {
      for (int index = from; index < to; index++) {
        codes[index] = values[rows[index]] ^ flip;
      }
      return false;
    }
  }

  /** Strings, eight bytes at each depth; {@code collated} takes each byte's weight instead. */
  record Bytes(StringVector strings, boolean collated, long flip) implements NormalizedKey {
    @Override
    public boolean encode(int[] rows, int from, int to, int depth, long[] codes) {
      byte[] bytes = strings.bytes();
      boolean longer = false;
      for (int index = from; index < to; index++) {
        int start = strings.starts()[rows[index]];
        long remaining = strings.ends()[rows[index]] - start - 8L * depth;
        long code = 0;
        for (int place = 0; place < Math.min(8, remaining); place++) {
          byte next = bytes[start + 8 * depth + place];
          code |= (long) (collated ? Collation.weight(next) : next & 0xFF) << (56 - 8 * place);
        }
        codes[index] = code ^ flip;
        longer |= remaining > 8;
      }
      return longer;
    }
  }
}
