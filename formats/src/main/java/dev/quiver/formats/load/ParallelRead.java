package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.ChunkBuffer;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works through chunks on several threads. Of their failures, the earliest in the input is thrown.
 */
final class ParallelRead {
  private static final long CHECK_MILLISECONDS = 50;

  private final ChunkSequence chunks;
  private final int chunkBytes;
  private final Consumer<ChunkSequence.Numbered> work;
  private @Nullable Throwable failure;
  private int failedChunk = Integer.MAX_VALUE;

  private ParallelRead(
      ChunkSequence chunks, int chunkBytes, Consumer<ChunkSequence.Numbered> work) {
    this.chunks = chunks;
    this.chunkBytes = chunkBytes;
    this.work = work;
  }

  /**
   * Returns, or throws, only when no thread is at work. An interrupt cancels the read, as does the
   * end of a query that needs it.
   */
  static void run(
      ChunkSequence chunks, int threads, int chunkBytes, Consumer<ChunkSequence.Numbered> work) {
    new ParallelRead(chunks, chunkBytes, work).runOn(threads);
  }

  private void runOn(int threads) {
    List<Thread> workers =
        IntStream.range(0, threads)
            .mapToObj(
                index ->
                    Thread.ofPlatform().daemon().name("quiver-load-" + index).start(this::drain))
            .toList();
    boolean interrupted = false;
    Runnable checkQuery = CancellationScope.currentCheck();
    for (Thread worker : workers) {
      while (worker.isAlive()) {
        try {
          checkQuery.run();
          worker.join(CHECK_MILLISECONDS);
        } catch (RuntimeException e) {
          checkQuery = () -> {};
          fail(-1, e);
        } catch (InterruptedException e) {
          interrupted = true;
          fail(-1, new AqlException(ErrorCode.REQUEST_CANCELED, "the import was cancelled"));
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    switch (failure) {
      case null -> {}
      case Error error -> throw error;
      default -> throw (RuntimeException) failure;
    }
  }

  private void drain() {
    ChunkBuffer buffer = new ChunkBuffer(chunkBytes, null);
    // A failure to cut the next chunk lies after every chunk that was handed out.
    int number = Integer.MAX_VALUE;
    try {
      for (ChunkSequence.Numbered chunk = chunks.next(buffer);
          chunk != null;
          chunk = chunks.next(buffer)) {
        number = chunk.number();
        work.accept(chunk);
        number = Integer.MAX_VALUE;
      }
    } catch (RuntimeException | Error e) {
      fail(number, e);
    }
  }

  private synchronized void fail(int chunk, Throwable cause) {
    chunks.stop();
    if (failure == null || chunk < failedChunk) {
      failure = cause;
      failedChunk = chunk;
    }
  }
}
