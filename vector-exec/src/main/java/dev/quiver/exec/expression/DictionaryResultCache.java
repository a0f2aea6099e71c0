package dev.quiver.exec.expression;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.PackedColumnFilters;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.kernel.function.ValueSet;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A node's value for each entry of a dictionary. Entries are computed whether or not a row holds
 * them, and so in silence: one that would warn or fail is only marked, for the rows that hold it to
 * compute for themselves.
 */
final class DictionaryResultCache {
  /** Past this many runs of codes, a lookup is faster than a comparison for each run. */
  private static final int MOST_RUNS = 3;

  /**
   * The entries that a test passes.
   *
   * @param runs the first and last code of each run that is unlike null, if they are few
   */
  private record Truths(boolean ofNull, int @Nullable [] runs) {}

  private interface Between {
    void mark(int least, int greatest, long[] mask);
  }

  /** The distinct results, and the code among them of each entry. */
  private record Recoding(Dictionary dictionary, int[] codes) {}

  private final Vector results;
  private final byte @Nullable [] complaints;

  // Made on first need. Threads may each make their own truths, but must agree on one dictionary.
  private volatile @Nullable Truths truths;
  private volatile byte @Nullable [] table;
  private volatile @Nullable Recoding recoding;

  DictionaryResultCache(Vector results, byte @Nullable [] complaints) {
    this.results = results;
    this.complaints = complaints;
  }

  /** Whether no entry warns or fails. */
  boolean isComplete() {
    return complaints == null;
  }

  long @Nullable [] complaining(DictionaryVector coded, Scratch scratch) {
    return complaints == null
        ? null
        : Masks.lookUp(coded.codes(), coded.size(), complaints, scratch);
  }

  /** Strings come as codes of a dictionary without repeats, so that grouping can work on them. */
  Vector results(DictionaryVector coded, Scratch scratch) {
    if (!(results instanceof StringVector)) {
      return results.take(coded.codes(), coded.size(), scratch);
    }
    Recoding known = recoding;
    known = known == null ? recode(coded.dictionary().isShortLived()) : known;
    return new DictionaryVector(
        known.dictionary(),
        Gather.ints(known.codes(), coded.codes(), coded.size(), scratch),
        coded.size());
  }

  private synchronized Recoding recode(boolean shortLived) {
    Recoding known = recoding;
    if (known == null) {
      int size = results.size();
      int[] codes = new ValueSet(results).find(results, Scratch.HEAP);
      int[] firsts = new int[size];
      int count = 0;
      for (int entry = 0; entry < size; entry++) {
        if (((StringVector) results).isNull(entry)) {
          codes[entry] = 0;
        } else if (codes[entry] == entry) {
          firsts[count++] = entry;
          codes[entry] = count;
        } else {
          codes[entry] = codes[codes[entry]];
        }
      }
      VectorBuilder entries = new VectorBuilder(count + 1);
      entries.appendNulls(1);
      entries.append(results.take(firsts, count, Scratch.HEAP));
      known =
          new Recoding(
              shortLived
                  ? Dictionary.shortLived(entries.build())
                  : new Dictionary(entries.build(), true),
              codes);
      recoding = known;
    }
    return known;
  }

  long[] test(DictionaryVector coded, Scratch scratch) {
    int size = coded.size();
    long[] mask =
        testRuns(
            size,
            (least, greatest, marks) ->
                LoopDispatch.forSize(size).between(coded.codes(), 0, size, least, greatest, marks),
            scratch);
    return mask == null ? Masks.lookUp(coded.codes(), size, table(), scratch) : mask;
  }

  /** Tests a stored buffer, whose numbers are the codes less a base. */
  long[] test(MemorySegment data, int width, int base, int size, Scratch scratch) {
    long[] mask =
        testRuns(
            size,
            (least, greatest, marks) ->
                PackedColumnFilters.between(
                    LoopDispatch.forSize(size),
                    data,
                    width,
                    size,
                    (long) least - base,
                    (long) greatest - base,
                    marks),
            scratch);
    if (mask == null) {
      mask = scratch.longs(Bits.words(size));
      PackedColumnFilters.lookUp(data, width, base, size, table(), mask);
    }
    return mask;
  }

  private long @Nullable [] testRuns(int size, Between between, Scratch scratch) {
    Truths known = truths();
    int[] runs = known.runs();
    if (runs == null) {
      return null;
    }
    long[] mask = Masks.all(known.ofNull(), size, scratch);
    long[] marks = scratch.longs(Bits.words(size));
    for (int run = 0; run < runs.length; run += 2) {
      between.mark(runs[run], runs[run + 1], marks);
      for (int word = 0; word < Bits.words(size); word++) {
        mask[word] ^= marks[word];
      }
    }
    return mask;
  }

  private Truths truths() {
    Truths known = truths;
    if (known == null) {
      BitSet passing = BitSet.valueOf(BooleanCasts.of(results, Scratch.HEAP));
      passing.clear(results.size(), Math.max(results.size(), passing.length()));
      known = new Truths(passing.get(0), runs(passing));
      truths = known;
    }
    return known;
  }

  private int @Nullable [] runs(BitSet passing) {
    BitSet unlike = (BitSet) passing.clone();
    if (passing.get(0)) {
      unlike.flip(0, results.size());
    }
    int[] runs = new int[2 * MOST_RUNS];
    int count = 0;
    for (int first = unlike.nextSetBit(0);
        first >= 0;
        first = unlike.nextSetBit(runs[count - 1] + 1)) {
      if (count == runs.length) {
        return null;
      }
      runs[count++] = first;
      runs[count++] = unlike.nextClearBit(first) - 1;
    }
    return Arrays.copyOf(runs, count);
  }

  /** A one for each entry that passes, and a zero for each other. */
  private byte[] table() {
    byte[] known = table;
    if (known == null) {
      long[] mask = BooleanCasts.of(results, Scratch.HEAP);
      known = new byte[results.size()];
      for (int entry = 0; entry < known.length; entry++) {
        known[entry] = (byte) ((mask[entry >>> 6] >>> entry) & 1);
      }
      table = known;
    }
    return known;
  }
}
