package dev.quiver.formats.input;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.VectorBuilder;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives the dictionaries of one column's row groups a common one, for as long as that stays small.
 * Groupings and joins then work on the same codes throughout, as they do in the store. Safe for
 * many threads.
 */
public final class DictionaryUnifier {
  /** Each row group costs a lookup for each of its entries, and each new entry a copy of all. */
  private static final int MOST_ENTRIES = 1 << 14;

  private static final int MOST_BYTES = 1 << 19;

  private final Map<Value, Integer> codes = new HashMap<>();
  private final VectorBuilder entries = new VectorBuilder();
  private @Nullable Dictionary common;
  private long bytes;
  private volatile boolean tooLarge;

  public DictionaryUnifier() {
    entries.appendNulls(1);
  }

  /** A row group's entries, which must last and hold no null, as codes. */
  public DictionaryVector encode(StringVector strings) {
    DictionaryVector unified =
        tooLarge || strings.size() > MOST_ENTRIES / 2 ? null : unify(strings);
    if (unified != null) {
      return unified;
    }
    int size = strings.size() + 1;
    int[] starts = new int[size];
    int[] ends = new int[size];
    System.arraycopy(strings.starts(), 0, starts, 1, size - 1);
    System.arraycopy(strings.ends(), 0, ends, 1, size - 1);
    long[] validity = Bits.ones(size, Scratch.HEAP);
    Bits.clear(validity, 0);
    return new DictionaryVector(
        Dictionary.shortLived(new StringVector(strings.bytes(), starts, ends, validity, size)),
        Gather.sequence(1, size - 1, Scratch.HEAP),
        size - 1);
  }

  private synchronized @Nullable DictionaryVector unify(StringVector strings) {
    int[] found = new int[strings.size()];
    for (int entry = 0; entry < found.length && !tooLarge; entry++) {
      Integer known = codes.putIfAbsent(strings.get(entry), entries.size());
      found[entry] = known == null ? entries.size() : known;
      if (known == null) {
        entries.append(strings, entry, 1);
        bytes += strings.ends()[entry] - strings.starts()[entry];
        tooLarge = entries.size() > MOST_ENTRIES || bytes > MOST_BYTES;
      }
    }
    if (tooLarge) {
      codes.clear();
      return null;
    }
    if (common == null || common.size() < entries.size()) {
      common = new Dictionary(entries.build(), true);
    }
    return new DictionaryVector(common, found, found.length);
  }
}
