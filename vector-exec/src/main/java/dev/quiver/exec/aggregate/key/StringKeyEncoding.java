package dev.quiver.exec.aggregate.key;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.HashSlots;
import dev.quiver.exec.hash.RowHashes;
import java.util.Arrays;

/** Strings, numbered as they come. */
final class StringKeyEncoding implements KeyEncoding {

  private final HashSlots table = new HashSlots();
  private byte[] text = new byte[64];

  /** Where the string of each code ends, and that of the next begins. */
  private int[] ends = new int[16];

  private int size;

  @Override
  public Kind kind() {
    return Kind.STRING;
  }

  @Override
  public int bits() {
    return KeyEncoding.bitsFor(size);
  }

  @Override
  public KeyEncoding encode(Vector values, long[] codes, Scratch scratch) {
    StringVector strings = (StringVector) values;
    int count = strings.size();
    long[] hashes = RowHashes.of(strings, scratch);
    table.prepare(size, hashes, count);
    if (size + count >= ends.length) {
      ends = Arrays.copyOf(ends, Math.max(size + count + 1, 2 * ends.length));
    }
    findCandidates(hashes, count, codes);
    confirm(strings, hashes, codes);
    return this;
  }

  /**
   * Apart from the comparing, so that a mispredicted collision does not discard its cache misses.
   */
  private void findCandidates(long[] hashes, int count, long[] codes) {
    for (int row = 0; row < count; row++) {
      int hash = (int) hashes[row];
      codes[row] = (int) table.slots()[table.seek(table.home(hash), hash)];
    }
  }

  private void confirm(StringVector strings, long[] hashes, long[] codes) {
    for (int row = 0; row < strings.size(); row++) {
      int start = strings.starts()[row];
      int end = strings.ends()[row];
      if (strings.isNull(row)) {
        codes[row] = 0;
      } else if (codes[row] == 0
          || !matches((int) codes[row], strings.bytes(), start, end - start)) {
        codes[row] = code(strings.bytes(), start, end, (int) hashes[row]);
      }
    }
  }

  private int code(byte[] bytes, int start, int end, int hash) {
    long[] slots = table.slots();
    for (int position = table.home(hash); ; position = (position + 1) & (slots.length - 1)) {
      long slot = slots[position];
      if (slot == 0) {
        append(bytes, start, end - start);
        slots[position] = HashSlots.slot(hash, size);
        return size;
      }
      int code = (int) slot;
      if (HashSlots.hash(slot) == hash && matches(code, bytes, start, end - start)) {
        return code;
      }
    }
  }

  /** Keys are mostly short, and for those the JDK's comparison costs more to call than to run. */
  private boolean matches(int code, byte[] bytes, int start, int length) {
    int own = ends[code - 1];
    if (ends[code] - own != length) {
      return false;
    }
    if (length < Long.BYTES || length > 3 * Long.BYTES) {
      return Arrays.equals(text, own, own + length, bytes, start, start + length);
    }
    int last = length - Long.BYTES;
    return (difference(own, bytes, start)
            | difference(own + last / 2, bytes, start + last / 2)
            | difference(own + last, bytes, start + last))
        == 0;
  }

  private long difference(int own, byte[] bytes, int other) {
    return SwarBytes.at(text, own) ^ SwarBytes.at(bytes, other);
  }

  private void append(byte[] bytes, int start, int length) {
    int used = ends[size];
    if (length > text.length - used) {
      int limit = Integer.MAX_VALUE - 64;
      if (length > limit - used) {
        throw new AqlException(
            ErrorCode.RESOURCE_LIMIT, "the keys of a grouping hold more than 2 GB of text");
      }
      text = Arrays.copyOf(text, Math.clamp(2L * text.length, used + length, limit));
    }
    System.arraycopy(bytes, start, text, used, length);
    ends[++size] = used + length;
  }

  @Override
  public Vector decode(long[] codes, int count, Scratch scratch) {
    int[] rowStarts = Gather.ints(ends, KeyCodeLoops.toIds(codes, count, scratch), count, scratch);
    int[] rowEnds = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      rowEnds[row] = ends[(int) codes[row]];
    }
    return new StringVector(
        text, rowStarts, rowEnds, KeyCodeLoops.validity(codes, count, scratch), count);
  }

  @Override
  public void clear() {
    table.clear();
    size = 0;
  }

  @Override
  public long footprint() {
    return table.footprint() + text.length + 4L * ends.length;
  }
}
