package dev.quiver.store.disk;

import dev.quiver.store.block.ByteWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The commits since the last checkpoint. A record is its length, its checksum, a checksum of those
 * two, and its bytes. Only the last record may be broken; see {@link LogTail}.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is a whole array.
final class WriteAheadLog {
  private static final int HEADER_BYTES = 12;

  /** How long a reader gives a writer to finish the record that the log ends in. */
  private static final Duration APPEND_TIME = Duration.ofMillis(30);

  /** A commit, and where in the log it starts. */
  record Commit(long start, byte[] bytes) {}

  private final Path path;
  private final FaultInjector faults;
  private @Nullable RandomAccessFile file;

  /** Stays open, so that the records can be read again after a writer has deleted the file. */
  private @Nullable RandomAccessFile source;

  private @Nullable LogTail tail;
  private long length;

  WriteAheadLog(Path path, FaultInjector faults) {
    this.path = path;
    this.faults = faults;
  }

  Path path() {
    return path;
  }

  long length() {
    return length;
  }

  /** What follows the whole records, until it is cut off. */
  @Nullable LogTail tail() {
    return tail;
  }

  /** The whole records. Later appends follow the last of them. */
  List<Commit> read() {
    byte[] bytes = head(Long.MAX_VALUE);
    List<Commit> commits = parse(bytes);
    int end = end(commits);
    length = end;
    tail =
        end == bytes.length
            ? null
            : new LogTail(path, end, commits.size(), Arrays.copyOfRange(bytes, end, bytes.length));
    return commits;
  }

  /** The bytes of the records that were read or appended, verified. */
  byte[] contents() {
    byte[] bytes = head(length);
    int end = end(parse(bytes));
    if (end != length) {
      throw Disk.damaged(path, "the commit at byte " + end + " is no longer what was written");
    }
    return bytes;
  }

  /** For a reader: forgets a tail that is only a record which a writer is appending right now. */
  void ignoreGrowingTail() {
    if (tail != null) {
      LockSupport.parkNanos(APPEND_TIME.toNanos());
      tail = wasChanged() ? null : tail;
    }
  }

  /** Whether someone else has added to the file, cut it or deleted it. */
  boolean wasChanged() {
    long expected = length + (tail == null ? 0 : tail.length());
    return path.toFile().length() != expected || (expected == 0 && !Files.exists(path));
  }

  private byte[] head(long most) {
    try {
      RandomAccessFile open = source;
      if (open == null) {
        open = new RandomAccessFile(path.toFile(), "r");
        source = open;
      }
      byte[] bytes = new byte[Math.toIntExact(Math.min(most, open.length()))];
      open.seek(0);
      int done = 0;
      for (int count = 0; count >= 0 && done < bytes.length; done += Math.max(0, count)) {
        count = open.read(bytes, done, bytes.length - done);
      }
      return done == bytes.length ? bytes : Arrays.copyOf(bytes, done);
    } catch (IOException e) {
      throw Disk.cannotRead(
          path, Files.exists(path) ? e : new NoSuchFileException(path.toString()));
    }
  }

  private static int end(List<Commit> commits) {
    return commits.isEmpty()
        ? 0
        : (int) commits.getLast().start() + HEADER_BYTES + commits.getLast().bytes().length;
  }

  private List<Commit> parse(byte[] bytes) {
    ByteBuffer log = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    List<Commit> records = new ArrayList<>();
    int start = 0;
    for (; isRecord(log, start); start += HEADER_BYTES + log.getInt(start)) {
      records.add(
          new Commit(
              start,
              Arrays.copyOfRange(
                  bytes, start + HEADER_BYTES, start + HEADER_BYTES + log.getInt(start))));
    }
    // A document may hold what looks like a record, so a broken one's own bytes are skipped.
    long next = isHeader(log, start) ? (long) start + HEADER_BYTES + log.getInt(start) : start + 1;
    for (; next < bytes.length; next++) {
      if (isRecord(log, (int) next)) {
        throw Disk.damaged(
            path,
            "the commit at byte "
                + start
                + " fails its checksum, and later ones follow; cutting the file to that length"
                + " gives up those commits and keeps the rest");
      }
    }
    return records;
  }

  private static boolean isHeader(ByteBuffer log, int start) {
    return log.capacity() - start >= HEADER_BYTES
        && log.getInt(start) > 0
        && log.getInt(start + 8) == Disk.checksum(log.array(), start, 8);
  }

  private static boolean isRecord(ByteBuffer log, int start) {
    return isHeader(log, start)
        && log.getInt(start) <= log.capacity() - start - HEADER_BYTES
        && log.getInt(start + 4)
            == Disk.checksum(log.array(), start + HEADER_BYTES, log.getInt(start));
  }

  /** Hands a record to the operating system, and with {@code sync} to the disk. */
  void append(ByteWriter content, boolean sync) throws IOException {
    ByteBuffer record =
        Disk.buffer(HEADER_BYTES + content.size())
            .putInt(content.size())
            .putInt(Disk.checksum(content.bytes(), 0, content.size()));
    record.putInt(Disk.checksum(record.array(), 0, 8)).put(content.bytes(), 0, content.size());
    RandomAccessFile open = open();
    faults.before("append to log");
    open.write(record.array());
    if (sync) {
      faults.before("sync log");
      open.getFD().sync();
    }
    length += record.capacity();
  }

  void sync() throws IOException {
    Disk.sync(path);
  }

  /** Moves the tail, if there is one, to a file of its own. */
  void cutTail() throws IOException {
    if (tail != null) {
      open();
    }
  }

  private RandomAccessFile open() throws IOException {
    RandomAccessFile open = file;
    if (open == null) {
      if (tail != null) {
        tail.keep();
      }
      open = new RandomAccessFile(path.toFile(), "rw");
      file = open;
      tail = null;
      dropBroken();
    }
    return open;
  }

  /** Cuts off what a failed or interrupted append has left. */
  void dropBroken() throws IOException {
    if (file != null) {
      file.setLength(length);
      file.seek(length);
    }
  }

  void close() {
    try (RandomAccessFile _ = source) {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw Disk.cannotWrite(path, e);
    }
  }
}
