package dev.quiver.frontend;

import dev.quiver.core.value.Value;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.bind.BindValues;
import dev.quiver.frontend.bind.Binder;
import dev.quiver.frontend.estimate.StatisticsResolver;
import dev.quiver.frontend.explain.PlanNode;
import dev.quiver.frontend.optimizer.Optimizer;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.store.Snapshot;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Plans the queries of one database, and remembers recent plans. Safe for many threads. Planning
 * recurses as deep as a query nests or chains, so a long text needs a thread with a deep stack.
 */
public final class Planner {
  private static final AtomicBoolean PRELOADED = new AtomicBoolean();

  private final FunctionCatalog functions;
  private final PlanCache cache = new PlanCache();

  public Planner(FunctionCatalog functions) {
    this.functions = functions;
  }

  /** Starts to load Calcite in the background, so that the first query need not wait as long. */
  public static void preload() {
    if (PRELOADED.compareAndSet(false, true)) {
      Thread.ofPlatform()
          .name("quiver-planner-loading")
          .daemon()
          .start(PlanningContext::loadCalcite);
    }
  }

  /** Checks a query's syntax, and tells what it names. */
  public static ParsedQuery validate(String text) {
    return ParsedQuery.of(Parser.parse(text));
  }

  /** The plan for a query. It holds nothing of the snapshot, and runs with the same bind values. */
  public PlannedQuery plan(
      String text, Map<String, Value> bindValues, Snapshot snapshot, PlannerOptions options) {
    PlanCache.Preconditions circumstances =
        PlanCache.Preconditions.of(options, snapshot, functions, bindValues);
    PlannedQuery cached = cache.find(text, circumstances, bindValues, snapshot);
    if (cached != null) {
      return cached;
    }
    Query query = Parser.parse(text);
    BindValues values = new BindValues(query, bindValues);
    PlannedQuery planned =
        plan(
            query,
            values,
            new PlanningContext(
                snapshot,
                new StatisticsResolver(bindValues, options.misled()),
                options.adjacency(),
                options.disabledRules()),
            options);
    cache.add(text, circumstances, values.structural(), snapshot, planned);
    return planned;
  }

  private PlannedQuery plan(
      Query query, BindValues values, PlanningContext planning, PlannerOptions options) {
    Binder.Bound bound = Binder.bind(query, planning, functions, values, options.fullCount());
    PlanNode root = Lowering.of(Optimizer.optimize(bound.root()));
    return new PlannedQuery(
        root.plan(),
        bound.result(),
        List.copyOf(planning.warnings()),
        Collections.unmodifiableSet(planning.collectionsRead()),
        Collections.unmodifiableSet(planning.collectionsWritten()),
        root,
        planning.rules());
  }
}
