package dev.quiver.store.encoding;

import dev.quiver.store.block.ByteWriter;
import dev.quiver.store.block.RawMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Compresses strings one by one, so that each can still be read alone: a byte stands for one of 255
 * symbols of up to eight bytes, or says that the next byte is itself. The method is FSST, of Boncz,
 * Neumann and Leis.
 */
public final class FsstSymbolTable {
  public static final int ESCAPE = 255;

  /** In the stored table, the symbols' lengths follow their eight bytes each. */
  public static final int LENGTHS_OFFSET = 256 * Long.BYTES;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Up to this many bytes, room for the worst case is cheaper than finding the length. */
  private static final int SHORT = 64;

  private static final int ROUNDS = 6;
  private static final int SAMPLE_BYTES = 24 << 10;
  private static final int SAMPLE_PIECE = 512;
  private static final int SLOT_BITS = 12;

  /** While training, the codes from 256 on stand for single bytes. */
  private static final int CODES = 512;

  private record Symbol(long bytes, int length) {}

  private final long[] symbols = new long[CODES];
  private final byte[] lengths = new byte[CODES];

  /** By the hash of three bytes, the one symbol that starts with them; else the escape. */
  private final byte[] longCodes = new byte[1 << SLOT_BITS];

  /** By two bytes, the code for both, or else for the first. */
  private final char[] pairCodes = new char[1 << 16];

  private final char[] singleCodes = new char[256];

  private FsstSymbolTable(List<Symbol> best) {
    Arrays.fill(longCodes, (byte) ESCAPE);
    lengths[ESCAPE] = Byte.MAX_VALUE;
    for (int value = 0; value < 256; value++) {
      singleCodes[value] = (char) (256 + value);
      symbols[256 + value] = value;
      lengths[256 + value] = 1;
    }
    int count = 0;
    for (Symbol symbol : best) {
      if (count == ESCAPE) {
        break;
      }
      if (symbol.length() > 2 && longCodes[slot(symbol.bytes())] != (byte) ESCAPE) {
        continue;
      }
      symbols[count] = symbol.bytes();
      lengths[count] = (byte) symbol.length();
      if (symbol.length() > 2) {
        longCodes[slot(symbol.bytes())] = (byte) count;
      }
      if (symbol.length() == 1) {
        singleCodes[(int) symbol.bytes()] = (char) count;
      }
      count++;
    }
    for (int second = 0; second < 256; second++) {
      System.arraycopy(singleCodes, 0, pairCodes, second << 8, 256);
    }
    for (int code = 0; code < count; code++) {
      if (lengths[code] == 2) {
        pairCodes[(int) symbols[code]] = (char) code;
      }
    }
  }

  /** Learns from a sample: each round keeps the symbols and joined neighbours that covered most. */
  static FsstSymbolTable train(ByteWriter text, TypedValues ends) {
    text.ensure(Long.BYTES);
    FsstSymbolTable table = new FsstSymbolTable(List.of());
    SplittableRandom random = new SplittableRandom(text.size());
    for (int round = 1; round <= ROUNDS; round++) {
      int[] singles = new int[CODES];
      char[] pairs = new char[CODES * CODES];
      for (int sampled = 0; sampled < SAMPLE_BYTES; ) {
        int index = random.nextInt(ends.count);
        int start = ends.start(index);
        int length = Math.min(SAMPLE_PIECE, ends.start(index + 1) - start);
        table.count(text.bytes(), start, start + length, singles, pairs);
        sampled += length + 1;
      }
      table = new FsstSymbolTable(table.best(singles, pairs, round < ROUNDS));
    }
    return table;
  }

  private void count(byte[] bytes, int start, int end, int[] singles, char[] pairs) {
    for (int at = start, previous = -1; at < end; ) {
      int code = find((long) WORDS.get(bytes, at), end - at);
      singles[code]++;
      if (lengths[code] > 1) {
        singles[singleCodes[bytes[at] & 0xFF]]++;
      }
      if (previous >= 0) {
        pairs[previous * CODES + code]++;
      }
      previous = code;
      at += lengths[code];
    }
  }

