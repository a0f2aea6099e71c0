package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@code query} command line that has only the common flags. Picocli, which reads every
 * other, takes a quarter of a second to start: its classes are too old for the start-up cache, and
 * it finds options by reflection. Whatever is unusual or wrong is left to it.
 */
final class PlainQueryLine {
  private PlainQueryLine() {}

  /** The command as picocli would fill it; null if picocli has to. */
  static @Nullable QueryCommand parse(Console console, String... arguments) {
    if (arguments.length < 2 || !arguments[0].equals("query")) {
      return null;
    }
    QueryCommand command = new QueryCommand(console);
    Set<String> seen = new HashSet<>();
    for (int index = 1; index < arguments.length; index++) {
      String word = arguments[index];
      boolean known;
      if (word.equals("--read-only")) {
        command.readOnly = true;
        known = seen.add(word);
      } else if (!word.startsWith("-")) {
        command.query.text = word;
        known = seen.add("");
      } else {
        known = ++index < arguments.length && set(command, word, arguments[index], seen);
      }
      if (!known) {
        return null;
      }
    }
    return command;
  }

  private static boolean set(QueryCommand command, String flag, String value, Set<String> seen) {
    if (value.startsWith("-") && !value.equals("-")) {
      return false;
    }
    try {
      return switch (flag) {
        case "--load", "--attach" -> {
          DataFlags.Load load = new DataFlags.Load();
          load.origin.loaded = flag.equals("--load") ? value : null;
          load.origin.attached = flag.equals("--load") ? null : value;
          yield command.data.loads.add(load);
        }
        case "--db" -> {
          command.data.database.directory = Path.of(value);
          yield seen.add("--db");
        }
        case "-f", "--file" -> {
          command.query.file = Path.of(value);
          yield seen.add("--file");
        }
        case "-o", "--output" -> {
          command.output.file = Path.of(value);
          yield seen.add("--output");
        }
        case "--format" -> {
          command.output.form = OutputFlags.Form.valueOf(value.toUpperCase(Locale.ROOT));
          yield seen.add("--format");
        }
        default -> false;
      };
    } catch (IllegalArgumentException _) {
      return false;
    }
  }
}
