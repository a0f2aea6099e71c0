package dev.quiver.formats.parquet;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.value.SwarBytes;
import java.io.IOException;
import java.util.Arrays;

/**
 * Reads Parquet's mixture of run lengths and bit packing, which holds levels and dictionary codes.
 */
final class HybridDecoder {
  private static final int GROUP = 8;

  private final PageBytes page;
  private final int width;

  /** How many values of the current run are unread. */
  private int left;

  private boolean packed;
  private int repeated;

  /** In a packed run, the position of the next value. */
  private long bit;

  HybridDecoder(PageBytes page, int width) throws IOException {
    if (width > Integer.SIZE) {
      throw new IOException("a page has codes of " + width + " bits");
    }
    this.page = page;
    this.width = width;
  }

  /**
   * Levels in the first, deprecated encoding: one packed run with no header, highest bits first.
   */
  static HybridDecoder ofBitPacked(PageBytes page, int width, int count) throws IOException {
    int length = (int) Math.ceilDiv((long) count * width, 8);
    int start = page.take(length);
    byte[] swapped = new byte[length + BufferPool.PADDING];
    for (long bit = 0; bit < (long) count * width; bit++) {
      long target = bit - bit % width + (width - 1 - bit % width);
      int value = (page.bytes()[start + (int) (bit >>> 3)] >>> (7 - (bit & 7))) & 1;
      swapped[(int) (target >>> 3)] |= (byte) (value << (target & 7));
    }
    HybridDecoder decoder = new HybridDecoder(new PageBytes(swapped, length, length), width);
    decoder.packed = true;
    decoder.left = count;
    return decoder;
  }

  /** Fails unless so many more values are there, without reading them. */
  void require(int count) throws IOException {
    HybridDecoder ahead =
        new HybridDecoder(
            new PageBytes(page.bytes(), page.take(0), page.take(0) + page.remaining()), width);
    ahead.skip(count - left);
  }

  /** Whether the next values are one run of this value, which is then passed over. */
  boolean skipRun(int value, int count) throws IOException {
    if (left == 0 && count > 0) {
      startRun();
    }
    boolean all = !packed && repeated == value && left >= count;
    left -= all ? count : 0;
    return all;
  }

  void skip(int count) throws IOException {
    for (int rest = count; rest > 0; ) {
      if (left == 0) {
        startRun();
      }
      int taken = Math.min(rest, left);
      bit += (long) taken * width;
      left -= taken;
      rest -= taken;
    }
  }

  void read(int[] values, int from, int count) throws IOException {
    for (int at = from, end = from + count; at < end; ) {
      if (left == 0) {
        startRun();
      }
      int taken = Math.min(end - at, left);
      if (packed) {
        unpack(values, at, at + taken);
      } else {
        Arrays.fill(values, at, at + taken, repeated);
      }
      left -= taken;
      at += taken;
    }
  }

  private void startRun() throws IOException {
    long header = page.varint();
    long length = header >>> 1;
    packed = (header & 1) != 0;
    if (length == 0 || length > Integer.MAX_VALUE / (packed ? GROUP : 1)) {
      throw new IOException("a page has a run of " + length + " values");
    }
    if (packed) {
      // Some writers leave off the padding of the last group.
      int bytes = (int) Math.min(length * width, page.remaining());
      left = (int) (width == 0 ? length * GROUP : Math.min(length * GROUP, 8L * bytes / width));
      bit = 8L * page.take(bytes);
    } else {
      int bytes = (width + 7) / 8;
      left = (int) length;
      repeated = (int) (SwarBytes.at(page.bytes(), page.take(bytes)) & ((1L << (8 * bytes)) - 1));
    }
  }

  private void unpack(int[] values, int from, int end) {
    int at = from;
    if (width <= 2 * GROUP) {
      int aligned = Math.min(end, from + left % GROUP);
      unpackEach(values, at, aligned);
      int groups = (bit & 7) == 0 ? (end - aligned) / GROUP : 0;
      unpackGroups(page.bytes(), (int) (bit >>> 3), width, values, aligned, groups);
      bit += (long) groups * GROUP * width;
      at = aligned + groups * GROUP;
    }
    unpackEach(values, at, end);
  }

  private void unpackEach(int[] values, int from, int end) {
    byte[] bytes = page.bytes();
    long mask = (1L << width) - 1;
    long position = bit;
    for (int at = from; at < end; at++, position += width) {
      values[at] = (int) ((SwarBytes.at(bytes, (int) (position >>> 3)) >>> (position & 7)) & mask);
    }
    bit = position;
  }

  /** Eight values of up to 16 bits start at a whole byte, and each four of them fit one load. */
  private static void unpackGroups(
      byte[] bytes, int start, int width, int[] values, int from, int groups) {
    int mask = (1 << width) - 1;
    for (int group = 0; group < groups; group++) {
      int position = start + group * width;
      int at = from + group * GROUP;
      long low = SwarBytes.at(bytes, position);
      long high = SwarBytes.at(bytes, position + (width >>> 1)) >>> (4 * (width & 1));
      values[at] = (int) low & mask;
      values[at + 1] = (int) (low >>> width) & mask;
      values[at + 2] = (int) (low >>> (2 * width)) & mask;
      values[at + 3] = (int) (low >>> (3 * width)) & mask;
      values[at + 4] = (int) high & mask;
      values[at + 5] = (int) (high >>> width) & mask;
      values[at + 6] = (int) (high >>> (2 * width)) & mask;
      values[at + 7] = (int) (high >>> (3 * width)) & mask;
    }
  }
}
