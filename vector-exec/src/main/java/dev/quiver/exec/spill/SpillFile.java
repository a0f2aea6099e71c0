package dev.quiver.exec.spill;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.QueryStatistics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * A temporary file of numbered batches, which is deleted at the latest when its run ends. Safe for
 * many threads.
 *
 * <p>References and dictionary codes are written as they are; the columns and dictionaries that
 * they point into stay in memory.
 */
public final class SpillFile implements AutoCloseable {
  private record Extent(long position, int length) {}

  private final Path directory;
  private final FileChannel channel;
  private final QueryStatistics statistics;
  private final SharedObjects shared = new SharedObjects();
  private final List<Extent> extents = new ArrayList<>();
  private long length;

  private SpillFile(Path directory, FileChannel channel, QueryStatistics statistics) {
    this.directory = directory;
    this.channel = channel;
    this.statistics = statistics;
  }

  /** Makes an empty file in the query's spill directory. */
  public static SpillFile create(ExecutionScope scope) {
    Path directory = scope.query().settings().spillDirectory();
    try {
      if (!Files.isDirectory(directory)) {
        Files.createDirectories(directory);
      }
      FileChannel channel =
          FileChannel.open(
              Files.createTempFile(directory, "quiver-", ".spill"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
      SpillFile file = new SpillFile(directory, channel, scope.query().statistics());
      scope.onClose(file::close);
      return file;
    } catch (IOException e) {
      throw failure(ErrorCode.CANNOT_CREATE_TEMP_FILE, "create", directory, e);
    }
  }

  /** Appends a batch, which need not last, and gives its number; numbers count up from 0. */
  public int write(Batch batch) {
    ByteBuffer bytes = new BatchWriter(shared).write(batch);
    int number;
    long position;
    synchronized (this) {
      number = extents.size();
      position = length;
      extents.add(new Extent(position, bytes.limit()));
      length += bytes.limit();
    }
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, position + bytes.position());
      }
    } catch (IOException e) {
      throw failure(ErrorCode.CANNOT_WRITE_FILE, "write", directory, e);
    }
    statistics.add(QueryStatistics.Counter.SPILLED_BYTES, bytes.limit());
    return number;
  }

  public synchronized int batchCount() {
    return extents.size();
  }

  /** A lasting copy of the batch that was written under this number. */
  public Batch read(int number) {
    Extent extent;
    synchronized (this) {
      extent = extents.get(number);
    }
    ByteBuffer bytes = ByteBuffer.allocate(extent.length());
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, extent.position() + bytes.position()) < 0) {
          throw new java.io.EOFException("the file was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(ErrorCode.CANNOT_READ_FILE, "read", directory, e);
    }
    return new BatchReader(shared, bytes.flip()).read();
  }

  /** Deletes the file. */
  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      // Nothing in the file is needed any more, and the query's other cleanups must still run.
    }
  }

  private static AqlException failure(
      ErrorCode code, String action, Path directory, IOException cause) {
    String reason =
        cause instanceof java.nio.file.FileSystemException || cause.getMessage() == null
            ? cause.getClass().getSimpleName()
            : cause.getMessage();
    return new AqlException(
        code,
        "the query outgrew its memory limit and cannot "
            + action
            + " a temporary file in "
            + directory
            + ": "
            + reason,
        null,
        cause);
  }
}
