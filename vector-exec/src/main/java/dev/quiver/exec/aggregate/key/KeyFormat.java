package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedKeyPacking;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the codes of each key column lie within the words of a packed key. */
public final class KeyFormat {
  private final List<KeyCodec> codecs;
  private final int[] words;
  private final int[] shifts;
  private final int wordCount;
  private final int bits;
  private final boolean stateless;

  KeyFormat(List<KeyCodec> codecs) {
    this.codecs = codecs;
    words = new int[codecs.size()];
    shifts = new int[codecs.size()];
    int word = 0;
    int used = 0;
    for (int column = 0; column < codecs.size(); column++) {
      int width = codecs.get(column).bits();
      if (used + width > Long.SIZE) {
        word++;
        used = 0;
      }
      words[column] = word;
      shifts[column] = used;
      used += width;
    }
    wordCount = word + 1;
    stateless =
        codecs.stream()
            .allMatch(codec -> codec.encodings().stream().allMatch(KeyEncoding::isStateless));
    bits = word * Long.SIZE + used;
  }

  public int wordCount() {
    return wordCount;
  }

  /** Whether words mean the same to every thread, with no table behind them. */
  public boolean isStateless() {
    return stateless;
  }

  public boolean packsAs(KeyFormat other) {
    return codecs.equals(other.codecs);
  }

  int bits() {
    return bits;
  }

  List<KeyCodec> codecs() {
    return codecs;
  }

  int word(int column) {
    return words[column];
  }

  /** Whether every code of the older format means the same in this one. */
  boolean keepsCodesOf(KeyFormat older) {
    for (int column = 0; column < codecs.size(); column++) {
      if (!codecs.get(column).keepsCodesOf(older.codecs.get(column))) {
        return false;
      }
    }
    return true;
  }

  /** Moves the codes of an older format, which this one keeps, to their places here. */
  long[][] move(KeyFormat older, long[][] packed, int count, Scratch scratch) {
    if (Arrays.equals(words, older.words) && Arrays.equals(shifts, older.shifts)) {
      return packed;
    }
    long[][] codes = new long[codecs.size()][];
    Arrays.setAll(
        codes, column -> older.codes(column, packed[older.words[column]], count, scratch));
    return pack(codes, count);
  }

  /** Joins the columns' codes, and reuses their memory. */
  long[][] pack(long[][] codes, int count) {
    long[][] packed = new long[wordCount][];
    for (int column = 0; column < codes.length; column++) {
      if (column == 0 || words[column] != words[column - 1]) {
        packed[words[column]] = codes[column];
      } else {
        insert(codes[column], shifts[column], count, packed[words[column]]);
      }
    }
    return packed;
  }

  /**
   * What packs each word in one pass, if the columns' first encodings can tell the values' codes.
   */
  FusedKeyPacking @Nullable [] packings(Vector[] columns, Scratch scratch) {
    FusedKeyPacking[] packings = new FusedKeyPacking[wordCount];
    Arrays.setAll(packings, _ -> new FusedKeyPacking());
    for (int column = 0; column < words.length; column++) {
      List<KeyEncoding> encodings = codecs.get(column).encodings();
      if (encodings.isEmpty()
          || !encodings
              .getFirst()
              .fuse(columns[column], packings[words[column]], shifts[column], scratch)) {
        return null;
      }
    }
    return packings;
  }

  private static void insert(long[] codes, int shift, int count, long[] packed) {
    for (int row = 0; row < count; row++) {
      packed[row] |= codes[row] << shift;
    }
  }

  /** One column's values, from the word that holds it. */
  Vector unpack(int column, long[] packed, int count, Scratch scratch) {
    return codecs.get(column).decode(codes(column, packed, count, scratch), count, scratch);
  }

  private long[] codes(int column, long[] packed, int count, Scratch scratch) {
    long[] codes = scratch.longs(count);
    int shift = shifts[column];
    long mask = codecs.get(column).isWholeWord() ? -1 : (1L << codecs.get(column).bits()) - 1;
    for (int row = 0; row < count; row++) {
      codes[row] = (packed[row] >>> shift) & mask;
    }
    return codes;
  }

  Vector[] unpack(long[][] packed, int count, Scratch scratch) {
    Vector[] columns = new Vector[codecs.size()];
    Arrays.setAll(columns, column -> unpack(column, packed[words[column]], count, scratch));
    return columns;
  }
}
