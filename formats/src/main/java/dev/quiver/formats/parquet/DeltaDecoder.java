package dev.quiver.formats.parquet;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.vector.StringVector;
import java.io.IOException;

/** Decodes the pages of Parquet's three delta encodings. */
final class DeltaDecoder {
  /** A page of text that grows past this is taken for damaged. */
  private static final int LARGEST_TEXT = 1 << 30;

  private DeltaDecoder() {}

  /** Integers as bit-packed differences. Those of 32 bits wrap around at that width. */
  static long[] integers(PageBytes page, int count, boolean narrow) throws IOException {
    long blockSize = page.varint();
    long miniblocks = page.varint();
    if (page.varint() != count
        || miniblocks <= 0
        || blockSize < miniblocks
        || blockSize > Integer.MAX_VALUE
        || blockSize % (8 * miniblocks) != 0) {
      throw new IOException("a page of differences has a damaged header");
    }
    int size = (int) (blockSize / miniblocks);
    long[] values = new long[count];
    long value = page.zigzag();
    values[0] = value;
    for (int row = 1; row < count; ) {
      long least = page.zigzag();
      PageBytes widths = page.part(miniblocks);
      while (widths.remaining() > 0 && row < count) {
        int width = widths.unsignedByte();
        int taken = Math.min(size, count - row);
        if (width > Long.SIZE || (long) taken * width > 8L * page.remaining()) {
          throw new IOException("a page of differences is damaged");
        }
        long bit = 8L * page.take(Math.min(page.remaining(), (long) size / 8 * width));
        for (int end = row + taken; row < end; row++, bit += width) {
          value += least + bits(page.bytes(), bit, width);
          values[row] = value;
        }
      }
    }
    for (int row = 0; narrow && row < count; row++) {
      values[row] = (int) values[row];
    }
    return values;
  }

  private static long bits(byte[] bytes, long bit, int width) {
    int at = (int) (bit >>> 3);
    int shift = (int) bit & 7;
    long word = SwarBytes.at(bytes, at) >>> shift;
    if (shift + width > Long.SIZE) {
      word |= (long) bytes[at + Long.BYTES] << (Long.SIZE - shift);
    }
    return width == Long.SIZE ? word : word & ((1L << width) - 1);
  }

  /** Lengths as differences, and then the strings end to end. */
  static StringVector strings(PageBytes page, int count) throws IOException {
    long[] lengths = integers(page, count, true);
    int[] starts = new int[count];
    int[] ends = new int[count];
    for (int row = 0; row < count; row++) {
      starts[row] = page.take(lengths[row]);
      ends[row] = starts[row] + (int) lengths[row];
    }
    return new StringVector(page.bytes(), starts, ends, null, count);
  }

  /** How many bytes each string shares with the one before it, and then the rest of each. */
  static StringVector prefixedStrings(PageBytes page, int count) throws IOException {
    long[] shared = integers(page, count, true);
    StringVector rests = strings(page, count);
    int[] starts = new int[count];
    int[] ends = new int[count];
    long total = 0;
    for (int row = 0; row < count; row++) {
      starts[row] = (int) total;
      total += shared[row] + rests.ends()[row] - rests.starts()[row];
      ends[row] = (int) total;
      int before = row == 0 ? 0 : ends[row - 1] - starts[row - 1];
      if (shared[row] < 0 || shared[row] > before || total > LARGEST_TEXT) {
        throw new IOException("a page of strings with shared prefixes is damaged");
      }
    }
    byte[] bytes = new byte[(int) total + BufferPool.PADDING];
    for (int row = 0; row < count; row++) {
      int prefix = (int) shared[row];
      System.arraycopy(bytes, starts[Math.max(0, row - 1)], bytes, starts[row], prefix);
      System.arraycopy(
          rests.bytes(),
          rests.starts()[row],
          bytes,
          starts[row] + prefix,
          ends[row] - starts[row] - prefix);
    }
    return new StringVector(bytes, starts, ends, null, count);
  }
}
