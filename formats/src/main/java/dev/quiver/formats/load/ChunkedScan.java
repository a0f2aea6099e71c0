package dev.quiver.formats.load;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.tape.TapeVectors;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * One file's part of a {@link ChunkedPass}, with a chunk for a split.
 *
 * <p>Where a chunk starts is known only once the one before it has been cut, so threads cut in turn
 * and decode at the same time. One that comes early cuts the chunks before its own too, and sets
 * them aside. The number of splits is an estimate: spare ones are empty, and the last takes all
 * chunks that are left.
 */
final class ChunkedScan implements TableScan {
  private static final String CHUNKS = "chunks";

  /** Text seldom shrinks by more when it is compressed. */
  private static final int EXPANSION = 32;

  private static final int MOST_SPLITS = 1 << 20;

  private record Cut(ChunkSequence.Numbered chunk, ChunkedPass.Workspace workspace) {}

  private final ChunkedPass pass;
  private final InputFile file;
  private final ScanRequest request;
  private final int splitCount;
  private final ChunkSequence chunks;
  private final Map<Integer, Long> rowCounts = new ConcurrentHashMap<>();
  private final Map<Integer, Cut> aside = new HashMap<>();

  /** The splits that were closed unread, whose chunks nobody will come for. */
  private final BitSet dropped = new BitSet();

  private int cutCount;
  private boolean ended;
  private @Nullable RuntimeException cutFailure;

  /** How many chunks the counters were told of. */
  private long announced;

  /** A file that {@code expands} has more content than bytes. */
  ChunkedScan(ChunkedPass pass, InputFile file, boolean expands, ScanRequest request) {
    this.pass = pass;
    this.file = file;
    this.request = request;
    long size = file.path().toFile().length();
    long expected = Math.ceilDiv(size * (expands ? EXPANSION : 1), pass.chunkBytes());
    // With a spare split, the last chunk's rows are counted as early as any other's.
    splitCount = (int) Math.min(expected + 1, MOST_SPLITS);
    chunks = pass.chunks(List.of(file));
    announce(Math.ceilDiv(size, pass.chunkBytes()));
  }

  @Override
  public int splitCount() {
    return splitCount;
  }

  @Override
  public long rowCount(int split) {
    return rowCounts.getOrDefault(split, -1L);
  }

  @Override
  public Split open(int split, Runnable checkCancelled) {
    return new ChunkSplit(split, checkCancelled);
  }

  @Override
  public boolean confirm() {
    return pass.confirm();
  }

  @Override
  public void close() {
    synchronized (this) {
      ended = true;
      chunks.close();
      aside.clear();
    }
    pass.close();
  }

  /** The chunk of this number, or null if the file ends before it. */
  private synchronized @Nullable Cut take(int number) {
    while (cutCount <= number && !ended) {
      if (cutFailure != null) {
        throw cutFailure;
      }
      try {
        cut();
      } catch (RuntimeException e) {
        cutFailure = e;
      }
    }
    return aside.remove(number);
  }

  private void cut() {
    ChunkedPass.Workspace workspace = pass.takeWorkspace();
    ChunkSequence.Numbered chunk = chunks.next(workspace.buffer());
    if (chunk == null || dropped.get(cutCount)) {
      pass.give(workspace);
    } else {
      aside.put(cutCount, new Cut(chunk, workspace));
    }
    if (chunk == null) {
      file.checkUnchanged();
      ended = true;
      pass.ended(file, cutCount);
    } else {
      cutCount++;
    }
    announce(ended ? cutCount : Math.max(announced, cutCount));
  }

  private void announce(long count) {
    request.counters().addPresent(CHUNKS, count - announced);
    announced = count;
  }

  private synchronized void drop(int number) {
    dropped.set(number);
    if (aside.remove(number) instanceof Cut cut) {
      pass.give(cut.workspace());
    }
  }

  private final class ChunkSplit implements Split {
    private final int number;
    private final Runnable checkCancelled;
    private int nextChunk;
    private @Nullable Cut current;

    /** The current batch, among the rows of the current chunk. */
    private int first;

    private int end;
    private int rows;

    ChunkSplit(int number, Runnable checkCancelled) {
      this.number = number;
      this.checkCancelled = checkCancelled;
      nextChunk = number;
    }

    @Override
    public int next(int mostRows) {
      boolean last = number == splitCount - 1;
      while (end == rows) {
        boolean found = (last || nextChunk == number) && decodeNext();
        if (!last && rowCount(number) < 0) {
          rowCounts.put(number, (long) rows);
        }
        if (!found) {
          return 0;
        }
      }
      first = end;
      end += Math.min(mostRows, rows - first);
      return end - first;
    }

    private boolean decodeNext() {
      release();
      checkCancelled.run();
      int chunk = nextChunk++;
      try {
        current = take(chunk);
        if (current == null) {
          return false;
        }
        pass.decode(current.chunk(), current.workspace().tape());
      } catch (AqlException e) {
        file.checkUnchanged();
        throw e.code() == ErrorCode.RESOURCE_LIMIT ? e : pass.firstFailure(file, chunk, e);
      }
      request.counters().addRead(CHUNKS, 1);
      end = 0;
      rows = current.workspace().tape().size();
      return true;
    }

    @Override
    public Vector column(int column, int @Nullable [] picked, int count, Scratch scratch) {
      String name =
          request.columns().get(column) instanceof ScanColumn.Attribute attribute
              ? attribute.name()
              : null;
      return new TapeVectors(requireNonNull(current).workspace().tape(), scratch)
          .read(name, first, picked, count);
    }

    @Override
    public void close() {
      release();
      if (nextChunk == number) {
        drop(number);
      }
    }

    private void release() {
      if (current != null) {
        pass.give(current.workspace());
        current = null;
      }
    }
  }
}
