package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.engine.Database;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Copies a stored database as a reader, so that another process can go on writing it. */
@Command(
    description = "Copy a stored database, even while it is being written.",
    footerHeading = "%nExamples:%n",
    footer = "  quiver backup --db shop backups/monday")
final class BackupCommand implements Runnable {
  private final Console console;

  @Mixin DatabaseFlags flags = new DatabaseFlags();

  @Parameters(paramLabel = "TARGET", description = "A new or empty folder, which --db then opens.")
  Path target = Path.of("");

  BackupCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    try (Database database = flags.openStored(true, console)) {
      database.backup(target);
      console.tell("copied " + CheckCommand.contents(database) + " to " + target);
    }
  }
}
