package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.cli.terminal.Reports;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Adds files, or a dump, to a stored database. */
@Command(
    description =
        "Import files into a collection, wholly or not at all; or restore an arangodump folder.",
    customSynopsis = {
      "quiver import --db DIR [OPTIONS] COLLECTION FILE...",
      "   or: quiver import --db DIR DUMP_FOLDER"
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  quiver import --db rail stations stations.csv --key code",
      "  quiver import --db rail tracks tracks.csv --from origin --to destination \\",
      "    --from-collection-prefix stations --to-collection-prefix stations"
    })
final class ImportCommand implements Runnable {
  private final Console console;
  @Mixin DatabaseFlags database = new DatabaseFlags();

  @Parameters(
      index = "0",
      paramLabel = "COLLECTION",
      description = "The collection, which is created if it is missing.")
  String target = "";

  @Parameters(
      index = "1..*",
      paramLabel = "FILE",
      description = "A file, a glob, or - for standard input.")
  List<String> files = new ArrayList<>();

  @Mixin ImportFlags flags = new ImportFlags();

  ImportCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    if (files.isEmpty() && !Files.isDirectory(Path.of(target))) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER,
          "give a collection and its files, or the folder of a dump; "
              + target
              + " is not a folder");
    }
    try (Database opened = database.openStored(false, console)) {
      console.tell(
          files.isEmpty()
              ? Reports.summary(ImportFlags.restore(opened, Path.of(target), console))
              : target + ": " + Reports.summary(flags.load(opened, target, files, console)));
    }
  }
}
