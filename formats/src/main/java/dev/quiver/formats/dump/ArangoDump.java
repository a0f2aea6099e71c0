package dev.quiver.formats.dump;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.input.InputFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a dump folder holds.
 *
 * @param views the definitions of its views
 */
public record ArangoDump(List<DumpedCollection> collections, List<Value> views) {
  private static final String STRUCTURE = ".structure.json";
  private static final Pattern DATA =
      Pattern.compile("(.*?)(\\.\\d+)?\\.data\\.(json|vpack)(\\.gz)?");

  public static ArangoDump read(Path folder) {
    List<Path> files = list(folder);
    Path encryption = folder.resolve("ENCRYPTION");
    if (files.contains(encryption) && !text(encryption).strip().equals("none")) {
      throw new AqlException(
          ErrorCode.NOT_IMPLEMENTED, folder + " is an encrypted dump, which cannot be read");
    }
    List<DumpedCollection> collections =
        files.stream()
            .filter(file -> name(file).endsWith(STRUCTURE))
            .map(file -> collection(file, files))
            .toList();
    if (collections.isEmpty()) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE,
          folder
              + " holds no *"
              + STRUCTURE
              + " file, so it is not the arangodump of one database; to read the files in a folder,"
              + " name them with a glob");
    }
    requireClaimed(files, collections);
    return new ArangoDump(
        collections,
        files.stream()
            .filter(file -> name(file).endsWith(".view.json"))
            .map(ArangoDump::json)
            .toList());
  }

  private static void requireClaimed(List<Path> files, List<DumpedCollection> collections) {
    Set<Path> claimed = new HashSet<>();
    collections.forEach(collection -> claimed.addAll(collection.data()));
    for (Path file : files) {
      if (name(file).contains(".data.") && !claimed.contains(file)) {
        throw new AqlException(
            ErrorCode.CANNOT_READ_FILE,
            file
                + " is a data file of no collection in the dump; put back its *"
                + STRUCTURE
                + " file and its name, or move it out of the folder");
      }
    }
  }

  private static DumpedCollection collection(Path structure, List<Path> files) {
    Value description = json(structure);
    if (!(description.attribute("parameters") instanceof ObjectValue parameters
        && parameters.attribute("name") instanceof StringValue(String name))) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE,
          structure + " does not name its collection in parameters.name");
    }
    // Data files may carry the hash of the collection's name where the structure file does not.
    // A cluster names both after the id of a collection whose name is not fit for a file.
    String stem = name(structure).substring(0, name(structure).length() - STRUCTURE.length());
    String hash = '_' + md5(name);
    String id = Casts.toText(parameters.attribute("id"));
    Set<String> stems = new HashSet<>(List.of(stem, name, stem + hash, name + hash, id + hash));
    List<Path> data = new ArrayList<>();
    for (Path file : files) {
      Matcher parts = DATA.matcher(name(file));
      if (parts.matches() && stems.contains(parts.group(1))) {
        if (parts.group(3).equals("vpack")) {
          throw new AqlException(
              ErrorCode.NOT_IMPLEMENTED,
              file + " is VelocyPack, which cannot be read; dump again with --dump-vpack false");
        }
        data.add(file);
      }
    }
    // Old dumps list the indexes among the parameters.
    List<Value> indexes =
        Stream.of(description, parameters)
            .flatMap(
                holder ->
                    holder.attribute("indexes") instanceof ArrayValue array
                        ? array.elements().stream()
                        : Stream.empty())
            .distinct()
            .toList();
    return new DumpedCollection(name, parameters, indexes, data);
  }

  private static String md5(String name) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(name.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      // Hidden files, such as those that macOS adds to an archive, are not the dump's.
      return files.filter(file -> !name(file).startsWith(".")).sorted().toList();
    } catch (NotDirectoryException e) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE, folder + " is a file, not the folder of a dump", null, e);
    } catch (IOException e) {
      throw new InputFile(folder.toString(), folder).failure(e);
    }
  }

  private static Value json(Path file) {
    String text = text(file);
    try {
      return Json.parse(text);
    } catch (AqlException e) {
      throw new InputFile(file.toString(), file).failure(e);
    }
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new InputFile(file.toString(), file).failure(e);
    }
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }
}
