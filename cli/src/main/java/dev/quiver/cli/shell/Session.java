package dev.quiver.cli.shell;

import dev.quiver.cli.terminal.BindArguments;
import dev.quiver.cli.terminal.Console;
import dev.quiver.cli.terminal.FailureMessages;
import dev.quiver.cli.terminal.ProgressBar;
import dev.quiver.cli.terminal.Reports;
import dev.quiver.cli.terminal.Results;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cancellation;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.LoadOptions;
import dev.quiver.engine.LoadResult;
import dev.quiver.engine.OutputFormat;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.Source;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Runs the shell's queries and dot commands, and keeps their settings. */
final class Session {
  static final String HELP =
      """
      A query ends with a semicolon. Tab completes; Ctrl-C cancels; Ctrl-D leaves.
      .collections          list the collections
      .describe NAME        show a collection's attributes
      .load NAME FILE       load a file or a glob into a collection
      .bind NAME=JSON       set @NAME for the queries that use it
      .explain QUERY        show a query's plan
      .profile QUERY        run a query and show what each operator did
      .format FORMAT        table, json, jsonl, csv or tsv
      .rows N               the most rows that a table shows
      .timing on|off        show how long each query took
      .help                 show this
      .quit                 leave
      """;

  private final Database database;
  private final Supplier<Console> console;
  private final Map<String, Value> bindValues = new HashMap<>();
  private @Nullable OutputFormat format;
  private int mostRows = 100;
  private boolean timing;
  private boolean over;
  private volatile Cancellation cancellation = new Cancellation();
  private volatile boolean cancelled;

  /** The console is asked for each time, as the terminal may have been resized. */
  Session(Database database, Supplier<Console> console) {
    this.database = database;
    this.console = console;
    timing = console.get().outIsTerminal();
    format = timing ? null : OutputFormat.JSONL;
  }

  boolean isOver() {
    return over;
  }

  /** Stops what is running, from any thread. */
  void cancel() {
    cancelled = true;
    cancellation.cancel();
  }

  /** Runs the input up to its first failure, which it tells. Says whether there was none. */
  boolean run(String input) {
    cancellation = new Cancellation();
    cancelled = false;
    try {
      if (input.stripLeading().startsWith(".")) {
        String[] parts = input.strip().replaceFirst(";$", "").split("\\s+", 2);
        command(parts[0], parts.length > 1 ? parts[1].strip() : "");
      } else {
        Statements.split(input).forEach(this::query);
      }
      return true;
    } catch (Console.ClosedPipeException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      FailureMessages.tell(e, console.get());
      return false;
    }
  }

  private void query(String aql) {
    long started = System.nanoTime();
    show(database.query(aql, valuesFor(aql), options()), mostRows);
    if (timing) {
      console.get().tell(String.format(Locale.ROOT, "%.3f s", (System.nanoTime() - started) / 1e9));
    }
  }

  private void command(String name, String argument) {
    switch (name) {
      case ".help" -> console.get().print(HELP);
      case ".quit", ".exit" -> over = true;
      case ".collections" ->
          show(
              Reports.cursor(database, Reports.collections(database.catalog())), Integer.MAX_VALUE);
      case ".describe" ->
          show(
              Reports.cursor(
                  database,
                  Reports.attributes(
                      database.catalog(), expect(name, argument, ".+").group(), format == null)),
              Integer.MAX_VALUE);
      case ".load" -> load(expect(name, argument, "([^\\s=]+)[\\s=]+(['\"]?)(.+)\\2"));
      case ".bind" -> {
        Matcher bind = expect(name, argument, "([^\\s=]+)\\s*=\\s*(.+)");
        bindValues.put(bind.group(1), BindArguments.parse(bind.group(1), bind.group(2)));
      }
      case ".explain" ->
          console.get().print(database.explain(argument, valuesFor(argument)).toString());
      case ".profile" -> {
        try (Cursor cursor =
            database.query(argument, valuesFor(argument), options().withProfile(true))) {
          console.get().print(new Results(console.get()).profile(cursor).toString());
        }
      }
      case ".format" -> {
        String chosen = expect(name, argument, "table|jsonl?|[ct]sv").group();
        format =
            chosen.equals("table") ? null : OutputFormat.valueOf(chosen.toUpperCase(Locale.ROOT));
      }
      case ".rows" -> mostRows = Integer.parseInt(expect(name, argument, "\\d{1,9}").group());
      case ".timing" -> timing = expect(name, argument, "on|off").group().equals("on");
      default ->
          throw new AqlException(
              ErrorCode.BAD_PARAMETER, "there is no command " + name + "; .help lists them");
    }
  }

  private void load(Matcher arguments) {
    LoadResult result;
    try (ProgressBar bar =
        ProgressBar.start(console.get(), () -> "importing " + arguments.group(1))) {
      result =
          database.load(
              arguments.group(1),
              List.of(Source.glob(arguments.group(3))),
              LoadOptions.defaults()
                  .withProgress(
                      share -> {
                        if (cancelled) {
                          throw new AqlException(
                              ErrorCode.REQUEST_CANCELED, "the import was cancelled");
                        }
                        bar.advance(share);
                      }));
    }
    Reports.tellNotes(result, console.get());
    console.get().tell(Reports.summary(result));
  }

  private void show(Cursor cursor, int rows) {
    try (cursor) {
      if (format == null) {
        new Results(console.get()).table(cursor, rows);
      } else {
        new Results(console.get()).print(cursor, format);
      }
    }
  }

  private QueryOptions options() {
    return QueryOptions.defaults().withStream(true).withCancellation(cancellation);
  }

  /** A value that a query does not use would be an error. */
  private Map<String, Value> valuesFor(String aql) {
    Map<String, Value> values = new HashMap<>(bindValues);
    if (!values.isEmpty()) {
      values.keySet().retainAll(database.prepare(aql).parameterNames());
    }
    return values;
  }

  private static Matcher expect(String command, String argument, String form) {
    Matcher matcher = Pattern.compile(form, Pattern.DOTALL).matcher(argument);
    if (!matcher.matches()) {
      String usage =
          HELP.lines().filter(line -> line.startsWith(command + ' ')).findFirst().orElseThrow();
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "usage: " + usage.replaceFirst(" {2,}", ": "));
    }
    return matcher;
  }
}
