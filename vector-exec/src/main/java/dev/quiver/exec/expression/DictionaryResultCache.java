package dev.quiver.exec.expression;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.PackedColumnFilters;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.kernel.function.StringCasts;
import dev.quiver.exec.kernel.function.ValueSet;
import dev.quiver.exec.kernel.function.VariantSplit;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.FunctionContext;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node's value for each entry of a dictionary. Entries are computed whether or not a row holds
 * them, and so in silence: one that would warn or fail is only marked, for the rows that hold it to
 * compute for themselves.
 */
final class DictionaryResultCache {
  private static final int CHUNK = 2048;

  /** After so many failed tries, what fails is no longer narrowed down to single entries. */
  private static final int FAILURE_LIMIT = 256;

  /** The table may take this fraction of the query's memory. */
  private static final int MEMORY_SHARE = 16;

  /** Past this many runs of codes, a lookup is faster than a comparison for each run. */
  private static final int MOST_RUNS = 3;

  /**
   * The entries that a test passes.
   *
   * @param runs the first and last code of each run that is unlike null, if they are few
   */
  private record Truths(byte[] table, int @Nullable [] runs) {}

  private interface Between {
    void mark(int least, int greatest, long[] mask);
  }

  /** The distinct results, and the code among them of each entry. */
  private record Recoding(Dictionary dictionary, int[] codes) {}

  private final Vector results;
  private final byte @Nullable [] complaints;

  // Made on first need. Threads may each make their own truths, but must agree on one dictionary.
  private volatile @Nullable Truths truths;
  private volatile @Nullable Recoding recoding;

  private DictionaryResultCache(Vector results, byte @Nullable [] complaints) {
    this.results = results;
    this.complaints = complaints;
  }

  /** Gives null if the table would take too much memory. */
  static @Nullable DictionaryResultCache build(
      Dictionary dictionary,
      PhysicalExpression input,
      PhysicalExpression body,
      EvaluationFrame frame,
      MemoryBudget memory) {
    int size = dictionary.size();
    Scratch scratch = frame.scratch();
    FunctionContext silent = new SilentContext(frame.context());
    VectorBuilder results = new VectorBuilder(size);
    byte[] complaints = null;
    int failures = 0;
    long bytes = 0;
    // Null, the first entry, is the likeliest to warn or fail, and goes alone.
    for (int first = 0, step = 1; first < size; ) {
      frame.context().checkCancelled();
      int count = Math.min(step, size - first);
      int mark = scratch.mark();
      try {
        Vector entries =
            dictionary.entries().take(Gather.sequence(first, count, scratch), count, scratch);
        Vector values = frame.over(input, VariantSplit.read(entries, scratch), silent).value(body);
        bytes +=
            values instanceof StringVector strings && !(values instanceof TemporalVector)
                ? 8L * count + StringCasts.length(strings)
                : Vectors.footprint(values);
        if (bytes > memory.limit() / MEMORY_SHARE) {
          return null;
        }
        results.append(
            values instanceof DictionaryVector ? Vectors.flatten(values, scratch) : values);
      } catch (AqlException _) {
        if (count > 1 && ++failures < FAILURE_LIMIT) {
          step = count / 2;
          continue;
        }
        complaints = complaints == null ? new byte[size] : complaints;
        Arrays.fill(complaints, first, first + count, (byte) 1);
        results.appendNulls(count);
      } finally {
        scratch.release(mark);
      }
      first += count;
      step = CHUNK;
    }
    return dictionary.isShortLived() || memory.tryReserve(bytes)
        ? new DictionaryResultCache(results.build(), complaints)
        : null;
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
    return mask == null ? Masks.lookUp(coded.codes(), size, truths().table(), scratch) : mask;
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
      PackedColumnFilters.lookUp(data, width, base, size, truths().table(), mask);
    }
    return mask;
  }

  private long @Nullable [] testRuns(int size, Between between, Scratch scratch) {
    Truths known = truths();
    int[] runs = known.runs();
    if (runs == null) {
      return null;
    }
    long[] mask = Masks.all(known.table()[0] != 0, size, scratch);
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
      long[] mask = BooleanCasts.of(results, Scratch.HEAP);
      byte[] table = new byte[results.size()];
      int[] runs = new int[2 * MOST_RUNS];
      int edges = 0;
      for (int entry = 0; entry < table.length; entry++) {
        table[entry] = (byte) ((mask[entry >>> 6] >>> entry) & 1);
        if (entry > 0 && table[entry] != table[entry - 1] && edges++ < runs.length) {
          runs[edges - 1] = edges % 2 == 1 ? entry : entry - 1;
        }
      }
      if (edges % 2 == 1 && edges++ < runs.length) {
        runs[edges - 1] = table.length - 1;
      }
      known = new Truths(table, edges <= runs.length ? Arrays.copyOf(runs, edges) : null);
      truths = known;
    }
    return known;
  }

  /** Turns warnings into failures, for the table to catch. */
  private record SilentContext(FunctionContext real) implements FunctionContext {
    @Override
    public void warn(ErrorCode code, String message) {
      throw new AqlException(code, message);
    }

    @Override
    public void checkCancelled() {
      real.checkCancelled();
    }

    @Override
    public void checkAllocation(long bytes) {
      real.checkAllocation(bytes);
    }

    @Override
    public DatabaseView database() {
      return real.database();
    }
  }
}
