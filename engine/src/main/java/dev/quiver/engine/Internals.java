package dev.quiver.engine;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.DocumentOperations;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.EngineSettings;
import dev.quiver.engine.internal.Execution;
import dev.quiver.engine.internal.QuerySettings;
import dev.quiver.engine.internal.Tuning;
import dev.quiver.exec.runtime.QueryContext;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets Quiver's own modules reach behind the API. Not part of the API: it can change at any time.
 */
public final class Internals {
  private Internals() {}

  /** {@return the engine behind a database} */
  public static Engine engine(Database database) {
    return database.engine();
  }

  /** {@return the public form of a failure in a query} */
  public static QuiverException failure(AqlException failure, @Nullable String aql) {
    return QuiverException.of(failure, aql);
  }

  /** {@return reads and writes by key, within the transaction if there is one} */
  public static DocumentOperations documents(Database database, @Nullable Transaction transaction) {
    return new DocumentOperations(
        database.engine(), transaction == null ? null : transaction.open());
  }

  /** {@return another database that shares this one's settings and memory limit} */
  public static Database sibling(Database database, String name, @Nullable Path directory) {
    return new Database(database.engine().sibling(name, directory));
  }

  /** {@return the query that a handle would stop, once it is planned} */
  public static @Nullable QueryContext watched(Cancellation handle) {
    return handle.signal().watched();
  }

  /** {@return the settings behind a query's options} */
  public static QuerySettings settings(QueryOptions options) {
    return options.settings();
  }

  /** {@return the running or finished query behind a cursor} */
  public static Execution execution(Cursor cursor) {
    return cursor.execution();
  }

  /** {@return a cursor's next row, or nothing after the last} */
  public static @Nullable Value next(Cursor cursor) {
    return cursor.nextValue();
  }

  /** {@return as {@link #next}, a row of any size that can be read only until the next call} */
  public static @Nullable Value nextView(Cursor cursor) {
    return cursor.nextView();
  }

  /** {@return the options, with the name that CURRENT_DATABASE() gives and with other tuning} */
  public static DatabaseOptions configure(DatabaseOptions options, String name, Tuning tuning) {
    EngineSettings settings = options.settings();
    return new DatabaseOptions(
        new EngineSettings(
            name,
            settings.threads(),
            settings.memoryLimit(),
            settings.spillDirectory(),
            settings.readOnly(),
            tuning),
        options.warmsUp());
  }

  /**
   * As {@link Database#attach}. With {@code importsOnWrite}, a query that writes the collection
   * imports it first.
   */
  public static void attach(
      Database database,
      String collection,
      List<Source> sources,
      LoadOptions options,
      boolean importsOnWrite,
      Consumer<String> notes) {
    QuiverException.guard(
        () ->
            new Loader(database.engine(), collection)
                .attach(sources, options, importsOnWrite, notes));
  }

  /**
   * Starts the warm-up of {@link DatabaseOptions#withWarmUp}. The client gets its made-up database
   * first, and may take steps of its own.
   */
  public static void startWarmUp(Database owner, BiConsumer<Database, Consumer<Runnable>> client) {
    WarmUp.start(owner.engine(), client);
  }

  /** Runs some rounds of the warm-up on the calling thread. */
  public static void warmUp(int rounds) {
    int _ = WarmUp.run(rounds, _ -> false, (_, _) -> {});
  }
}
