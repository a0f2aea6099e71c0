package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.cli.terminal.FailureMessages;
import dev.quiver.frontend.Planner;
import java.nio.file.Path;
import java.util.Objects;

/** The start of the {@code quiver} command. */
public final class Main {
  private static final int FAILURE = 1;

  private Main() {}

  public static void main(String[] arguments) {
    Jvm.prepare();
    if (arguments.length > 1) {
      Planner.preload();
    }
    if (System.getProperty("quiver.training") instanceof String step) {
      Training.run(step, Path.of(arguments[0]));
      System.exit(0);
    }
    System.exit(run(Console.system(), arguments));
  }

  /** Runs a command line, and gives its exit status. */
  public static int run(Console console, String... arguments) {
    try {
      if (arguments.length == 1 && arguments[0].equals("--version")) {
        console.print(version());
      } else if (PlainQueryLine.parse(console, arguments) instanceof QueryCommand query) {
        query.run();
      } else {
        return QuiverCommand.run(console, arguments);
      }
      return 0;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return fail(e, console);
    }
  }

  static String version() {
    return "quiver "
        + Objects.requireNonNullElse(
            Main.class.getPackage().getImplementationVersion(), "(not packaged)");
  }

  static int fail(Throwable failure, Console console) {
    if (failure instanceof Console.ClosedPipeException) {
      return 0;
    }
    FailureMessages.tell(failure, console);
    return FAILURE;
  }
}
