package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.cli.terminal.Results;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.Plan;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows a query's plan. */
@Command(
    description = "Show how a query runs.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  quiver explain --load o=orders.csv 'FOR x IN o SORT x.amount RETURN x'",
      "  quiver explain --db shop --profile --format mermaid -f report.aql"
    })
final class ExplainCommand implements Runnable {
  /** How a plan is drawn. */
  enum Form {
    TEXT,
    MERMAID
  }

  private final Console console;
  @Mixin QueryFlags query = new QueryFlags();

  @Option(
      names = "--profile",
      description =
          "Run the query, writes included, and show each operator's rows, time and memory.")
  boolean profile;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default) or mermaid.")
  Form form = Form.TEXT;

  @Mixin DataFlags data = new DataFlags();

  ExplainCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    String aql = query.text(console);
    Map<String, Value> bindValues = query.bindValues();
    try (Database database = data.openForOneQuery(!profile, console)) {
      Plan plan =
          profile
              ? profile(database, aql, bindValues)
              : database.explain(aql, bindValues, query.options());
      console.print(form == Form.MERMAID ? plan.toMermaid() : plan.toString());
    }
  }

  private Plan profile(Database database, String aql, Map<String, Value> bindValues) {
    try (Cursor cursor = database.query(aql, bindValues, query.options().withProfile(true))) {
      return new Results(console).profile(cursor);
    }
  }
}
