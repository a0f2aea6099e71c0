package dev.quiver.server.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.store.disk.Folders;
import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The databases of a server. All but {@code _system} lie in {@code databases/NAME} below it, and
 * are opened on first use. A folder's name is percent-encoded, dots too, so no name leads
 * elsewhere.
 */
public final class Databases {
  public static final String SYSTEM = "_system";

  private static final int MAX_DATABASES = 1024;
  private static final int MAX_NAME_BYTES = 128;
  private static final int MAX_FOLDER_NAME = 255;
  private static final Pattern NAME =
      Pattern.compile("[^\\x00-\\x20/:._0-9][^\\x00-\\x1f/:]*(?<! )");

  /**
   * A folder gets this prefix first, so that a crash cannot leave half a database under its name.
   */
  private static final String DROPPED = ".dropped-";

  private final Database system;
  private final @Nullable Path parent;
  private final SortedSet<String> names = new ConcurrentSkipListSet<>(Set.of(SYSTEM));
  private final Map<String, ServedDatabase> open = new ConcurrentHashMap<>();

  Databases(Database system, @Nullable Path directory) {
    this.system = system;
    open.put(SYSTEM, new ServedDatabase(SYSTEM, system, directory, new QueryLog()));
    parent = directory == null ? null : directory.resolve(Folders.NESTED);
    File[] folders = parent == null ? null : parent.toFile().listFiles(File::isDirectory);
    for (File folder : folders == null ? new File[0] : folders) {
      if (folder.getName().startsWith(DROPPED) && !Internals.engine(system).settings().readOnly()) {
        delete(folder.toPath());
      } else if (folder.getName().matches("([\\w-]|%[0-9A-F]{2})++")) {
        String name = URLDecoder.decode(folder.getName(), UTF_8);
        if (isValid(name) && folderName(name).equals(folder.getName())) {
          names.add(name);
        }
      }
    }
  }

  public List<String> names() {
    return List.copyOf(names);
  }

  public List<ServedDatabase> opened() {
    return List.copyOf(open.values());
  }

  public ServedDatabase get(String name) {
    ServedDatabase found = open.get(name);
    return found != null ? found : openKnown(name);
  }

  public synchronized void create(String name) {
    if (!isValid(name)) {
      throw new AqlException(
          ErrorCode.DATABASE_NAME_INVALID,
          "illegal name: a database's name has 1 to 128 bytes of NFC-normalized text without / : or"
              + " control characters, does not start with a digit, a dot or an underscore, and has"
              + " no space at its ends");
    }
    Path folder = folder(name);
    if (names.contains(name)
        || (folder != null && Files.exists(folder, LinkOption.NOFOLLOW_LINKS))) {
      throw new AqlException(ErrorCode.DUPLICATE_NAME, "duplicate database name '" + name + "'");
    }
    if (names.size() >= MAX_DATABASES) {
      throw new AqlException(
          ErrorCode.HTTP_BAD_PARAMETER, "a server holds at most " + MAX_DATABASES + " databases");
    }
    if (folder != null && folderName(name).length() > MAX_FOLDER_NAME) {
      throw new AqlException(
          ErrorCode.DATABASE_NAME_INVALID, "illegal name: it is too long for the name of a folder");
    }
    open.put(name, load(name));
    names.add(name);
  }

  synchronized void drop(String name, Consumer<ServedDatabase> endUse) {
    if (name.equals(SYSTEM)) {
      throw new AqlException(ErrorCode.FORBIDDEN, "the database _system cannot be dropped");
    }
    checkKnown(name);
    ServedDatabase served = open.remove(name);
    if (served != null) {
      endUse.accept(served);
      served.database().close();
    }
    Path folder = folder(name);
    Path doomed = folder == null ? null : folder.resolveSibling(DROPPED + UUID.randomUUID());
    if (folder != null && doomed != null) {
      try {
        Files.move(folder, doomed, StandardCopyOption.ATOMIC_MOVE);
        names.remove(name);
        Folders.syncParent(doomed);
      } catch (IOException e) {
        throw new AqlException(
            ErrorCode.IO_ERROR, "cannot remove " + folder + ": " + e.getMessage(), null, e);
      }
      delete(doomed);
    }
    names.remove(name);
  }

  synchronized void close() {
    names.clear();
    open.values().stream()
        .filter(each -> !each.isSystem())
        .forEach(each -> each.database().close());
    open.clear();
  }

  private synchronized ServedDatabase openKnown(String name) {
    checkKnown(name);
    return open.computeIfAbsent(name, this::load);
  }

  private void checkKnown(String name) {
    if (!names.contains(name)) {
      throw new AqlException(ErrorCode.DATABASE_NOT_FOUND, "database not found: " + name);
    }
  }

  private ServedDatabase load(String name) {
    Path folder = folder(name);
    Database database = Internals.sibling(system, name, folder);
    for (String warning : database.warnings()) {
      System.err.println("warning: " + warning);
    }
    return new ServedDatabase(name, database, folder, new QueryLog());
  }

  private @Nullable Path folder(String name) {
    return parent == null ? null : parent.resolve(folderName(name));
  }

  private static String folderName(String name) {
    return URLEncoder.encode(name, UTF_8)
        .replace("+", "%20")
        .replace(".", "%2E")
        .replace("*", "%2A");
  }

  private static boolean isValid(String name) {
    return name.getBytes(UTF_8).length <= MAX_NAME_BYTES
        && NAME.matcher(name).matches()
        && UTF_8.newEncoder().canEncode(name)
        && Normalizer.isNormalized(name, Normalizer.Form.NFC);
  }

  /** What cannot be deleted now is tried again at the next start. */
  private static void delete(Path folder) {
    try {
      Folders.delete(folder);
    } catch (IOException e) {
      System.getLogger("dev.quiver").log(System.Logger.Level.WARNING, "cannot delete " + folder, e);
    }
  }
}