  private List<Symbol> best(int[] singles, char[] pairs, boolean join) {
    Map<Symbol, Integer> gains = new HashMap<>();
    for (int first = 0; first < CODES; first++) {
      int length = lengths[first];
      if (singles[first] == 0) {
        continue;
      }
      // A byte without a symbol costs two, so single bytes are favoured.
      gains.merge(
          new Symbol(symbols[first], length),
          singles[first] * (length == 1 ? 8 : length),
          Integer::sum);
      for (int second = 0; join && length < Long.BYTES && second < CODES; second++) {
        int count = pairs[first * CODES + second];
        if (count > 2) {
          int joined = Math.min(Long.BYTES, length + lengths[second]);
          gains.merge(
              new Symbol(symbols[first] | (symbols[second] << (8 * length)), joined),
              count * joined,
              Integer::sum);
        }
      }
    }
    return gains.entrySet().stream()
        .sorted(Map.Entry.<Symbol, Integer>comparingByValue().reversed())
        .map(Map.Entry::getKey)
        .toList();
  }

  private static int slot(long word) {
    return (((int) word & 0xFFFFFF) * 0x9E3779B1) >>> (Integer.SIZE - SLOT_BITS);
  }

  /** The code of the longest symbol that the word's first {@code left} bytes start with. */
  private int find(long word, int left) {
    int code = longCodes[slot(word)] & 0xFF;
    int length = lengths[code];
    if (length <= Math.min(left, Long.BYTES)
        && (word ^ symbols[code]) << (Long.SIZE - 8 * length) == 0) {
      return code;
    }
    return left > 1 ? pairCodes[(int) word & 0xFFFF] : singleCodes[(int) word & 0xFF];
  }

  /**
   * Compresses the strings into the target and notes their ends, or gives false if it is too small.
   */
  boolean compress(byte[] bytes, TypedValues ends, byte[] target, TypedValues targetEnds) {
    for (int index = 0, size = 0; index < ends.count; index++) {
      size = compress(bytes, ends.start(index), ends.start(index + 1), target, size);
      if (size < 0) {
        return false;
      }
      targetEnds.add(ends.position(index), size);
    }
    return true;
  }

  /**
   * Compresses one string to a position in the target, and gives its end; -1 if there is no room.
   */
  int compress(byte[] bytes, int start, int end, byte[] target, int from) {
    int size = from;
    for (int at = start; at < end; ) {
      if (size + 2 > target.length) {
        return -1;
      }
      long word =
          at + Long.BYTES <= bytes.length
              ? (long) WORDS.get(bytes, at)
              : (long) WORDS.get(Arrays.copyOfRange(bytes, at, at + Long.BYTES), 0);
      int code = find(word, end - at);
      if (code > ESCAPE) {
        target[size++] = (byte) ESCAPE;
      }
      target[size++] = (byte) code;
      at += lengths[code];
    }
    return size;
  }

  byte[] toBytes() {
    byte[] bytes = new byte[LENGTHS_OFFSET + 256];
    for (int code = 0; code < ESCAPE; code++) {
      WORDS.set(bytes, code * Long.BYTES, symbols[code]);
      bytes[LENGTHS_OFFSET + code] = lengths[code];
    }
    return bytes;
  }

  /**
   * At least the length of what {@code count} bytes of codes stand for, by the stored table at an
   * address.
   */
  public static int room(long table, long source, int count) {
    if (count <= SHORT) {
      return Long.BYTES * count;
    }
    int length = 0;
    for (int index = 0; index < count; index++) {
      int code = RawMemory.unsignedByte(source + index);
      length += code == ESCAPE ? 1 : RawMemory.unsignedByte(table + LENGTHS_OFFSET + code);
      index += code == ESCAPE ? 1 : 0;
    }
    return length;
  }

  /** Writes what {@code count} bytes of codes stand for, and gives its end. */
  public static int expand(long table, long source, int count, byte[] target, int start) {
    int at = start;
    for (int index = 0; index < count; index++) {
      int code = RawMemory.unsignedByte(source + index);
      if (code == ESCAPE) {
        target[at++] = (byte) RawMemory.unsignedByte(source + ++index);
      } else {
        WORDS.set(target, at, RawMemory.getLong(table + 8L * code));
        at += RawMemory.unsignedByte(table + LENGTHS_OFFSET + code);
      }
    }
    return at;
  }
}
