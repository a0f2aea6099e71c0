package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.formats.input.InputFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;

/** Finds the files of a folder or a glob, in the order of their names, with their partitions. */
final class FileListing {
  private FileListing() {}

  /** All files below the folder but hidden ones, and those whose names start with an underscore. */
  static List<InputFile> ofFolder(Path folder) {
    List<InputFile> files =
        list(
            folder,
            Integer.MAX_VALUE,
            name -> name.startsWith(".") || (name.startsWith("_") && !name.contains("=")),
            _ -> true);
    if (files.isEmpty()) {
      throw new AqlException(
          ErrorCode.FILE_NOT_FOUND, "the folder " + folder + " has no data files");
    }
    return files;
  }

  static List<InputFile> ofGlob(String pattern, int firstWildcard) {
    String glob = pattern.replace(File.separatorChar, '/');
    int split = glob.lastIndexOf('/', firstWildcard) + 1;
    Path base = Path.of(glob.substring(0, split));
    String rest = glob.substring(split);
    int depth =
        rest.contains("**")
            ? Integer.MAX_VALUE
            : 1 + (int) rest.chars().filter(character -> character == '/').count();
    List<InputFile> files = List.of();
    try {
      // As in a shell, **/ also stands for no folder at all, and a wildcard passes over hidden
      // files.
      PathMatcher matcher =
          FileSystems.getDefault().getPathMatcher("glob:" + rest.replace("**/", "{**/,}"));
      boolean hidden = rest.startsWith(".") || rest.contains("/.");
      Predicate<String> ignored =
          name ->
              (name.startsWith(".") && !hidden)
                  || (Set.of("_SUCCESS", "_temporary").contains(name) && !rest.contains(name));
      files = Files.isDirectory(base) ? list(base, depth, ignored, matcher) : files;
    } catch (PatternSyntaxException _) {
      // No file has such a name.
    }
    if (files.isEmpty()) {
      throw new AqlException(ErrorCode.FILE_NOT_FOUND, "no file matches " + pattern);
    }
    return files;
  }

  private static List<InputFile> list(
      Path base, int depth, Predicate<String> ignored, PathMatcher matcher) {
    List<Path> found = new ArrayList<>();
    try {
      Files.walkFileTree(
          base,
          Set.of(FileVisitOption.FOLLOW_LINKS),
          depth,
          new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
              return !folder.equals(base) && ignored.test(String.valueOf(folder.getFileName()))
                  ? FileVisitResult.SKIP_SUBTREE
                  : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
              if (attributes.isRegularFile()
                  && !ignored.test(String.valueOf(file.getFileName()))
                  && matcher.matches(base.relativize(file))) {
                found.add(base.relativize(file));
              }
              return FileVisitResult.CONTINUE;
            }
          });
    } catch (IOException e) {
      throw new InputFile(base.toString(), base).failure(e);
    }
    Collections.sort(found);
    List<ObjectValue> partitions = HivePartitions.of(found);
    return IntStream.range(0, found.size())
        .mapToObj(
            index -> {
              Path path = base.resolve(found.get(index));
              return new InputFile(path.toString(), path, partitions.get(index), null);
            })
        .toList();
  }
}
