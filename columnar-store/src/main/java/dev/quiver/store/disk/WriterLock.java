package dev.quiver.store.disk;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The operating system's locks on a database, which end with their process however that ends.
 *
 * <p>There are two. The one on the file {@code lock} also works on Windows and across a network,
 * and is the only one that version 0.1.0 knows. But POSIX releases it when its process closes any
 * descriptor of that file, as after copying it, so a {@link FolderLock} is held as well.
 */
final class WriterLock {
  static final String NAME = "lock";

  /** Closing any channel to a file drops the process's lock on it, so none is opened twice. */
  private static final Set<Path> TAKEN = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;
  private final FolderLock folder;

  private WriterLock(Path file, FileChannel channel, FolderLock folder) {
    this.file = file;
    this.channel = channel;
    this.folder = folder;
  }

  /** Locks a directory that is to become a database, and makes it if need be. */
  static WriterLock takeNew(Path directory) {
    try {
      Folders.create(directory);
    } catch (IOException e) {
      throw Disk.cannotWrite(directory, e);
    }
    return take(directory);
  }

  static WriterLock take(Path directory) {
    try {
      return lockBoth(directory);
    } catch (IOException e) {
      throw Disk.cannotWrite(directory, e);
    }
  }

  private static WriterLock lockBoth(Path directory) throws IOException {
    Path real = directory.toRealPath();
    Path file = real.resolve(NAME);
    if (!TAKEN.add(file)) {
      throw refusal(directory, "this process");
    }
    FolderLock folder = null;
    FileChannel channel = null;
    FileLock lock = null;
    try {
      folder = FolderLock.tryTake(real);
      if (folder == null) {
        throw refusal(directory, "another process");
      }
      channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock = channel.tryLock();
      if (lock == null) {
        throw refusal(directory, "another process");
      }
      return new WriterLock(file, channel, folder);
    } finally {
      if (lock == null) {
        if (folder != null) {
          folder.release();
        }
        if (channel != null) {
          channel.close();
        }
        TAKEN.remove(file);
      }
    }
  }

  private static AqlException refusal(Path directory, String holder) {
    return new AqlException(
        ErrorCode.LOCKED,
        "the database "
            + directory
            + " is open for writing in "
            + holder
            + "; close it there, or open it read-only");
  }

  void release() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Disk.cannotWrite(file, e);
    } finally {
      folder.release();
      TAKEN.remove(file);
    }
  }
}
