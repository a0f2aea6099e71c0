package dev.quiver.cli;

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
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The data that a command works on: a stored database, files loaded for the occasion, or both. */
final class DataFlags {
  @Mixin DatabaseFlags database = new DatabaseFlags();

  @ArgGroup(
      exclusive = false,
      multiplicity = "0..*",
      heading = "%nFiles (each option belongs to the --load before it):%n")
  List<Load> loads = new ArrayList<>();

  /** One {@code --load} with its options. */
  static final class Load extends ImportFlags {
    @Option(
        names = "--load",
        order = -2,
        paramLabel = "NAME=FILE",
        required = true,
        description =
            "Load a file, a glob or - (standard input) as a collection; or, with no NAME, an"
                + " arangodump folder.")
    String argument = "";
  }

  /** Opens the database and loads the files. */
  Database open(boolean readOnly, Console console) {
    Database opened = database.open(readOnly && loads.isEmpty(), console);
    try {
      Set<String> stored =
          opened.catalog().collections().stream()
              .map(Catalog.CollectionInfo::name)
              .collect(Collectors.toSet());
      loads.forEach(load -> load(load, opened, stored, console));
      return opened;
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
  }

  private void load(Load load, Database opened, Set<String> stored, Console console) {
    String[] parts = load.argument.split("=", 2);
    if (!load.argument.isEmpty() && new File(load.argument).isDirectory()) {
      ImportFlags.restore(opened, Path.of(load.argument), console);
    } else if (parts.length < 2 || parts[0].isEmpty() || parts[1].isEmpty()) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER,
          "--load takes NAME=FILE, as in --load orders=orders.csv, not '" + load.argument + "'");
    } else if (stored.contains(parts[0])) {
      // Running the same command twice must not double the data.
      throw new AqlException(
          ErrorCode.DUPLICATE_NAME,
          "the database already has a collection " + parts[0] + "; 'quiver import' adds to it");
    } else {
      // A shell leaves a tilde alone after NAME=, or expands it, depending on which shell it is.
      String file =
          parts[1].startsWith("~/")
              ? System.getProperty("user.home") + parts[1].substring(1)
              : parts[1];
      load.load(opened, parts[0], List.of(file), console);
      if (database.directory != null) {
        console.tell("note: " + parts[0] + " is now stored in " + database.directory);
      }
    }
  }
}
