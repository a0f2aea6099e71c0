package dev.quiver.spark.stage;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.engine.internal.QueryThreads;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.frontend.Planner;
import dev.quiver.frontend.PlannerOptions;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.table.DataFrameCollection;
import dev.quiver.spark.task.Replica;
import dev.quiver.spark.task.StageTask;
import dev.quiver.spark.task.Trees;
import dev.quiver.store.CollectionType;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.transaction.Stores;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;

/** Plans one query on the driver, and makes the RDD of its result. */
public final class DistributedQuery {
  private static final int SAMPLE_ROWS = 8192;

  private final SparkSession session;
  private final Map<String, DataFrameCollection> tables;
  private final Map<String, Long> counts = new HashMap<>();
  private final Exchanges exchanges;

  private DistributedQuery(SparkSession session, Map<String, DataFrameCollection> tables) {
    this.session = session;
    this.tables = new TreeMap<>(tables);
    exchanges = new Exchanges(session, counts);
  }

  public static Dataset<String> run(
      SparkSession session,
      Map<String, DataFrameCollection> tables,
      String aql,
      Map<String, Value> bindValues) {
    return new DistributedQuery(session, tables).run(aql, bindValues);
  }

  private Dataset<String> run(String aql, Map<String, Value> bindValues) {
    Set<String> edgeCollections =
        tables.values().stream()
            .filter(table -> table.mayHave("_from") && table.mayHave("_to"))
            .map(DataFrameCollection::name)
            .collect(Collectors.toSet());
    PlannedQuery planned = plan(aql, bindValues, edgeCollections, Set.of());
    Refusals.checkKinds(Lookups.toJoins(planned.root()));
    List<String> scanned =
        Trees.find(Lookups.toJoins(planned.root()), PhysicalPlan.Scan.class).stream()
            .map(PhysicalPlan.Scan::collection)
            .toList();
    // Sizes decide only how collections are joined, so a query of one scan is spared the counting.
    if (scanned.size() > 1) {
      planned = plan(aql, bindValues, Graphs.followed(planned.root()), Set.copyOf(scanned));
    }
    PhysicalPlan written = Lookups.toJoins(planned.root());
    Variable result = requireNonNull(planned.result());
    planned.warnings().forEach(StageTask::log);
    Graphs graphs = new Graphs(written, tables, exchanges);
    PhysicalPlan plan =
        graphs.isBroadcast()
            ? graphs.hideMadeUpAttributes(written, result)
            : Traversals.liftRowTests(written);
    Refusals.check(plan, graphs.isBroadcast());
    share(plan, bindValues);
    Stage last =
        new StageCutter(
                exchanges, tables, document -> Liveness.attributes(plan, result, document), graphs)
            .cut(plan, Set.of(result));
    return session.createDataset(
        exchanges
            .send(last)
            .blocks()
            .flatMap(
                block ->
                    Vectors.toList(block.batch().column(0)).stream().map(Json::write).iterator())
            .rdd(),
        Encoders.STRING());
  }

  /** Plans over empty collections, but for those whose sizes and samples are wanted. */
  private PlannedQuery plan(
      String aql,
      Map<String, Value> bindValues,
      Set<String> edgeCollections,
      Set<String> measured) {
    try (Store store = Stores.inMemory(StoreOptions.DEFAULT)) {
      Map<String, Long> sizes = new HashMap<>();
      for (DataFrameCollection table : tables.values()) {
        if (measured.contains(table.name()) && !edgeCollections.contains(table.name())) {
          Replica.load(
              store,
              table.name(),
              false,
              List.of(table.remember("sample", Value[].class, () -> sample(table))));
        } else {
          store.createCollection(
              table.name(),
              edgeCollections.contains(table.name())
                  ? CollectionType.EDGE
                  : CollectionType.DOCUMENT);
        }
        sizes.put(table.name(), measured.contains(table.name()) ? table.count() : SAMPLE_ROWS);
      }
      try (Snapshot snapshot = store.snapshot()) {
        return QueryThreads.call(
            aql,
            () ->
                new Planner(new FunctionCatalog())
                    .plan(
                        aql,
                        bindValues,
                        Estimates.scale(snapshot, sizes),
                        new PlannerOptions(
                            Set.of(OptimizerRule.PUSH_DOWN_OFFSETS), false, false, false)));
      }
    }
  }

  /** Without the system attributes, which a DataFrame need not keep to the rules of. */
  private Value[] sample(DataFrameCollection table) {
    Variable document = exchanges.variable("document");
    Variable plain = exchanges.variable("sample");
    Stage sample =
        StageCutter.scan(table.thinned(SAMPLE_ROWS), document, _ -> true)
            .compute(
                List.of(
                    new Assignment(
                        plain,
                        Expression.call(
                            "UNSET",
                            Expressions.term(document),
                            Expression.literal(Value.of("_key"))))))
            .retain(Set.of(plain));
    return Replica.documents(exchanges.send(sample).blocks().collect()).toArray(Value[]::new);
  }

  /** Makes the bind values and the counts that the plan asks for known to every task. */
  private void share(PhysicalPlan plan, Map<String, Value> bindValues) {
    bindValues.forEach((name, value) -> exchanges.define(name, Vectors.of(List.of(value))));
    for (Expression call : Trees.find(plan, Expression.class)) {
      if (call.calls("COLLECTION_COUNT")
          && call.argument(0).value() instanceof StringValue(String name)
          && tables.get(name) instanceof DataFrameCollection table) {
        counts.put(name, table.count());
      }
    }
  }
}
