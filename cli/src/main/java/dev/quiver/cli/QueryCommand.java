package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import java.util.Map;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one query. */
@Command(
    description = "Run a query and print or save its result.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  quiver query --load o=orders.csv 'FOR x IN o COLLECT s = x.status RETURN s'",
      "  quiver query --db shop --bind least=100 -f large.aql --output large.parquet",
      "  zcat log.jsonl.gz | quiver query --load log=- 'RETURN LENGTH(log)'"
    })
final class QueryCommand implements Runnable {
  private final Console console;
  @Mixin QueryFlags query = new QueryFlags();
  @Mixin OutputFlags output = new OutputFlags();
  @Mixin DataFlags data = new DataFlags();

  @Option(
      names = "--read-only",
      description = "Refuse writes, and so leave the database open to another process.")
  boolean readOnly;

  QueryCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    String aql = query.text(console);
    Map<String, Value> bindValues = query.bindValues();
    Consumer<Cursor> writer = output.writer(console);
    try (Database database = data.openForOneQuery(readOnly, console);
        Cursor cursor = database.query(aql, bindValues, query.options())) {
      writer.accept(cursor);
    }
  }
}
