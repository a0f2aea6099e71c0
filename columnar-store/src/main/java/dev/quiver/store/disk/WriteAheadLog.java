package dev.quiver.store.disk;

import dev.quiver.store.block.ByteWriter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The commits since the last checkpoint. A record is its length, its checksum, a checksum of those
 * two, and its bytes. Only the last record may be broken: that is a commit that a crash cut short.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is a whole array.
final class WriteAheadLog {
  private static final int HEADER_BYTES = 12;

  private final Path path;
  private final FaultInjector faults;
  private @Nullable RandomAccessFile file;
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

  /** The whole records. Later appends follow the last of them. */
  List<byte[]> read() {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(path);
    } catch (IOException e) {
      throw Disk.cannotRead(path, e);
    }
    ByteBuffer log = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    List<byte[]> records = new ArrayList<>();
    int start = 0;
    for (; isRecord(log, start); start += HEADER_BYTES + log.getInt(start)) {
      records.add(
          Arrays.copyOfRange(
              bytes, start + HEADER_BYTES, start + HEADER_BYTES + log.getInt(start)));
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
    length = start;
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

  private RandomAccessFile open() throws IOException {
    RandomAccessFile open = file;
    if (open == null) {
      open = new RandomAccessFile(path.toFile(), "rw");
      file = open;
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
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      throw Disk.cannotWrite(path, e);
    }
  }
}
