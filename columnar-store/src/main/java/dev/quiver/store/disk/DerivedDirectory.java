package dev.quiver.store.disk;

import dev.quiver.core.value.ValueHash;
import dev.quiver.store.state.DerivedFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Adjacency lists and indexes, outside the manifest. They can be made again, so they are not
 * synced, and one that fails its checksum counts as absent. A file is its data, then a version and
 * a checksum.
 */
final class DerivedDirectory implements DerivedFiles {
  /** Derived files depend on values and row ids alone, so they outlast changes of encoding. */
  private static final int VERSION = 1;

  private static final int TRAILER_BYTES = 8;
  private static final String UNFINISHED = ".new";

  private final Path directory;
  private volatile boolean writable;

  DerivedDirectory(Path database, boolean writable) {
    directory = database.resolve("derived");
    this.writable = writable;
  }

  /** Called when the lock is given up; snapshots may live on. */
  void close() {
    writable = false;
  }

  private Path path(Name name) {
    return directory.resolve(
        String.join(
            "-",
            Long.toString(name.collection()),
            Long.toString(name.group()),
            HexFormat.of().toHexDigits(ValueHash.of(name.name()))));
  }

  @Override
  public @Nullable MemorySegment read(Name name) {
    return read(path(name));
  }

  private static @Nullable MemorySegment read(Path file) {
    try {
      MemorySegment mapped = Disk.map(file, Arena.ofAuto());
      if (mapped.byteSize() < TRAILER_BYTES) {
        return null;
      }
      MemorySegment data = mapped.asSlice(0, mapped.byteSize() - TRAILER_BYTES);
      return Arrays.equals(
              mapped.asSlice(data.byteSize()).toArray(ValueLayout.JAVA_BYTE),
              trailer(Disk.checksum(data)))
          ? data
          : null;
    } catch (IOException e) {
      return null;
    }
  }

  private static byte[] trailer(int checksum) {
    return Disk.buffer(TRAILER_BYTES).putInt(VERSION).putInt(checksum).array();
  }

  @Override
  public void write(Name name, List<MemorySegment> parts) {
    if (!writable) {
      return;
    }
    Path file = path(name);
    Path unfinished = directory.resolve(Thread.currentThread().threadId() + UNFINISHED);
    try {
      Files.createDirectories(directory);
      try (OutputStream out = Disk.create(unfinished)) {
        CRC32C checksum = new CRC32C();
        for (MemorySegment part : parts) {
          Disk.copy(part, out, checksum);
        }
        out.write(trailer((int) checksum.getValue()));
      }
      Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Disk.discard(unfinished);
    }
  }

  @Override
  public void delete(Name name) {
    if (writable) {
      Disk.discard(path(name));
    }
  }

  /**
   * Deletes what was derived from collections and groups that are gone, and at opening what is
   * unfinished.
   */
  void sweep(Manifest manifest, boolean opening) {
    List<String> names = Disk.list(directory);
    if (names.isEmpty()) {
      return;
    }
    Set<String> sources = new HashSet<>();
    for (Manifest.CollectionEntry collection : manifest.collections()) {
      String prefix = Long.toString(collection.id()).concat("-");
      sources.add(prefix.concat("0"));
      for (Manifest.Group group : collection.groups()) {
        sources.add(prefix.concat(Long.toString(group.identity())));
      }
    }
    for (String name : names) {
      boolean stale =
          name.endsWith(UNFINISHED)
              ? opening
              : name.contains("-") && !sources.contains(name.substring(0, name.lastIndexOf('-')));
      if (stale) {
        Disk.discard(directory.resolve(name));
      }
    }
  }

  List<String> check() {
    return Disk.list(directory).stream()
        .filter(name -> !name.endsWith(UNFINISHED))
        .map(directory::resolve)
        .filter(file -> read(file) == null && Files.exists(file))
        .map(
            file ->
                Disk.damaged(
                        file,
                        "it fails its checksum; it is ignored, and made again when it is needed")
                    .getMessage())
        .toList();
  }
}
