package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Catalog;
import dev.quiver.engine.Database;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Verifies a stored database without changing it. */
@Command(
    description = "Verify every file and key of a stored database.",
    footerHeading = "%nExamples:%n",
    footer = "  quiver check --db shop")
final class CheckCommand implements Runnable {
  private final Console console;

  @Mixin DatabaseFlags flags = new DatabaseFlags();

  CheckCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    try (Database database = flags.openStored(true, console)) {
      List<String> faults = database.check();
      if (!faults.isEmpty()) {
        // Opening has told of a broken end of the log already.
        faults.stream()
            .filter(fault -> !database.warnings().contains(fault))
            .forEach(console::tell);
        throw new AqlException(
            ErrorCode.IO_ERROR, flags.directory + " has " + Console.count(faults.size(), "fault"));
      }
      console.print(flags.directory + " is sound: " + contents(database));
    }
  }

  /** Such as "12 documents in 2 collections". */
  static String contents(Database database) {
    List<Catalog.CollectionInfo> collections = database.catalog().collections();
    long documents = collections.stream().mapToLong(Catalog.CollectionInfo::count).sum();
    return Console.count(documents, "document")
        + " in "
        + Console.count(collections.size(), "collection");
  }
}
