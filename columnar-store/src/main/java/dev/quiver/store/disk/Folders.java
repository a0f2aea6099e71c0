package dev.quiver.store.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Makes, finds and deletes the folders of databases. */
public final class Folders {
  /** Within a database's folder, the one that holds a server's further databases. */
  public static final String NESTED = "databases";

  private Folders() {}

  /** Makes a folder and those above it, so that they outlast a power cut. */
  static void create(Path folder) throws IOException {
    Path absolute = folder.toAbsolutePath();
    Path parent = absolute.getParent();
    if (parent != null && !Files.isDirectory(parent)) {
      create(parent);
    }
    Files.createDirectories(absolute);
    syncParent(absolute);
  }

  /** Makes it last that a folder was made or renamed. */
  public static void syncParent(Path folder) throws IOException {
    try {
      if (folder.toAbsolutePath().getParent() instanceof Path parent) {
        Disk.syncDirectory(parent);
      }
    } catch (AccessDeniedException _) {
      // Syncing needs the right to read the parent, which using the folder does not.
    }
  }

  /** Deletes a folder with all that it holds, and follows no link. */
  public static void delete(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.toList().reversed()) {
        Files.deleteIfExists(file);
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** The further databases in a database's folder. One that is being dropped starts with a dot. */
  static List<Path> nested(Path folder) {
    Path parent = folder.resolve(NESTED);
    return Disk.list(parent).stream()
        .filter(name -> !name.startsWith("."))
        .map(parent::resolve)
        .filter(database -> Files.exists(database.resolve(Manifest.NAME)))
        .toList();
  }
}
