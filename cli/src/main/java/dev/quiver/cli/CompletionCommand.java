package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the script that completes commands and options. */
@Command(
    description = "Print a completion script for bash and zsh.",
    footerHeading = "%nExample:%n",
    footer = "  source <(quiver completion)")
final class CompletionCommand implements Runnable {
  private final Console console;

  CompletionCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    console.print(AutoComplete.bash("quiver", QuiverCommand.parser(console, "")));
  }
}
