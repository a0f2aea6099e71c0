package dev.quiver.store.disk;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/**
 * Reads and replaces a database's manifest. A file of zeros, the reserve, keeps the room for one
 * more, so that a collection can be dropped when the disk is full.
 */
final class ManifestFile {
  static final String UNFINISHED = "manifest.new";
  static final String RESERVE = "reserve";

  /** How much larger than the manifest the reserve is, for the names of discarded collections. */
  private static final int MARGIN_BYTES = 2048;

  private final Path directory;
  private final Path path;
  private final FaultInjector faults;

  /** The header, with its checksum, of the manifest that was last read or written. */
  private byte[] header = new byte[0];

  ManifestFile(Path directory, FaultInjector faults) {
    this.directory = directory;
    this.faults = faults;
    path = directory.resolve(Manifest.NAME);
  }

  Path path() {
    return path;
  }

  Manifest read() {
    try {
      byte[] bytes = Files.readAllBytes(path);
      header = Arrays.copyOf(bytes, Manifest.HEADER_BYTES);
      return Manifest.parse(path, bytes);
    } catch (IOException e) {
      throw Disk.cannotRead(path, e);
    }
  }

  /** Whether someone else has put another in its place. */
  boolean wasReplaced() {
    try (InputStream in = new FileInputStream(path.toFile())) {
      return !Arrays.equals(header, in.readNBytes(Manifest.HEADER_BYTES));
    } catch (IOException e) {
      throw Disk.cannotRead(path, e);
    }
  }

  /**
   * If this fails, the old manifest is still in force. The caller syncs the directory afterwards.
   */
  void replace(Manifest next, boolean fromReserve) {
    Path unfinished = directory.resolve(UNFINISHED);
    byte[] bytes = next.toBytes();
    try {
      if (fromReserve && Files.exists(directory.resolve(RESERVE))) {
        // Written over and not deleted, or whatever filled the disk might take its room too.
        Files.move(directory.resolve(RESERVE), unfinished, StandardCopyOption.ATOMIC_MOVE);
      }
      try (RandomAccessFile out = new RandomAccessFile(unfinished.toFile(), "rw")) {
        faults.before("write manifest");
        out.write(bytes);
        out.setLength(bytes.length);
        faults.before("sync manifest");
        out.getFD().sync();
      }
      Disk.syncDirectory(directory);
      faults.before("rename manifest");
      Files.move(unfinished, path, StandardCopyOption.ATOMIC_MOVE);
      header = Arrays.copyOf(bytes, Manifest.HEADER_BYTES);
    } catch (IOException e) {
      Disk.discard(unfinished);
      throw Disk.cannotWrite(unfinished, e);
    } finally {
      fillReserve();
    }
  }

  /** Takes as much of the reserve as the disk has room for. */
  void fillReserve() {
    Path reserve = directory.resolve(RESERVE);
    long missing = path.toFile().length() + MARGIN_BYTES - reserve.toFile().length();
    if (missing > 0 && Files.exists(path)) {
      try (OutputStream out = new FileOutputStream(reserve.toFile(), true)) {
        out.write(new byte[(int) missing]);
      } catch (IOException _) {
        // It is tried again with the next manifest.
      }
    }
  }
}
