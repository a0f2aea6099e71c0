package dev.quiver.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quiver.cli.terminal.Console;
import dev.quiver.cli.terminal.Reports;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Json;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.internal.JsonValues;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the commands that list, create and drop things have in common. */
abstract class CatalogCommand {
  final Console console;

  CatalogCommand(Console console) {
    this.console = console;
  }

  /** Prints rows about a stored database as a query's are printed. */
  final void list(DatabaseFlags flags, OutputFlags output, Function<Database, List<?>> rows) {
    output.showAllRows();
    Consumer<Cursor> writer = output.writer(console);
    try (Database database = flags.openStored(true, console);
        Cursor cursor = Reports.cursor(database, rows.apply(database))) {
      writer.accept(cursor);
    }
  }

  /** Changes a stored database, which is made if need be, and tells what the change says it did. */
  final void createIn(DatabaseFlags flags, Function<Database, String> change) {
    String report;
    try (Database database = flags.openStored(false, console)) {
      report = change.apply(database);
    }
    console.tell(report);
  }

  /** As {@link #createIn}, but a mistyped folder is not made into a new database. */
  final void change(DatabaseFlags flags, Function<Database, String> change) {
    if (flags.directory != null && !Files.exists(flags.directory)) {
      throw new AqlException(
          ErrorCode.DATABASE_NOT_FOUND, "there is no database in " + flags.directory);
    }
    createIn(flags, change);
  }

  /** The object that a flag gives as JSON; an empty one without the flag. */
  static ObjectNode object(String flag, @Nullable String json) {
    try {
      if (JsonValues.toNode(Json.parse(json == null ? "{}" : json)) instanceof ObjectNode object) {
        return object;
      }
    } catch (AqlException e) {
      throw new AqlException(e.code(), flag + " is not JSON: " + e.getMessage());
    }
    throw new AqlException(ErrorCode.BAD_PARAMETER, flag + " must be a JSON object");
  }
}
