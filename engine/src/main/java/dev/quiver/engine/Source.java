package dev.quiver.engine;

import dev.quiver.formats.load.InputFiles;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Where a load reads from. The format and any gzip or Zstandard compression are told by content.
 */
public final class Source {
  private final Consumer<InputFiles> addition;

  private Source(Consumer<InputFiles> addition) {
    this.addition = addition;
  }

  /** {@return one file, or all the files below a folder} */
  public static Source of(Path file) {
    return new Source(files -> files.add(file));
  }

  /** {@return a stream, which is read to its end and left open} Messages call it {@code name}. */
  public static Source of(String name, InputStream stream) {
    return new Source(files -> files.add(name, stream));
  }

  /** {@return the file of this name, or else the files that match it as a glob, in name order} */
  public static Source glob(String pattern) {
    return new Source(files -> files.add(pattern));
  }

  void addTo(InputFiles files) {
    addition.accept(files);
  }
}
