package dev.quiver.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.cli.terminal.Console;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads statements from a person at a terminal, or from a script on standard input. */
public final class Shell {
  private Shell() {}

  /** Says whether all went well; a script stops at its first failure. */
  public static boolean run(Database database, Console console) throws IOException {
    if (!console.outIsTerminal() || !Console.isInteractive()) {
      return runScript(database, console);
    }
    try (Terminal terminal = TerminalBuilder.builder().system(true).encoding(UTF_8).build()) {
      converse(database, console, terminal);
    }
    return true;
  }

  private static boolean runScript(Database database, Console console) throws IOException {
    Session session = new Session(database, () -> console);
    BufferedReader lines = new BufferedReader(new InputStreamReader(console.in(), UTF_8));
    StringBuilder input = new StringBuilder();
    for (String line = lines.readLine();
        line != null;
        line = session.isOver() ? null : lines.readLine()) {
      // Only a first line or one with a semicolon can end a statement, so long ones are scanned
      // once.
      boolean mayEnd = input.isEmpty() || line.contains(";");
      input.append(line).append('\n');
      if (mayEnd && Statements.isComplete(input.toString())) {
        if (!session.run(input.toString())) {
          return false;
        }
        input.setLength(0);
      }
    }
    return session.run(input.toString());
  }

  private static void converse(Database database, Console console, Terminal terminal) {
    Session session = new Session(database, () -> console.withColumns(terminal.getColumns()));
    LineReader reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .appName("quiver")
            .parser(new Statements())
            .completer(new Completion(database))
            .highlighter(new Highlighting())
            .variable(
                LineReader.HISTORY_FILE,
                Path.of(
                    System.getenv()
                        .getOrDefault(
                            "QUIVER_HISTORY",
                            System.getProperty("user.home") + "/.quiver_history")))
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "   ...> ")
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .build();
    // While it reads a line, JLine puts its own handler in this one's place.
    terminal.handle(Terminal.Signal.INT, _ -> session.cancel());
    Internals.startWarmUp(database, (_, _) -> {});
    console.tell("A query ends with a semicolon. .help lists the commands.");
    while (!session.isOver()) {
      try {
        session.run(reader.readLine("quiver> "));
      } catch (UserInterruptException _) {
        // Ctrl-C drops what was typed.
      } catch (EndOfFileException _) {
        return;
      }
    }
  }
}
