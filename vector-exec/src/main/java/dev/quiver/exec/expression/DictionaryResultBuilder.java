package dev.quiver.exec.expression;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.function.StringCasts;
import dev.quiver.exec.kernel.function.VariantSplit;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.FunctionContext;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Computes a {@link DictionaryResultCache} in pieces, on all the threads that have come to need it.
 */
final class DictionaryResultBuilder {
  private static final int CHUNK = 2048;
  private static final int PIECE = 8 * CHUNK;

  /** After so many failed tries, what fails is no longer narrowed down to single entries. */
  private static final int FAILURE_LIMIT = 256;

  /** The table may take this fraction of the query's memory. */
  private static final int MEMORY_SHARE = 16;

  private final Dictionary dictionary;
  private final PhysicalExpression input;
  private final PhysicalExpression body;
  private final MemoryBudget memory;
  private final @Nullable Vector[] pieces;
  private final AtomicInteger next = new AtomicInteger();
  private final CountDownLatch unfinished;
  private final AtomicInteger failures = new AtomicInteger();
  private final AtomicLong bytes = new AtomicLong();
  private volatile boolean abandoned;
  private byte @Nullable [] complaints;
  private @Nullable DictionaryResultCache table;

  DictionaryResultBuilder(
      Dictionary dictionary,
      PhysicalExpression input,
      PhysicalExpression body,
      MemoryBudget memory) {
    this.dictionary = dictionary;
    this.input = input;
    this.body = body;
    this.memory = memory;
    pieces = new Vector[Math.ceilDiv(dictionary.size(), PIECE)];
    unfinished = new CountDownLatch(pieces.length);
  }

  /**
   * Computes pieces until none is left, and gives the table; null if it would take too much memory.
   */
  @Nullable DictionaryResultCache help(EvaluationFrame frame) {
    for (int piece = next.getAndIncrement();
        piece < pieces.length;
        piece = next.getAndIncrement()) {
      try {
        pieces[piece] = abandoned ? null : compute(piece * PIECE, frame);
      } finally {
        if (pieces[piece] == null) {
          abandoned = true;
        }
        unfinished.countDown();
      }
    }
    try {
      unfinished.await();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return null;
    }
    return finish();
  }

  private synchronized @Nullable DictionaryResultCache finish() {
    if (table == null && !abandoned) {
      VectorBuilder all = new VectorBuilder(dictionary.size());
      Arrays.stream(pieces).forEach(piece -> all.append(requireNonNull(piece)));
      abandoned = !dictionary.isShortLived() && !memory.tryReserve(bytes.get());
      table = abandoned ? null : new DictionaryResultCache(all.build(), complaints);
    }
    Arrays.fill(pieces, null);
    return table;
  }

  private @Nullable Vector compute(int start, EvaluationFrame frame) {
    int end = Math.min(dictionary.size(), start + PIECE);
    Scratch scratch = frame.scratch();
    FunctionContext silent = new SilentContext(frame.context());
    VectorBuilder results = new VectorBuilder(end - start);
    // Null, the first entry, is the likeliest to warn or fail, and goes alone.
    for (int first = start, step = start == 0 ? 1 : CHUNK; first < end; ) {
      frame.context().checkCancelled();
      int count = Math.min(step, end - first);
      int mark = scratch.mark();
      try {
        Vector entries = dictionary.entries().slice(first, count, scratch);
        Vector values = frame.over(input, VariantSplit.read(entries, scratch), silent).value(body);
        long size =
            values instanceof StringVector strings && !(values instanceof TemporalVector)
                ? 8L * count + StringCasts.length(strings)
                : Vectors.footprint(values);
        if (bytes.addAndGet(size) > memory.limit() / MEMORY_SHARE) {
          return null;
        }
        results.append(
            values instanceof DictionaryVector ? Vectors.flatten(values, scratch) : values);
      } catch (AqlException _) {
        if (count > 1 && failures.incrementAndGet() < FAILURE_LIMIT) {
          step = count / 2;
          continue;
        }
        complain(first, count);
        results.appendNulls(count);
      } finally {
        scratch.release(mark);
      }
      first += count;
      step = CHUNK;
    }
    return results.build();
  }

  private synchronized void complain(int first, int count) {
    complaints = complaints == null ? new byte[dictionary.size()] : complaints;
    Arrays.fill(complaints, first, first + count, (byte) 1);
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
