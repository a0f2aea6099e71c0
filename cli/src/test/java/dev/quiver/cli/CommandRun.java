package dev.quiver.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.cli.terminal.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** A command line that has run in this JVM. */
record CommandRun(int status, String out, String err) {
  static CommandRun of(Object... arguments) {
    return fed("", arguments);
  }

  static CommandRun fed(String input, Object... arguments) {
    return run(input, 0, arguments);
  }

  static CommandRun onTerminal(int columns, Object... arguments) {
    return run("", columns, arguments);
  }

  private static CommandRun run(String input, int columns, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    Console console =
        new Console(
            new ByteArrayInputStream(input.getBytes(UTF_8)),
            out,
            new PrintWriter(err, true),
            columns > 0,
            false,
            columns);
    int status =
        Main.run(console, Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new CommandRun(status, out.toString(UTF_8), err.toString());
  }

  /** The lines of a run that must have succeeded. */
  List<String> lines() {
    assertThat(status).as(err).isZero();
    return out.lines().toList();
  }

  /** The message of a run that must have failed cleanly. */
  String failure() {
    assertThat(status).as(out).isNotZero();
    assertThat(out).isEmpty();
    assertThat(err).doesNotContain("Exception", "internal error");
    return err;
  }
}
