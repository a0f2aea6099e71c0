package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Structs;
import dev.quiver.formats.input.FileVersion;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.output.OutputFile;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of one import. Closing it deletes the copies that it made of streams. */
public final class InputFiles implements AutoCloseable {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private final List<InputFile> files = new ArrayList<>();
  private final List<Path> copies = new ArrayList<>();

  /** Each gives the files that a path or a glob stands for at the time. */
  private final List<Supplier<List<InputFile>>> listings = new ArrayList<>();

  private final @Nullable String nameAttribute;

  public InputFiles() {
    this(null);
  }

  /** Each row gets the name of its file in the attribute, if there is one. */
  public InputFiles(@Nullable String nameAttribute) {
    this.nameAttribute = nameAttribute;
  }

  /**
   * Adds a file, a folder, a named pipe, or the files that match a glob, in the order of their
   * names.
   */
  public void add(String pathOrGlob) {
    Matcher wildcard = WILDCARD.matcher(pathOrGlob);
    if (wildcard.find() && !new File(pathOrGlob).exists()) {
      add(() -> FileListing.ofGlob(pathOrGlob, wildcard.start()));
    } else {
      add(Path.of(pathOrGlob));
    }
  }

  private void add(Supplier<List<InputFile>> listing) {
    listings.add(listing);
    for (InputFile file : listing.get()) {
      ObjectValue constants =
          nameAttribute == null
              ? file.constants()
              : Structs.with(
                  file.constants(),
                  ObjectValue.of(Shape.of(nameAttribute), Value.of(file.name())),
                  false);
      files.add(new InputFile(file.name(), file.path(), constants, null));
    }
  }

  /**
   * The same paths and globs as they are now, with files that must stay so. Close it before these.
   */
  public InputFiles current() {
    InputFiles current = new InputFiles(nameAttribute);
    listings.forEach(current::add);
    current.files.replaceAll(
        file -> {
          try {
            FileVersion version = FileVersion.of(file.path());
            version.awaitNextTick();
            return new InputFile(file.name(), file.path(), file.constants(), version);
          } catch (IOException e) {
            throw file.failure(e);
          }
        });
    return current;
  }

  /** Adds a file, a folder or a named pipe. */
  public void add(Path path) {
    InputFile file = new InputFile(path.toString(), path);
    if (Files.isRegularFile(path)) {
      add(() -> List.of(file));
    } else if (Files.isDirectory(path)) {
      add(() -> FileListing.ofFolder(path));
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
    InputFile copy = scratch(name, stream::transferTo);
    add(() -> List.of(copy));
  }

  /** A temporary file with this content, which is not one of the import's files. */
  synchronized InputFile scratch(String name, OutputFile.Content content) {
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
      InputFile copy = scratch(file.name(), content::transferTo);
      file.checkUnchanged();
      return copy;
    }
  }

  public List<InputFile> list() {
    return List.copyOf(files);
  }

  @Override
  public void close() {
    copies.forEach(copy -> copy.toFile().delete());
  }
}
