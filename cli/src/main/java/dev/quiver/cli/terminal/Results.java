package dev.quiver.cli.terminal;

import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Internals;
import dev.quiver.engine.OutputFormat;
import dev.quiver.engine.Plan;
import dev.quiver.engine.Statistics;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Sends a query's rows and warnings where they belong. */
public final class Results {
  private final Console console;

  public Results(Console console) {
    this.console = console;
  }

  /** Prints a table of the first rows, which fits the terminal if there is one. */
  public void table(Cursor cursor, int mostRows) {
    List<Value> shown = new ArrayList<>();
    long total = 0;
    try (var _ = progress(cursor)) {
      for (Value row = Internals.nextView(cursor); row != null; row = Internals.nextView(cursor)) {
        if (total++ < mostRows) {
          shown.add(CellAbbreviator.row(row));
        }
      }
    }
    console.print(
        new TextTable(shown)
            .draw(console.outIsTerminal() ? console.columns() : Integer.MAX_VALUE, total));
    warn(cursor);
  }

  public void print(Cursor cursor, OutputFormat format) {
    ProgressBar bar = progress(cursor);
    try (bar) {
      // The reader of a pipe may print to the terminal too, so the bar goes before the first row.
      cursor.writeTo(
          new FilterOutputStream(console.out()) {
            @Override
            public void write(byte[] bytes, int start, int length) throws IOException {
              bar.close();
              out.write(bytes, start, length);
            }
          },
          format);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    warn(cursor);
  }

  public void save(Cursor cursor, Path file, OutputFormat format) {
    try (var _ = progress(cursor)) {
      cursor.writeTo(file, format);
    }
    warn(cursor);
    console.tell(
        "wrote " + Console.count(Internals.execution(cursor).rowCount(), "row") + " to " + file);
  }

  /** Runs the query to its end, and gives its plan with what each operator did. */
  public Plan profile(Cursor cursor) {
    try (var _ = progress(cursor)) {
      while (Internals.nextView(cursor) != null) {
        // The rows are not wanted.
      }
    }
    warn(cursor);
    return cursor.plan();
  }

  private ProgressBar progress(Cursor cursor) {
    Statistics statistics = cursor.statistics();
    return ProgressBar.start(
        console,
        () ->
            Console.count(statistics.scannedFull() + statistics.scannedIndex(), "document")
                + " read");
  }

  private void warn(Cursor cursor) {
    cursor
        .warnings()
        .forEach(warning -> console.tell("warning " + warning.code() + ": " + warning.message()));
    cursor.notes().forEach(note -> console.tell("note: " + note));
  }
}
