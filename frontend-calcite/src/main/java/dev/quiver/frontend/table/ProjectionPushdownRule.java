package dev.quiver.frontend.table;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.table.ScanColumn;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;

/**
 * Makes a scan of files read only the paths that the query reads, with a variable for each
 * top-level attribute, so that operators drop a column as soon as nothing above needs it.
 *
 * <pre>Result[h.a](Scan[h, h.b.c > 1])  →  Result[a](TableScan[a, b: only b.c, b.c > 1])</pre>
 *
 * Whole documents are read as well where the loop's variable stands alone, as in {@code RETURN h}.
 * Every plan needs this pass, since files have no row ids by which to read an attribute later.
 */
public final class ProjectionPushdownRule {
  /** For the variable of each loop over files, the variable that holds each of its attributes. */
  private final Map<Variable, Map<String, Variable>> attributes = new HashMap<>();

  private final PlanningContext planning;

  private ProjectionPushdownRule(PlanningContext planning) {
    this.planning = planning;
  }

  public static AqlRel apply(AqlRel plan) {
    ProjectionPushdownRule rule = new ProjectionPushdownRule(plan.planning());
    ReadPaths.forEachNode(
        plan,
        node -> {
          if (node instanceof ScanRel scan && scan.collection().source() != null) {
            rule.attributes.put(scan.document(), new LinkedHashMap<>());
          }
        });
    if (rule.attributes.isEmpty()) {
      return plan;
    }
    AqlRel split =
        plan.transform(node -> node.mapExpressions(value -> value.transform(rule::column)));
    ReadPaths reads = new ReadPaths(split);
    return split.transform(
        node ->
            node instanceof ScanRel scan && rule.attributes.containsKey(scan.document())
                ? rule.tableScan(scan, reads)
                : node);
  }

  private Expression column(Expression value) {
    if (!(value.form() instanceof ExpressionKind.Attribute(String name))
        || !(value.argument(0).variable() instanceof Variable document)
        || !(attributes.get(document) instanceof Map<String, Variable> known)) {
      return value;
    }
    Variable variable = known.computeIfAbsent(name, _ -> planning.variable(value.toString()));
    planning.statistics().define(variable, planning.statistics().origin(value));
    return Expression.reference(variable);
  }

  private AqlRel tableScan(ScanRel scan, ReadPaths reads) {
    SequencedMap<Variable, ScanColumn> columns = new LinkedHashMap<>();
    requireNonNull(attributes.get(scan.document()))
        .forEach(
            (name, variable) ->
                columns.put(variable, new ScanColumn.Attribute(name, reads.of(variable))));
    if (reads.isRead(scan.document())) {
      columns.put(scan.document(), ScanColumn.Special.WHOLE_ROW);
    }
    return new TableScanRel(scan, columns, scan.conditions());
  }
}
