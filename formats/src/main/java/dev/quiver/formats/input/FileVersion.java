package dev.quiver.formats.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What changes whenever a file is written, cut or replaced.
 *
 * @param changed when its content or its attributes last changed, which no program can set back
 */
public record FileVersion(@Nullable Object identity, long size, FileTime changed) {
  /** File systems take their time from a clock that ticks up to this seldom. */
  private static final long TICK_MILLISECONDS = 12;

  public static FileVersion of(Path file) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    String time = unix ? "ctime" : "lastModifiedTime";
    Map<String, Object> attributes =
        Files.readAttributes(file, (unix ? "unix:" : "basic:") + "fileKey,size," + time);
    return new FileVersion(
        attributes.get("fileKey"),
        (Long) requireNonNull(attributes.get("size")),
        (FileTime) requireNonNull(attributes.get(time)));
  }

  /** Waits, if the file has just been written, until another write would get a later time. */
  public void awaitNextTick() {
    long age = System.currentTimeMillis() - changed.toMillis();
    if (age >= 0 && age < TICK_MILLISECONDS) {
      try {
        Thread.sleep(TICK_MILLISECONDS - age);
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
