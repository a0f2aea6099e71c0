package dev.quiver.store.disk;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.StoreOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * The folder that a backup is written to. It is locked meanwhile, and has a marker file until all
 * is on the disk, so that what a killed backup leaves never opens as a database.
 */
public final class BackupFolder implements AutoCloseable {
  static final String MARKER = "unfinished-backup";

  private final Path path;
  private final WriterLock lock;
  private boolean finished;

  private BackupFolder(Path path, WriterLock lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Takes a folder that is new, empty, or left by a backup that did not finish. */
  public static BackupFolder claim(Path path) {
    requireFree(path);
    WriterLock lock = WriterLock.takeNew(path);
    boolean claimed = false;
    try {
      // Another backup may have finished before the lock was taken.
      requireFree(path);
      BackupFolder folder = new BackupFolder(path, lock);
      Disk.create(path.resolve(MARKER)).close();
      Disk.syncDirectory(path);
      folder.clear();
      claimed = true;
      return folder;
    } catch (IOException e) {
      throw Disk.cannotWrite(path, e);
    } finally {
      if (!claimed) {
        lock.release();
      }
    }
  }

  private static void requireFree(Path path) {
    List<String> names = Disk.list(path);
    if (!names.contains(MARKER) && !Set.of(WriterLock.NAME, "lost+found").containsAll(names)) {
      throw new AqlException(
          ErrorCode.DUPLICATE_NAME, path + " is not empty; a backup needs a new or empty folder");
    }
  }

  /** Deletes only what a backup writes. */
  private void clear() throws IOException {
    Set<String> fixed = Set.of(Manifest.NAME, ManifestFile.RESERVE, Folders.NESTED);
    for (String name : Disk.list(path)) {
      if (fixed.contains(name) || DatabaseDirectory.CHANGING_NAME.matcher(name).matches()) {
        Folders.delete(path.resolve(name));
      }
    }
  }

  /** An empty database in the folder, which the caller closes. It works under the folder's lock. */
  public DatabaseDirectory newDatabase(StoreOptions options) {
    return new DatabaseDirectory(path, options.withReadOnly(false), FaultInjector.NONE, () -> {});
  }

  /** From here on, the folder is a database. */
  public void finish() {
    try {
      Disk.syncDirectory(path);
      Files.delete(path.resolve(MARKER));
      finished = true;
      Disk.syncDirectory(path);
    } catch (IOException e) {
      throw Disk.cannotWrite(path, e);
    }
  }

  /** A backup that failed gives its room back, and leaves the marker. */
  @Override
  public void close() {
    try {
      if (!finished) {
        clear();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(BackupFolder.class).warn("cannot clear {}", path, e);
    } finally {
      lock.release();
    }
  }
}
