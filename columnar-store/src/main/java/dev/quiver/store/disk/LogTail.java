package dev.quiver.store.disk;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * The bytes after a log's last whole record. They may be a commit that a crash cut short, or
 * acknowledged ones that were damaged later, so they are reported, and kept in a file of their own.
 */
final class LogTail {
  private static final String KEPT_PREFIX = "cut-";

  private final Path log;
  private final int start;
  private final int commitsBefore;
  private final byte[] bytes;

  LogTail(Path log, int start, int commitsBefore, byte[] bytes) {
    this.log = log;
    this.start = start;
    this.commitsBefore = commitsBefore;
    this.bytes = bytes;
  }

  int length() {
    return bytes.length;
  }

  /** The checksum is in the name, as one log can be cut at the same place twice. */
  private Path keptPath() {
    String checksum = HexFormat.of().toHexDigits(Disk.checksum(bytes, 0, bytes.length));
    return log.resolveSibling(KEPT_PREFIX + log.getFileName() + "-" + start + "-" + checksum);
  }

  void keep() throws IOException {
    Path kept = keptPath();
    try {
      try (OutputStream out = Disk.create(kept)) {
        out.write(bytes);
      }
      Disk.sync(kept);
      Folders.syncParent(kept);
    } catch (IOException e) {
      Disk.discard(kept);
      throw e;
    }
  }

  /** What to say while the bytes are still in the log. */
  String describe() {
    return log
        + " ends in "
        + bytes.length
        + " bytes, from byte "
        + start
        + ", that are no whole commit and are left out (whole commits before them: "
        + commitsBefore
        + "). A crash cut a commit short, or the file is damaged and writes are lost. The next"
        + " writer moves the bytes to "
        + keptPath();
  }

  /** A sentence for each tail that is kept in a database's directory. */
  static List<String> describeKept(Path directory) {
    return Disk.list(directory).stream()
        .filter(name -> name.startsWith(KEPT_PREFIX + "log-"))
        .sorted()
        .map(directory::resolve)
        .map(
            kept ->
                kept.toFile().length()
                    + " bytes that were no whole commit were cut from the end of the log, and are"
                    + " kept in "
                    + kept
                    + ". A crash cut a commit short, or the log was damaged and writes are lost."
                    + " Delete that file to end this warning")
        .toList();
  }
}
