package dev.quiver.engine.internal;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Value;
import dev.quiver.engine.attach.AttachingStore;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.Scheduler;
import dev.quiver.formats.arrow.ArrowFiles;
import dev.quiver.frontend.ParsedQuery;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.frontend.Planner;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.transaction.Stores;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One database: its store, functions, planner and memory budget. Safe for many threads. */
public final class Engine implements AutoCloseable {
  private final EngineSettings settings;
  private final boolean stored;
  private final AttachingStore store;
  private final FunctionCatalog functions = new FunctionCatalog();
  private final Planner planner = new Planner(functions);
  private final DatabaseMemory memory;
  private final Jobs jobs = new Jobs(this);
  private final Scheduler scheduler = new Scheduler();
  private final CancelSignal closing = new CancelSignal();
  private final Set<Runnable> aborts = ConcurrentHashMap.newKeySet();

  private volatile Value user = Value.NULL;

  private Engine(EngineSettings settings, @Nullable Path directory, DatabaseMemory memory) {
    this.settings = settings;
    stored = directory != null;
    store =
        new AttachingStore(
            directory == null
                ? Stores.inMemory(settings.store(), memory)
                : Stores.open(directory, settings.store(), memory),
            settings.store(),
            memory,
            settings.threads());
    this.memory = memory;
    store.warnings().forEach(warning -> LoggerFactory.getLogger(Engine.class).warn(warning));
    store.setBeforeWriteHooks(
        collection -> CollectionProperties.hook(collection.properties(), this));
  }

  /** Opens the database in a folder, or makes one in memory. */
  public static Engine open(@Nullable Path directory, EngineSettings settings) {
    ArrowFiles.requireFlag();
    Planner.preload();
    return new Engine(settings, directory, new DatabaseMemory(settings.memoryLimit()));
  }

  /**
   * Another database, in a folder or in memory, with these settings and within this memory limit.
   */
  public Engine sibling(String name, @Nullable Path directory) {
    EngineSettings named =
        new EngineSettings(
            name,
            settings.threads(),
            settings.memoryLimit(),
            settings.spillDirectory(),
            settings.readOnly(),
            settings.tuning());
    Engine sibling = new Engine(named, directory, memory);
    sibling.user = user;
    return sibling;
  }

  /** Sets what CURRENT_USER() gives. */
  public void setUser(String name) {
    user = Value.of(name);
  }

  /** Checks a query's syntax, without a database. */
  public static ParsedQuery validate(String aql) {
    return QueryThreads.call(aql, () -> Planner.validate(aql));
  }

  public EngineSettings settings() {
    return settings;
  }

  /** Whether the database lies in a folder. */
  public boolean isStored() {
    return stored;
  }

  public AttachingStore store() {
    return store;
  }

  public FunctionCatalog functions() {
    return functions;
  }

  public Jobs jobs() {
    return jobs;
  }

  public DatabaseMemory memory() {
    return memory;
  }

  public PlannedQuery explain(String aql, Map<String, Value> bindValues) {
    return explain(aql, bindValues, QuerySettings.DEFAULT);
  }

  /** Plans within the options' time limit, unless their signal is raised. */
  public PlannedQuery explain(String aql, Map<String, Value> bindValues, QuerySettings options) {
    return new QueryRun(this, aql, bindValues, options).explain();
  }

  public boolean isClosing() {
    return closing.isRaised();
  }

  /** Runs the query to its end, or if it is streamed, starts it. */
  public Execution execute(String aql, Map<String, Value> bindValues, QuerySettings options) {
    return new QueryRun(this, aql, bindValues, options).start(null);
  }

  PlannedQuery plan(
      String aql, Map<String, Value> bindValues, Snapshot snapshot, QuerySettings options) {
    return planner.plan(aql, bindValues, snapshot, settings.tuning().planner(options));
  }

  private static long widestDocument(Snapshot snapshot, PlannedQuery plan) {
    long widest = 0;
    for (String name : plan.collectionsRead()) {
      if (snapshot.findCollection(name) instanceof CollectionSnapshot collection) {
        widest = Math.max(widest, collection.documentBytes());
      }
    }
    return widest;
  }

  QueryContext context(
      Snapshot snapshot, PlannedQuery plan, Map<String, Value> bindValues, QuerySettings options) {
    Tuning tuning = settings.tuning();
    MemoryBudget budget =
        memory.queries().child(options.memoryLimit() > 0 ? options.memoryLimit() : Long.MAX_VALUE);
    boolean limited = options.memoryLimit() > 0 || memory.limit() != DatabaseMemory.UNLIMITED;
    // Operators reserve and spill by the batch, which must be small beside the limit.
    long limitPerRow = Math.max(4096, limited ? 64 * widestDocument(snapshot, plan) : 0);
    int batchSize = (int) Math.min(tuning.batchSize(), Math.max(512, budget.limit() / limitPerRow));
    ExecutionSettings execution =
        new ExecutionSettings(
            settings.threads(),
            batchSize,
            tuning.morselSize(),
            options.maxWarningCount(),
            options.failOnWarning(),
            options.maxRuntime(),
            options.profile(),
            settings.spillDirectory(),
            tuning.forceSpilling());
    Snapshot pinned = snapshot.retain();
    QueryContext context =
        new QueryContext(
            pinned,
            new SnapshotView(settings.name(), pinned, functions, jobs, user),
            execution,
            budget,
            bindValues);
    context.onClose(pinned::close);
    scheduler.admit(context);
    context.disable(tuning.disabledRules(options));

    closing.watch(context);
    if (options.cancel() != null) {
      options.cancel().watch(context);
    }
    return context;
  }

  /**
   * Has work that holds files aborted if the database closes first.
   *
   * @return what to run once the work has ended
   */
  public Runnable abortOnClose(Runnable abort) {
    aborts.add(abort);
    if (closing.isRaised()) {
      abort.run();
    }
    return () -> aborts.remove(abort);
  }

  @Override
  public void close() {
    closing.raise();
    jobs.discardAll();
    try {
      store.close();
    } finally {
      // Each waits for its running step, which by now is cancelled and can wait for no lock.
      aborts.forEach(Runnable::run);
      aborts.clear();
    }
  }
}
