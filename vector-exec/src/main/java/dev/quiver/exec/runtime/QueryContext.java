package dev.quiver.exec.runtime;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Warning;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.DatabaseView;
import dev.quiver.store.Snapshot;
import dev.quiver.store.StoreTransaction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What all threads of one running query share. */
public final class QueryContext implements AutoCloseable {
  private final Snapshot snapshot;
  private final DatabaseView database;
  private final ExecutionSettings settings;
  private final MemoryBudget memory;
  private final Map<String, Constant> parameters = new HashMap<>();
  private final Map<Integer, MorselSource> feeds = new HashMap<>();
  private final QueryStatistics statistics = new QueryStatistics();
  private final TentativeScans tentativeScans = new TentativeScans();
  private final List<Warning> warnings = new ArrayList<>();
  private final IdentityHashMap<PhysicalPlan, OperatorProfile> profiles = new IdentityHashMap<>();
  private final Queue<Runnable> cleanups = new ConcurrentLinkedQueue<>();
  private final AtomicInteger spareThreads;
  private final long maxNanoseconds;
  private long started = System.nanoTime();
  private Set<OptimizerRule> disabledRules = Set.of();
  private @Nullable StoreTransaction transaction;
  private volatile boolean cancelled;
  private volatile boolean warningsFull;
  private Scheduler scheduler = new Scheduler();

  /** The threads that are in a {@link TaskGroup} of this query. */
  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();

  private final AtomicInteger pausedHelpers = new AtomicInteger();

  /** Takes over the budget, which is closed with this context. */
  public QueryContext(
      Snapshot snapshot,
      DatabaseView database,
      ExecutionSettings settings,
      MemoryBudget memory,
      Map<String, Value> parameters) {
    this.snapshot = snapshot;
    this.database = database;
    this.settings = settings;
    this.memory = memory;
    parameters.forEach((name, value) -> this.parameters.put(name, new Constant(value)));
    spareThreads = new AtomicInteger(settings.threads() - 1);
    maxNanoseconds = settings.maxRuntime().toNanos();
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Gives a query that writes its transaction, before any operator is made. */
  public void writeWithin(StoreTransaction writes) {
    transaction = writes;
  }

  public StoreTransaction transaction() {
    return requireNonNull(transaction, "the query has no transaction");
  }

  public DatabaseView database() {
    return database;
  }

  public ExecutionSettings settings() {
    return settings;
  }

  /** Switches rules off, before any operator is made. */
  public void disable(Set<OptimizerRule> rules) {
    disabledRules = rules;
  }

  public boolean allows(OptimizerRule rule) {
    return !disabledRules.contains(rule);
  }

  public MemoryBudget memory() {
    return memory;
  }

  public QueryStatistics statistics() {
    return statistics;
  }

  public TentativeScans tentativeScans() {
    return tentativeScans;
  }

  /** Forgets the warnings and counts of a run that is about to be repeated. */
  public synchronized void forgetRun() {
    warnings.clear();
    warningsFull = false;
    profiles.clear();
    statistics.clear();
    tentativeScans.reset();
  }

  public Constant parameter(String name) {
    return requireNonNull(parameters.get(name), name);
  }

  /** Adds a parameter, before any operator that reads it is made. */
  public void define(String name, Constant value) {
    parameters.put(name, value);
  }

  /** Gives the rows of a {@link PhysicalPlan.Feed}, before the query starts. */
  public void feed(int number, MorselSource source) {
    feeds.put(number, source);
  }

  public MorselSource feed(int number) {
    return requireNonNull(feeds.get(number));
  }

  /** The node's profile, which stays empty unless the query is profiled. */
  public synchronized OperatorProfile profile(PhysicalPlan node) {
    return settings.profile()
        ? profiles.computeIfAbsent(node, _ -> new OperatorProfile())
        : OperatorProfile.NONE;
  }

  public void warn(ErrorCode code, String message) {
    if (settings.failOnWarning()) {
      throw new AqlException(code, message);
    }
    if (!warningsFull) {
      synchronized (this) {
        warningsFull = warnings.size() >= settings.maxWarningCount();
        if (!warningsFull) {
          warnings.add(new Warning(code, message));
        }
      }
    }
  }

  /** Whether another warning would be noticed, and so is worth looking for. */
  public boolean takesWarnings() {
    return !warningsFull;
  }

  public synchronized List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  /** Makes the query fail soon with error 1500. Any thread may call it. */
  public void cancel() {
    cancelled = true;
  }

  /** For work that threads share. A thread with a {@link Worker} asks that instead. */
  public void checkCancelled() {
    checkCancelled(cancelled, started, maxNanoseconds);
  }

  /** Counts {@code maxRuntime} from an earlier {@link System#nanoTime}. Call it before the run. */
  public void startedAt(long nanoTime) {
    started = nanoTime;
  }

  /** The same check for a query that has no context yet; a limit of zero is none. */
  public static void checkCancelled(boolean cancelled, long started, long maxNanoseconds) {
    if (cancelled) {
      throw new AqlException(ErrorCode.QUERY_KILLED, "the query was cancelled");
    }
    if (maxNanoseconds > 0 && System.nanoTime() - started > maxNanoseconds) {
      throw new AqlException(
          ErrorCode.QUERY_KILLED,
          "the query ran longer than its maxRuntime of " + maxNanoseconds / 1e9 + " s");
    }
  }

  /** Does work for this query on this thread, which charges the query for the values it builds. */
  public void runMetered(Runnable work) {
    ValueMeter.runFor(new ValueMeter.Account(memory, this::checkCancelled), work);
  }

  void scheduleBy(Scheduler shared) {
    scheduler = shared;
  }

  Queue<Thread> threads() {
    return threads;
  }

  AtomicInteger pausedHelpers() {
    return pausedHelpers;
  }

  boolean isWorking() {
    for (Thread thread : threads) {
      if (thread.getState() == Thread.State.RUNNABLE) {
        return true;
      }
    }
    return false;
  }

  /** How many more helpers the query's share allows; negative if it has too many at work. */
  int spareShare() {
    return scheduler.helpersFor(this)
        - (settings.threads() - 1 - spareThreads.get() - pausedHelpers.get());
  }

  boolean tryTakeThread() {
    return spareThreads.get() > 0
        && spareShare() > 0
        && spareThreads.getAndUpdate(spare -> spare > 0 ? spare - 1 : spare) > 0;
  }

  int spareThreads() {
    return spareThreads.get();
  }

  void addThreads(int count) {
    spareThreads.addAndGet(count);
  }

  /** Has something done when the query ends, however it ends. */
  public void onClose(Runnable cleanup) {
    cleanups.add(cleanup);
  }

  @Override
  public void close() {
    for (Runnable cleanup = cleanups.poll(); cleanup != null; cleanup = cleanups.poll()) {
      cleanup.run();
    }
    memory.close();
  }
}
