package dev.quiver.store.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.store.block.RawMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Strings that are not dictionary coded: stored, or computed from the slot. */
sealed interface PlainStrings extends PartData
    permits PlainStrings.Plain,
        CompressedText,
        PlainStrings.Counting,
        PlainStrings.Prefixed,
        PlainStrings.RevisionStrings {
  /** Copies may write this far past a string's end. */
  int SLACK = 8;

  /** The string's length in bytes, or more. */
  int room(int slot);

  /** Writes the string at a place, and gives its end. */
  int copy(int slot, byte[] target, int at);

  default String get(int slot) {
    byte[] bytes = new byte[room(slot) + SLACK];
    return new String(bytes, 0, copy(slot, bytes, 0), UTF_8);
  }

  /** Strings end to end. */
  record Plain(LinearOffsets offsets, long address) implements PlainStrings {
    static final VarHandle WORDS =
        MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    @Override
    public int room(int slot) {
      return offsets.get(slot + 1) - offsets.get(slot);
    }

    @Override
    public int copy(int slot, byte[] target, int at) {
      int start = offsets.get(slot);
      return copy(address + start, offsets.get(slot + 1) - start, target, at);
    }

    static int copy(long source, int length, byte[] target, int at) {
      if (length > 64) {
        RawMemory.copy(source, target, at, length);
      } else {
        for (int done = 0; done < length; done += Long.BYTES) {
          WORDS.set(target, at + done, RawMemory.getLong(source + done));
        }
      }
      return at + length;
    }

    byte[] bytes(int slot) {
      byte[] bytes = new byte[room(slot)];
      RawMemory.copy(address + offsets.get(slot), bytes, 0, bytes.length);
      return bytes;
    }

    boolean matches(int slot, byte[] bytes, int start, int end) {
      long stored = address + offsets.get(slot) - start;
      boolean same = room(slot) == end - start;
      int index = start;
      for (; same && index + Long.BYTES <= end; index += Long.BYTES) {
        same = RawMemory.getLong(stored + index) == (long) WORDS.get(bytes, index);
      }
      for (; same && index < end; index++) {
        same = (byte) RawMemory.unsignedByte(stored + index) == bytes[index];
      }
      return same;
    }
  }

  /** Keys that count up. */
  record Counting(long first) implements PlainStrings {
    @Override
    public int room(int slot) {
      int digits = 1;
      for (long limit = 10; digits < 19 && first + slot >= limit; limit *= 10) {
        digits++;
      }
      return digits;
    }

    @Override
    public int copy(int slot, byte[] target, int at) {
      int end = at + room(slot);
      long rest = first + slot;
      for (int index = end - 1; index >= at; index--, rest /= 10) {
        target[index] = (byte) ('0' + rest % 10);
      }
      return end;
    }
  }

  /** Ids: the collection's name and a slash before each key. */
  record Prefixed(byte[] prefix, PlainStrings keys) implements PlainStrings {
    @Override
    public int room(int slot) {
      return prefix.length + keys.room(slot);
    }

    @Override
    public int copy(int slot, byte[] target, int at) {
      System.arraycopy(prefix, 0, target, at, prefix.length);
      return keys.copy(slot, target, at + prefix.length);
    }
  }

  /** Revisions, spelt from their numbers. */
  record RevisionStrings(FrameOfReferenceIntegers numbers) implements PlainStrings {
    @Override
    public int room(int slot) {
      return Revisions.LENGTH;
    }

    @Override
    public int copy(int slot, byte[] target, int at) {
      return Revisions.write(numbers.get(slot), target, at);
    }
  }
}
