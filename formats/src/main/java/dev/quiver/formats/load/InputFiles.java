package dev.quiver.formats.load;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.output.OutputFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;

/** The files of one import. Closing it deletes the copies that it made of streams. */
public final class InputFiles implements AutoCloseable {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private final List<InputFile> files = new ArrayList<>();
  private final List<Path> copies = new ArrayList<>();

  /** Adds a file, a named pipe, or the files that match a glob, in the order of their names. */
  public void add(String pathOrGlob) {
    Matcher wildcard = WILDCARD.matcher(pathOrGlob);
    if (wildcard.find() && !new File(pathOrGlob).exists()) {
      matches(pathOrGlob, wildcard.start()).forEach(this::add);
    } else {
      add(Path.of(pathOrGlob));
    }
  }

  /** Adds a file or a named pipe. */
  public void add(Path path) {
    InputFile file = new InputFile(path.toString(), path);
    if (Files.isRegularFile(path)) {
      files.add(file);
    } else if (Files.isDirectory(path)) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE,
          path + " is a folder; name its files with a glob such as '" + path + "/*.csv'");
    } else {
      try (InputStream stream = Files.newInputStream(path)) {
        add(file.name(), stream);
      } catch (IOException e) {
        throw file.failure(e);
      }
    }
  }

  /** Adds a stream. It is copied to a temporary file, since an import may read its input again. */
  public void add(String name, InputStream stream) {
    files.add(scratch(name, stream::transferTo));
  }

  /** A temporary file with this content, which is not one of the import's files. */
  InputFile scratch(String name, OutputFile.Content content) {
    try {
      Path copy = Files.createTempFile("quiver-", ".input");
      copies.add(copy);
      copy.toFile().deleteOnExit();
      try (OutputStream target = Files.newOutputStream(copy)) {
        content.writeTo(target);
      }
      return new InputFile(name, copy);
    } catch (IOException e) {
      throw new AqlException(
          ErrorCode.CANNOT_CREATE_TEMP_FILE,
          "cannot copy " + name + " to a temporary file: " + e.getMessage(),
          null,
          e);
    }
  }

  /** The file itself, or a decompressed copy, for formats that are not read from start to end. */
  InputFile seekable(InputFile file) throws IOException {
    if (!file.isCompressed()) {
      return file;
    }
    try (InputStream content = file.open(_ -> {})) {
      add(file.name(), content);
    }
    return files.removeLast();
  }

  List<InputFile> list() {
    return List.copyOf(files);
  }

  @Override
  public void close() {
    copies.forEach(copy -> copy.toFile().delete());
  }

  private static List<Path> matches(String pattern, int firstWildcard) {
    String glob = pattern.replace(File.separatorChar, '/');
    int split = glob.lastIndexOf('/', firstWildcard) + 1;
    Path base = Path.of(glob.substring(0, split));
    String rest = glob.substring(split);
    int depth =
        rest.contains("**")
            ? Integer.MAX_VALUE
            : 1 + (int) rest.chars().filter(character -> character == '/').count();
    try (Stream<Path> paths = Files.walk(base, depth, FileVisitOption.FOLLOW_LINKS)) {
      // As in a shell, **/ also stands for no folder at all, and a wildcard passes over hidden
      // files.
      PathMatcher matcher =
          FileSystems.getDefault().getPathMatcher("glob:" + rest.replace("**/", "{**/,}"));
      List<Path> found =
          paths
              .filter(
                  path ->
                      Files.isRegularFile(path)
                          && matcher.matches(base.relativize(path))
                          && (rest.startsWith(".")
                              || !String.valueOf(path.getFileName()).startsWith(".")))
              .sorted()
              .toList();
      if (found.isEmpty()) {
        throw new AqlException(ErrorCode.FILE_NOT_FOUND, "no file matches " + pattern);
      }
      return found;
    } catch (IOException | PatternSyntaxException e) {
      throw new AqlException(ErrorCode.FILE_NOT_FOUND, "no file matches " + pattern, null, e);
    } catch (UncheckedIOException e) {
      throw new InputFile(pattern, base).failure(requireNonNull(e.getCause()));
    }
  }
}
