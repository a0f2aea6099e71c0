package dev.quiver.store.disk;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.block.RawMemory;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;
import org.slf4j.LoggerFactory;

/** The file operations and errors that all of a database's files share. */
final class Disk {
  /** The format of the manifests that are written, and so of all the files that they name. */
  static final int FORMAT_VERSION = 2;

  /** A buffer's view of a segment is limited to 2 GB. */
  private static final long PIECE = 1 << 30;

  private Disk() {}

  static AqlException damaged(Path file, String detail) {
    return new AqlException(ErrorCode.IO_ERROR, file + " is damaged: " + detail);
  }

  static AqlException cannotRead(Path file, IOException cause) {
    return new AqlException(
        ErrorCode.CANNOT_READ_FILE, "cannot read " + file + ": " + reason(cause), null, cause);
  }

  static AqlException cannotWrite(Path file, IOException cause) {
    return new AqlException(
        ErrorCode.CANNOT_WRITE_FILE, "cannot write " + file + ": " + reason(cause), null, cause);
  }

  private static String reason(IOException cause) {
    return switch (cause) {
      case NoSuchFileException _ -> "it is missing";
      case AccessDeniedException _ -> "permission denied";
      case FileAlreadyExistsException _ -> "a file is in the way";
      case ClosedByInterruptException _ -> "the thread was interrupted";
      default -> String.valueOf(cause.getMessage());
    };
  }

  static void checkVersion(Path file, int version) {
    if (version > FORMAT_VERSION) {
      throw new AqlException(
          ErrorCode.INCOMPATIBLE_VERSION,
          file
              + " has format version "
              + version
              + ", but this Quiver reads only up to "
              + FORMAT_VERSION
              + "; use a newer Quiver");
    }
  }

  static int checksum(byte[] bytes, int start, int length) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, start, length);
    return (int) checksum.getValue();
  }

  static int checksum(MemorySegment mapped) {
    CRC32C checksum = new CRC32C();
    try {
      for (long done = 0; done < mapped.byteSize(); done += PIECE) {
        // Through the address, as a checksum does not take the buffers of every kind of arena.
        checksum.update(
            RawMemory.slice(mapped.address() + done, Math.min(PIECE, mapped.byteSize() - done))
                .asByteBuffer());
      }
    } finally {
      Reference.reachabilityFence(mapped);
    }
    return (int) checksum.getValue();
  }

  static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }

  static MemorySegment map(Path file, Arena arena) throws IOException {
    return uninterruptibly(
        file, channel -> channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena));
  }

  private interface ChannelWork<T> {
    T run(FileChannel channel) throws IOException;
  }

  /**
   * An interrupt closes a channel. It means to stop a query, not to fail a commit, so the work
   * starts over.
   */
  private static <T> T uninterruptibly(Path file, ChannelWork<T> work) throws IOException {
    boolean interrupted = false;
    try {
      while (true) {
        interrupted |= Thread.interrupted();
        try (FileChannel channel = FileChannel.open(file)) {
          return work.run(channel);
        } catch (ClosedByInterruptException _) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Writes through a stream, which an interrupt does not close as it would a channel. */
  static OutputStream create(Path file) throws IOException {
    return new BufferedOutputStream(new FileOutputStream(file.toFile()), 1 << 16);
  }

  /** Writes a segment of any kind, and adds it to a checksum. */
  static void copy(MemorySegment data, OutputStream out, CRC32C checksum) throws IOException {
    byte[] piece = new byte[(int) Math.min(data.byteSize(), 1 << 17)];
    for (long done = 0; done < data.byteSize(); done += piece.length) {
      int length = (int) Math.min(piece.length, data.byteSize() - done);
      MemorySegment.copy(data, ValueLayout.JAVA_BYTE, done, piece, 0, length);
      checksum.update(piece, 0, length);
      out.write(piece, 0, length);
    }
  }

  static void sync(Path file) throws IOException {
    try (FileOutputStream open = new FileOutputStream(file.toFile(), true)) {
      open.getFD().sync();
    }
  }

  /** Makes the directory's names last. Windows has no such call, and needs none. */
  static void syncDirectory(Path directory) throws IOException {
    if (File.separatorChar == '\\') {
      return;
    }
    uninterruptibly(
        directory,
        channel -> {
          channel.force(true);
          return directory;
        });
  }

  /** A file that cannot be deleted now is swept up at the next opening. */
  static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      LoggerFactory.getLogger(Disk.class).debug("cannot delete {}", file, e);
    }
  }

  static List<String> list(Path directory) {
    String[] names = directory.toFile().list();
    return names == null ? List.of() : List.of(names);
  }
}
