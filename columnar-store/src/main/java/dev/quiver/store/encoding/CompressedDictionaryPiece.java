package dev.quiver.store.encoding;

import dev.quiver.core.vector.StringVector;
import dev.quiver.store.block.ByteWriter;
import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Entries as what they do not share with the entry before, compressed by an {@link
 * FsstSymbolTable}. After {@code https://a.org/x.html}, the entry {@code https://a.org/yz.html} is
 * a shared start of 14 bytes, a shared end of 5, and the codes for {@code yz}. Each block of
 * entries starts afresh, so that one entry can be read alone. The layout is in docs/storage.md.
 */
record CompressedDictionaryPiece(MemorySegment index, MemorySegment body)
    implements DictionaryPiece {
  /** Less text is not worth training a table for, nor the time that its first query would lose. */
  static final int LEAST_BYTES = 1 << 20;

  /** Threads read pieces side by side. */
  private static final int PIECE_BYTES = 4 << 20;

  private static final int BLOCK_ENTRIES = 128;
  private static final int MOST_SHARED = 255;
  private static final int TRAINING_ENTRIES = 4096;
  private static final int TABLE_BYTES = FsstSymbolTable.LENGTHS_OFFSET + 256;

  /** The index has the negated count, the length, and then two numbers for each block. */
  private static final int HEADER = 2;

  static List<DictionaryPiece> compress(StringVector entries, int first) {
    ByteWriter sample = new ByteWriter();
    TypedValues sampleEnds = new TypedValues();
    for (int entry = first;
        entry < entries.size();
        entry += Math.ceilDiv(entries.size() - first, TRAINING_ENTRIES)) {
      int head = entry == first ? 0 : sharedStart(entries, entry);
      int tail = entry == first ? 0 : sharedEnd(entries, entry, head);
      int start = entries.starts()[entry] + head;
      sample.writeBytes(
          entries.bytes(), start, Math.min(entries.ends()[entry] - tail, start + 1024));
      sampleEnds.add(sampleEnds.count, sample.size());
    }
    FsstSymbolTable table = FsstSymbolTable.train(sample, sampleEnds);
    List<DictionaryPiece> pieces = new ArrayList<>();
    ByteWriter buffer = new ByteWriter();
    for (int from = first, end = first; from < entries.size(); from = end) {
      while (end < entries.size() && entries.starts()[end] - entries.starts()[from] < PIECE_BYTES) {
        end++;
      }
      pieces.add(compress(entries, from, end, table, buffer));
    }
    return pieces;
  }

  private static DictionaryPiece compress(
      StringVector entries, int from, int end, FsstSymbolTable table, ByteWriter body) {
    int[] index = new int[HEADER + 2 * Math.ceilDiv(end - from, BLOCK_ENTRIES)];
    index[0] = from - end;
    index[1] = entries.ends()[end - 1] - entries.starts()[from];
    body.truncate(0);
    body.writeBytes(table.toBytes(), 0, TABLE_BYTES);
    byte[] codes = new byte[0];
    for (int entry = from; entry < end; entry++) {
      boolean fresh = (entry - from) % BLOCK_ENTRIES == 0;
      if (fresh) {
        index[HEADER + 2 * ((entry - from) / BLOCK_ENTRIES)] = body.size();
        index[HEADER + 2 * ((entry - from) / BLOCK_ENTRIES) + 1] =
            entries.starts()[entry] - entries.starts()[from];
      }
      int head = fresh ? 0 : sharedStart(entries, entry);
      int tail = fresh ? 0 : sharedEnd(entries, entry, head);
      int start = entries.starts()[entry] + head;
      int stop = entries.ends()[entry] - tail;
      codes = codes.length < 2 * (stop - start) ? new byte[2 * (stop - start)] : codes;
      int count = table.compress(entries.bytes(), start, stop, codes, 0);
      body.writeByte(head);
      body.writeByte(tail);
      for (int rest = count; rest >= 0; rest -= 255) {
        body.writeByte(Math.min(rest, 255));
      }
      body.writeBytes(codes, 0, count);
    }
    return new CompressedDictionaryPiece(
        MemorySegment.ofArray(index), MemorySegment.ofArray(body.toArray()));
  }

  private static int sharedStart(StringVector entries, int entry) {
    int own = entries.starts()[entry];
    int other = entries.starts()[entry - 1];
    int most = Math.min(MOST_SHARED, Math.min(entries.ends()[entry] - own, own - other));
    int differing =
        Arrays.mismatch(entries.bytes(), own, own + most, entries.bytes(), other, other + most);
    return differing < 0 ? most : differing;
  }

  private static int sharedEnd(StringVector entries, int entry, int head) {
    byte[] bytes = entries.bytes();
    int start = entries.starts()[entry];
    int end = entries.ends()[entry];
    int most =
        Math.min(MOST_SHARED, Math.min(end - start - head, start - entries.starts()[entry - 1]));
    int shared = 0;
    while (shared < most && bytes[end - 1 - shared] == bytes[start - 1 - shared]) {
      shared++;
    }
    return shared;
  }

  private int number(int position) {
    return index.getAtIndex(ValueLayout.JAVA_INT, position);
  }

  @Override
  public int count() {
    return -number(0);
  }

  @Override
  public int length() {
    return number(1);
  }

  @Override
  public byte[] get(int entry) {
    int block = entry / BLOCK_ENTRIES;
    int count = Math.min(BLOCK_ENTRIES, count() - block * BLOCK_ENTRIES);
    int end = (block + 1) * BLOCK_ENTRIES < count() ? number(HEADER + 2 * block + 3) : length();
    byte[] text = new byte[end - number(HEADER + 2 * block + 1)];
    int[] ends = new int[count];
    int own = entry % BLOCK_ENTRIES;
    expand(number(HEADER + 2 * block), own + 1, text, 0, text.length, ends, 0);
    return Arrays.copyOfRange(text, own == 0 ? 0 : ends[own - 1], ends[own]);
  }

  @Override
  public void read(byte[] text, int at, int[] ends, int first) {
    for (int block = 0; block * BLOCK_ENTRIES < count(); block++) {
      expand(
          number(HEADER + 2 * block),
          Math.min(BLOCK_ENTRIES, count() - block * BLOCK_ENTRIES),
          text,
          at + number(HEADER + 2 * block + 1),
          at + length(),
          ends,
          first + block * BLOCK_ENTRIES);
    }
  }

  /**
   * Writes a block's first entries. The body is a mapped buffer, and what lies past the limit is
   * another thread's.
   */
  private void expand(
      int offset, int count, byte[] text, int from, int limit, int[] ends, int first) {
    long source = body.address() + offset;
    for (int entry = 0, previous = from, start = from; entry < count; entry++) {
      int head = RawMemory.unsignedByte(source++);
      int tail = RawMemory.unsignedByte(source++);
      int codes = 0;
      for (int part = 255; part == 255; codes += part) {
        part = RawMemory.unsignedByte(source++);
      }
      System.arraycopy(text, previous, text, start, head);
      int at = start + head;
      if (at + (long) Long.BYTES * codes <= limit) {
        at = FsstSymbolTable.expand(body.address(), source, codes, text, at);
      } else {
        byte[] roomy = new byte[FsstSymbolTable.room(body.address(), source, codes) + Long.BYTES];
        int length = FsstSymbolTable.expand(body.address(), source, codes, roomy, 0);
        System.arraycopy(roomy, 0, text, at, length);
        at += length;
      }
      System.arraycopy(text, start - tail, text, at, tail);
      source += codes;
      previous = start;
      start = at + tail;
      ends[first + entry] = start;
    }
  }
}
