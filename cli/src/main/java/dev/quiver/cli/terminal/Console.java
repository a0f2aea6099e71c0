package dev.quiver.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Locale;

/**
 * The standard streams. Results go to {@code out}, and all else to {@code err}.
 *
 * @param columns the width of the terminal
 */
public record Console(
    InputStream in,
    OutputStream out,
    PrintWriter err,
    boolean outIsTerminal,
    boolean errIsTerminal,
    int columns) {
  private static final int USUAL_COLUMNS = 80;

  /** Says that whoever read the output has stopped, as {@code head} does. That is no failure. */
  public static final class ClosedPipeException extends RuntimeException {}

  /**
   * The process's own streams. Java tells only whether input and output are both terminals, so the
   * launcher lists those that are in {@code quiver.terminals}.
   */
  public static Console system() {
    String terminals = System.getProperty("quiver.terminals");
    if (terminals == null) {
      terminals = isInteractive() ? "12" : "";
    }
    int columns = Integer.getInteger("quiver.columns", 0);
    return new Console(
        System.in,
        new StandardOutput(),
        new PrintWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.err), UTF_8), true),
        terminals.contains("1"),
        terminals.contains("2"),
        columns > 0 ? columns : USUAL_COLUMNS);
  }

  /** Whether the process's input and output are both terminals. */
  @SuppressWarnings("SystemConsoleNull") // Java 25 went back to giving null without a terminal.
  public static boolean isInteractive() {
    return System.console() != null && System.console().isTerminal();
  }

  public Console withColumns(int width) {
    return new Console(in, out, err, outIsTerminal, errIsTerminal, width > 0 ? width : columns);
  }

  /** Writes a result, with a line end. */
  public void print(String text) {
    try {
      out.write((text.stripTrailing() + '\n').getBytes(UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a message, which may quote a file or a query. */
  public void tell(String message) {
    message.lines().map(TerminalCells::printable).forEach(err::println);
  }

  /** A number with its noun, such as "1 row" or "2,000 rows". */
  public static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  private static final class StandardOutput extends FilterOutputStream {
    StandardOutput() {
      super(new FileOutputStream(FileDescriptor.out));
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      try {
        out.write(bytes, start, length);
      } catch (IOException e) {
        if (String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")) {
          throw new ClosedPipeException();
        }
        throw e;
      }
    }
  }
}
