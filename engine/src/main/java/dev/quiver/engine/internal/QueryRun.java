package dev.quiver.engine.internal;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.frontend.explain.PlanNode;
import dev.quiver.store.LockRequest;
import dev.quiver.store.Snapshot;
import dev.quiver.store.StoreTransaction;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes one query from its text to its {@link Execution}; one that writes, within a transaction.
 */
final class QueryRun {
  private final Engine engine;
  private final String aql;
  private final Map<String, Value> bindValues;
  private final QuerySettings options;
  private final CancelSignal interrupted = new CancelSignal();
  private final long started = System.nanoTime();

  QueryRun(Engine engine, String aql, Map<String, Value> bindValues, QuerySettings options) {
    this.engine = engine;
    this.aql = aql;
    this.bindValues = bindValues;
    this.options = options;
  }

  /** Without a transaction, a query that writes is one of its own. */
  Execution start(@Nullable OpenTransaction open) {
    return QueryThreads.call(
        aql,
        interrupted,
        () -> {
          try (Foreground.Work _ = Foreground.enter(engine);
              Snapshot snapshot = open == null ? engine.store().snapshot() : open.snapshot()) {
            PlannedQuery plan = plan(snapshot);
            if (plan.collectionsWritten().isEmpty()) {
              return Execution.start(plan, context(snapshot, plan), engine, options, started);
            }
            Set<String> exclusive = new HashSet<>();
            addExclusive(plan.description(), exclusive);
            return open == null
                ? writeAndCommit(plan, snapshot, exclusive)
                : open.step(
                    plan.collectionsWritten(),
                    exclusive,
                    transaction -> write(plan, snapshot, transaction));
          }
        });
  }

  private PlannedQuery plan(Snapshot snapshot) {
    try {
      return CancellationScope.call(
          this::checkCancelled, () -> engine.plan(aql, bindValues, snapshot, options));
    } catch (RuntimeException e) {
      // Calcite wraps what is thrown within a rule, and the binder gives it a clause's place.
      checkCancelled();
      throw e;
    }
  }

  /** Only plans the query, which can be stopped as a run can. */
  PlannedQuery explain() {
    return QueryThreads.call(
        aql,
        interrupted,
        () -> {
          try (Snapshot snapshot = engine.store().snapshot()) {
            return plan(snapshot);
          }
        });
  }

  private void checkCancelled() {
    QueryContext.checkCancelled(isCancelled(), started, options.maxRuntime().toNanos());
  }

  private boolean isCancelled() {
    return interrupted.isRaised()
        || engine.isClosing()
        || (options.cancel() != null && options.cancel().isRaised());
  }

  private QueryContext context(Snapshot snapshot, PlannedQuery plan) {
    QueryContext context = engine.context(snapshot, plan, bindValues, options);
    context.startedAt(started);
    interrupted.watch(context);
    return context;
  }

  private static void addExclusive(PlanNode node, Set<String> collections) {
    if (WritePlan.destination(node.plan()) instanceof WritePlan.Destination destination
        && destination.exclusive()) {
      collections.add(destination.collection());
    }
    node.inputs().forEach(input -> addExclusive(input, collections));
    if (node.body() != null) {
      addExclusive(node.body(), collections);
    }
  }

  private Execution writeAndCommit(PlannedQuery plan, Snapshot planned, Set<String> exclusive) {
    LockRequest access =
        new LockRequest(
            plan.collectionsWritten(), exclusive, LockRequest.DEFAULT_PATIENCE, this::isStopped);
    // From here on it is only compared with, and must not keep the store from making room.
    planned.close();
    try (StoreTransaction transaction = engine.store().begin(access)) {
      Execution execution = write(plan, planned, transaction);
      try {
        transaction.commit();
        return execution;
      } catch (RuntimeException | Error e) {
        execution.close();
        throw e;
      }
    }
  }

  private boolean isStopped() {
    return isCancelled()
        || (options.maxRuntime().isPositive()
            && System.nanoTime() - started > options.maxRuntime().toNanos());
  }

  /** The transaction may have begun on a later state than the plan was made for. */
  private Execution write(PlannedQuery plan, Snapshot planned, StoreTransaction transaction) {
    try (Snapshot snapshot = transaction.snapshot()) {
      boolean same = snapshot.catalogVersion() == planned.catalogVersion();
      for (String name : plan.collectionsRead()) {
        same &= snapshot.findCollection(name) == planned.findCollection(name);
      }
      PlannedQuery current = same ? plan : plan(snapshot);
      QueryContext context = context(snapshot, current);
      context.writeWithin(transaction);
      return Execution.start(current, context, engine, options, started);
    }
  }
}
