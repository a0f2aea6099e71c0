package dev.quiver.cli;

import static java.util.Objects.requireNonNull;

import dev.quiver.cli.terminal.Console;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Catalog;
import dev.quiver.engine.Database;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data that a command works on: a stored database, files for the occasion, or both. */
final class DataFlags {
  @Mixin DatabaseFlags database = new DatabaseFlags();

  @ArgGroup(
      exclusive = false,
      multiplicity = "0..*",
      heading = "%nFiles (each option belongs to the --load or --attach before it):%n")
  List<Load> loads = new ArrayList<>();

  /** One {@code --load} or {@code --attach} with its options. */
  static final class Load extends ImportFlags {
    @ArgGroup(multiplicity = "1", order = -2)
    Origin origin = new Origin();
  }

  /** The files, and how they become a collection. */
  static final class Origin {
    @Option(
        names = "--load",
        order = -3,
        paramLabel = "NAME=FILE",
        required = true,
        description =
            "Load a file, a folder, a glob or - (standard input) as a collection; or, with no NAME,"
                + " an arangodump folder.")
    @Nullable String loaded;

    @Option(
        names = "--attach",
        order = -2,
        paramLabel = "NAME=PATH",
        required = true,
        description = "Read a file, a folder or a glob where it lies, as a read-only collection.")
    @Nullable String attached;
  }

  /** Opens the database, and loads or attaches the files. */
  Database open(boolean readOnly, Console console) {
    return open(readOnly, false, console);
  }

  /**
   * As {@link #open}. What would be loaded only into memory is read in place, as far as the query
   * allows.
   */
  Database openForOneQuery(boolean readOnly, Console console) {
    return open(readOnly, database.directory == null, console);
  }

  private Database open(boolean readOnly, boolean inPlace, Console console) {
    Database opened =
        database.open(
            readOnly && loads.stream().allMatch(load -> load.origin.loaded == null), console);
    try {
      Set<String> stored =
          opened.catalog().collections().stream()
              .map(Catalog.CollectionInfo::name)
              .collect(Collectors.toSet());
      for (Load load : loads) {
        if (load.origin.attached instanceof String argument) {
          Named named = Named.of("--attach", argument);
          load.attach(opened, named.collection(), named.file(), false, console);
        } else {
          load(load, inPlace && isOnlySource(load), opened, stored, console);
        }
      }
      return opened;
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  /**
   * Several loads with one name add to one collection, and a dump's graphs and views may name any.
   */
  private boolean isOnlySource(Load load) {
    String prefix = String.valueOf(load.origin.loaded).split("=", 2)[0] + "=";
    return loads.stream()
        .noneMatch(
            other ->
                other != load
                    && other.origin.loaded instanceof String argument
                    && (argument.startsWith(prefix) || isDump(argument)));
  }

  private static boolean isDump(String argument) {
    return !argument.isEmpty() && new File(argument).isDirectory();
  }

  private void load(
      Load load, boolean inPlace, Database opened, Set<String> stored, Console console) {
    String argument = requireNonNull(load.origin.loaded);
    if (isDump(argument)) {
      ImportFlags.restore(opened, Path.of(argument), console);
      return;
    }
    Named named = Named.of("--load", argument);
    if (stored.contains(named.collection())) {
      // Running the same command twice must not double the data.
      throw new AqlException(
          ErrorCode.DUPLICATE_NAME,
          "the database already has a collection "
              + named.collection()
              + "; 'quiver import' adds to it");
    }
    if (inPlace) {
      load.attach(opened, named.collection(), named.file(), true, console);
      return;
    }
    load.load(opened, named.collection(), List.of(named.file()), console);
    if (database.directory != null) {
      console.tell("note: " + named.collection() + " is now stored in " + database.directory);
    }
  }

  /** An argument of the form NAME=FILE. */
  private record Named(String collection, String file) {
    static Named of(String flag, String argument) {
      String[] parts = argument.split("=", 2);
      if (parts.length < 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            flag
                + " takes NAME=FILE, as in "
                + flag
                + " orders=orders.csv, not '"
                + argument
                + "'");
      }
      // A shell leaves a tilde alone after NAME=, or expands it, depending on which shell it is.
      return new Named(
          parts[0],
          parts[1].startsWith("~/")
              ? System.getProperty("user.home") + parts[1].substring(1)
              : parts[1]);
    }
  }
}
