package dev.quiver.cli.terminal;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.engine.QuiverException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;

/** Words failures for the user. */
public final class FailureMessages {
  private FailureMessages() {}

  /** A message with no stack trace, unless the property {@code quiver.debug} asks for one. */
  public static void tell(Throwable failure, Console console) {
    console.tell(
        switch (failure) {
          case QuiverException known -> String.valueOf(known.getMessage());
          case AqlException known -> "error " + known.code().number() + ": " + known.getMessage();
          case UncheckedIOException wrapped ->
              "error: " + requireNonNull(wrapped.getCause()).getMessage();
          case IOException _, InvalidPathException _ -> "error: " + failure.getMessage();
          case OutOfMemoryError _ ->
              "error 3: out of memory; QUIVER_OPTS=-Xmx8g sets the heap's size, and --db keeps the"
                  + " data on disk";
          default ->
              "internal error: "
                  + failure
                  + "\nThis is a bug in Quiver; QUIVER_OPTS=-Dquiver.debug shows where.";
        });
    if (System.getProperty("quiver.debug") != null) {
      failure.printStackTrace(console.err());
    }
  }
}
