package dev.quiver.engine;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.engine.internal.SearchCatalog;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Collections of documents, and the engine that queries them. Safe for many threads; a query sees
 * the data as it was when the query started.
 *
 * {@snippet :
 * try (Database database = Database.inMemory()) {
 *   database.load("orders", Path.of("orders.csv"));
 *   for (JsonNode row : database.query("FOR o IN orders COLLECT s = o.status RETURN s")) {
 *     System.out.println(row);
 *   }
 * }
 * }
 */
public final class Database implements Queryable, AutoCloseable {
  private final Engine engine;

  Database(Engine engine) {
    this.engine = engine;
  }

  /** {@return an empty database that lasts until it is closed} */
  public static Database inMemory() {
    return inMemory(DatabaseOptions.defaults());
  }

  /** {@return an empty database with these options that lasts until it is closed} */
  public static Database inMemory(DatabaseOptions options) {
    return start(null, options);
  }

  /** {@return the database stored in a folder, which is created if it is missing} */
  public static Database open(Path directory) {
    return open(directory, DatabaseOptions.defaults());
  }

  /**
   * {@return the database stored in a folder, with these options} One process at a time can open it
   * for writing.
   */
  public static Database open(Path directory, DatabaseOptions options) {
    return start(directory, options);
  }

  private static Database start(@Nullable Path directory, DatabaseOptions options) {
    Engine engine = QuiverException.guard(null, () -> Engine.open(directory, options.settings()));
    if (options.warmsUp()) {
      WarmUp.start(engine, (_, _) -> {});
    }
    return new Database(engine);
  }

  @Override
  public Cursor query(
      String aql, Map<String, ? extends @Nullable Object> bindValues, QueryOptions options) {
    return QuiverException.guard(
        aql,
        () ->
            new Cursor(aql, engine.execute(aql, JsonValues.ofAll(bindValues), options.settings())));
  }

  /** {@return a transaction that may write any collection} Commit it, and close it in any case. */
  public Transaction begin() {
    return begin(TransactionOptions.defaults());
  }

  /** {@return a transaction with these options} It may first wait for other writers. */
  public Transaction begin(TransactionOptions options) {
    return new Transaction(QuiverException.guard(null, () -> options.begin(engine)));
  }

  /** {@return how a query would run, without running it} */
  public Plan explain(String aql, Map<String, ? extends @Nullable Object> bindValues) {
    return explain(aql, bindValues, QueryOptions.defaults());
  }

  /** {@return how a query would run with these options, without running it} */
  public Plan explain(
      String aql, Map<String, ? extends @Nullable Object> bindValues, QueryOptions options) {
    return QuiverException.guard(
        aql,
        () ->
            new Plan(engine.explain(aql, JsonValues.ofAll(bindValues), options.settings()), null));
  }

  /** {@return what was loaded from the files} See {@link #load(String, List, LoadOptions)}. */
  public LoadResult load(String collection, Path... files) {
    return load(collection, Stream.of(files).map(Source::of).toList(), LoadOptions.defaults());
  }

  /**
   * Adds the documents of CSV, JSON, Parquet or Arrow files to a collection, in order and wholly or
   * not at all. A missing collection is created, as an edge collection if the first document has
   * {@code _from} and {@code _to}. Interrupting the calling thread cancels the load.
   *
   * @return what was loaded, and what was guessed about the files
   */
  public LoadResult load(String collection, List<Source> sources, LoadOptions options) {
    return QuiverException.guard(null, () -> new Loader(engine, collection).load(sources, options));
  }

  /**
   * Makes a read-only collection of files or folders; see {@link #attach(String, List,
   * LoadOptions)}.
   */
  public void attach(String collection, Path... files) {
    attach(collection, Stream.of(files).map(Source::of).toList(), LoadOptions.defaults());
  }

  /**
   * Makes a read-only collection of CSV, JSON, Parquet or Arrow files, which lasts until the
   * database is closed. Queries read the files where they lie, as they are at the time, and give
   * the answers that they would after {@link #load(String, List, LoadOptions)}. What is guessed
   * about the files is logged.
   */
  public void attach(String collection, List<Source> sources, LoadOptions options) {
    Internals.attach(
        this,
        collection,
        sources,
        options,
        false,
        note -> LoggerFactory.getLogger(Database.class).info("{}: {}", collection, note));
  }

  /**
   * * Copies Arrow batches into a collection, a document for each row, and leaves the reader open.
   *
   * @return what was loaded
   */
  public LoadResult load(String collection, ArrowReader batches) {
    return QuiverException.guard(null, () -> new Loader(engine, collection).load(batches));
  }

  /**
   * Creates the collections, indexes and graphs of an arangodump folder. None of them may exist
   * yet.
   *
   * @return what was loaded, with a note for each thing that was left out
   */
  public LoadResult restore(Path dump) {
    return QuiverException.guard(null, () -> new DumpRestore(engine).restore(dump));
  }

  /** {@return an appender for a collection, which its commit creates if it is missing} Close it. */
  public Appender appender(String collection) {
    return QuiverException.guard(null, () -> new Appender(engine, collection));
  }

  /**
   * Starts a graph algorithm in the background, on the data as it is when the job begins.
   *
   * @param algorithm the name of its AQL function, such as {@code PAGERANK}
   * @param graph a graph's name, an edge collection's name, or a list of the latter
   * @param options the options of the AQL function
   * @return the job, which holds its result until it is closed
   */
  public Job startJob(
      String algorithm, Object graph, Map<String, ? extends @Nullable Object> options) {
    return QuiverException.guard(
        null,
        () ->
            new Job(
                engine.jobs(),
                engine
                    .jobs()
                    .start(
                        algorithm,
                        JsonValues.of(graph),
                        ObjectValue.of(JsonValues.ofAll(options)))));
  }

  /** {@return the collections and the other things that this database defines} */
  public Catalog catalog() {
    return new Catalog(engine);
  }

  /** {@return the indexes of the collections} */
  public Indexes indexes() {
    return new Indexes(engine.store());
  }

  /** {@return the views} They need {@code quiver-search} on the class path. */
  public Views views() {
    return QuiverException.guard(null, () -> new Views(SearchCatalog.of(engine)));
  }

  /** {@return the analyzers} They need {@code quiver-search} on the class path. */
  public Analyzers analyzers() {
    return QuiverException.guard(null, () -> new Analyzers(SearchCatalog.of(engine), Path::of));
  }

  /** {@return a sentence for each fault that reading every file and looking up every key finds} */
  public List<String> check() {
    return QuiverException.guard(null, () -> engine.store().check());
  }

  /**
   * {@return a sentence for each broken end of the log that opening left out, now or earlier} Such
   * an end is a commit that a crash cut short, or damage that has cost writes. Its bytes are kept
   * in a file that the sentence names, and the warning comes at each opening until that is deleted.
   */
  public List<String> warnings() {
    return engine.store().warnings();
  }

  /**
   * Writes a copy of the last committed state, which {@link #open} opens. Writers go on meanwhile.
   * The database may be read-only or in memory. Interrupting the calling thread cancels the backup.
   *
   * @param target a folder that is new or empty, or was left by a backup that did not finish
   */
  public void backup(Path target) {
    QuiverException.guard(() -> engine.store().backup(target));
  }

  /**
   * Cancels the running queries, and discards what open transactions and appenders have written.
   * Cursors that are complete can still be read.
   */
  @Override
  public void close() {
    QuiverException.guard(engine::close);
  }

  Engine engine() {
    return engine;
  }
}
