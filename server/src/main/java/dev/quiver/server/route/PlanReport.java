package dev.quiver.server.route;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.frontend.explain.PlanNode;
import dev.quiver.functions.expression.Variable;
import dev.quiver.server.json.Attributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan as ArangoDB gives one: a list of nodes that name their inputs by id. */
final class PlanReport {
  /** ArangoDB's names for the operators that it has too. */
  private static final Map<String, String> TYPES =
      Map.ofEntries(
          Map.entry("Unit", "Singleton"),
          Map.entry("Scan", "EnumerateCollection"),
          Map.entry("KeyLookup", "Index"),
          Map.entry("IndexLookup", "Index"),
          Map.entry("Traverse", "Traversal"),
          Map.entry("Compute", "Calculation"),
          Map.entry("Unnest", "EnumerateList"),
          Map.entry("Aggregate", "Collect"),
          Map.entry("Distinct", "Collect"),
          Map.entry("Apply", "Subquery"));

  private final PlannedQuery query;
  private final List<PlanNode> nodes = new ArrayList<>();
  private final List<Attributes> described = new ArrayList<>();

  PlanReport(PlannedQuery query) {
    this.query = query;
    int last = add(query.description());
    Variable result = query.result();
    if (result != null) {
      described.add(
          node("Return", List.of(last), query.description()).put("inVariable", variable(result)));
    }
  }

  Attributes describe() {
    Map<String, String> access = new TreeMap<>();
    query.collectionsRead().forEach(name -> access.put(name, "read"));
    query.collectionsWritten().forEach(name -> access.put(name, "write"));
    return Attributes.of("nodes", described)
        .put("rules", query.rules())
        .put(
            "collections",
            access.entrySet().stream()
                .map(each -> Attributes.of("name", each.getKey()).put("type", each.getValue()))
                .toList())
        .put(
            "variables",
            Stream.concat(nodes.stream().map(PlanReport::output), Stream.of(query.result()))
                .filter(Objects::nonNull)
                .distinct()
                .map(PlanReport::variable)
                .toList())
        .putAll(estimates(query.description()))
        .put("isModificationQuery", !query.collectionsWritten().isEmpty());
  }

  /** The rows of each node, and the seconds that it took itself. */
  List<Attributes> figures(Function<PhysicalPlan, OperatorProfile> profiles) {
    return IntStream.range(0, nodes.size())
        .mapToObj(
            index -> {
              OperatorProfile profile = profiles.apply(nodes.get(index).plan());
              return Attributes.of("id", index + 1)
                  .put("items", profile.rows())
                  .put("runtime", (double) profile.nanoseconds() / 1e9);
            })
        .toList();
  }

  private int add(PlanNode node) {
    List<Integer> inputs = new ArrayList<>();
    node.inputs().forEach(input -> inputs.add(add(input)));
    PlanNode body = node.body();
    if (body != null) {
      inputs.add(add(body));
    }
    Attributes attributes =
        node(TYPES.getOrDefault(node.type(), node.type()), inputs, node).put("text", node.text());
    switch (node.plan()) {
      case PhysicalPlan.Scan scan -> attributes.put("collection", scan.collection());
      case PhysicalPlan.TableScan scan -> attributes.put("collection", scan.collection());
      case PhysicalPlan.KeyLookup lookup ->
          attributes
              .put("collection", lookup.collection())
              .put(
                  "indexes",
                  List.of(
                      Attributes.of("id", "0")
                          .put("type", "primary")
                          .put("name", "primary")
                          .put("fields", List.of("_key"))));
      case PhysicalPlan.IndexLookup lookup ->
          attributes
              .put("collection", lookup.collection())
              .put(
                  "indexes",
                  lookup.indexes().stream()
                      .map(index -> index.describe(lookup.collection()))
                      .toList());
      case WritePlan.Modify write ->
          attributes
              .put("collection", write.destination().collection())
              .put(
                  "type",
                  write.kind().name().charAt(0)
                      + write.kind().name().substring(1).toLowerCase(Locale.ROOT)
                      + "Node");
      default -> {}
    }
    Variable output = output(node);
    nodes.add(node);
    described.add(output == null ? attributes : attributes.put("outVariable", variable(output)));
    return described.size();
  }

  private static @Nullable Variable output(PlanNode node) {
    return switch (node.plan()) {
      case PhysicalPlan.Scan scan -> scan.document();
      case PhysicalPlan.KeyLookup lookup -> lookup.document();
      case PhysicalPlan.IndexLookup lookup -> lookup.document();
      case PhysicalPlan.Unnest unnest -> unnest.element();
      default -> null;
    };
  }

  private Attributes node(String type, List<Integer> inputs, PlanNode estimated) {
    return Attributes.of("type", type + "Node")
        .put("id", described.size() + 1)
        .put("dependencies", inputs)
        .putAll(estimates(estimated));
  }

  private static Attributes estimates(PlanNode node) {
    return Attributes.of("estimatedCost", node.cost())
        .put("estimatedNrItems", Math.round(node.rows()));
  }

  private static Attributes variable(Variable variable) {
    return Attributes.of("id", variable.id()).put("name", variable.name());
  }
}
