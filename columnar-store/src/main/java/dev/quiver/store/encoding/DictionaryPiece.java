package dev.quiver.store.encoding;

import dev.quiver.core.vector.StringVector;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;

/** Consecutive entries of a dictionary, as two buffers of a file: an index and a body. */
public sealed interface DictionaryPiece permits DictionaryPiece.Plain, CompressedDictionaryPiece {
  MemorySegment index();

  MemorySegment body();

  int count();

  /** The bytes of all entries. */
  int length();

  byte[] get(int entry);

  /** Writes the text from a position on, and where each entry ends, from a number on. */
  void read(byte[] text, int at, int[] ends, int first);

  /** The piece that a file has in these buffers. */
  static DictionaryPiece of(MemorySegment index, MemorySegment body) {
    return index.getAtIndex(ValueLayout.JAVA_INT, 0) < 0
        ? new CompressedDictionaryPiece(index, body)
        : new Plain(index, body);
  }

  /** The entries from {@code first} on, which lie end to end; compressed, if there is much text. */
  static List<DictionaryPiece> of(StringVector entries, int first) {
    int start = entries.starts()[first];
    int length = entries.ends()[entries.size() - 1] - start;
    if (length >= CompressedDictionaryPiece.LEAST_BYTES) {
      List<DictionaryPiece> pieces = CompressedDictionaryPiece.compress(entries, first);
      if (3 * pieces.stream().mapToLong(piece -> piece.body().byteSize()).sum() <= 2L * length) {
        return pieces;
      }
    }
    int[] ends = new int[entries.size() - first];
    Arrays.setAll(ends, index -> entries.ends()[first + index] - start);
    return List.of(
        new Plain(
            MemorySegment.ofArray(ends),
            MemorySegment.ofArray(entries.bytes()).asSlice(start, length)));
  }

  /** The index has each entry's end within the body. */
  record Plain(MemorySegment index, MemorySegment body) implements DictionaryPiece {
    @Override
    public int count() {
      return (int) (index.byteSize() / Integer.BYTES);
    }

    @Override
    public int length() {
      return (int) body.byteSize();
    }

    @Override
    public byte[] get(int entry) {
      int start = entry == 0 ? 0 : index.getAtIndex(ValueLayout.JAVA_INT, entry - 1L);
      return body.asSlice(start, index.getAtIndex(ValueLayout.JAVA_INT, entry) - (long) start)
          .toArray(ValueLayout.JAVA_BYTE);
    }

    @Override
    public void read(byte[] text, int at, int[] ends, int first) {
      MemorySegment.copy(body, ValueLayout.JAVA_BYTE, 0, text, at, length());
      MemorySegment.copy(index, ValueLayout.JAVA_INT, 0, ends, first, count());
      for (int entry = first; entry < first + count(); entry++) {
        ends[entry] += at;
      }
    }
  }
}
