package dev.quiver.frontend.table;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.table.ScanColumn;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/**
 * Finds a top-N of a columnar file by its keys, and reads the other columns for the winners alone.
 *
 * <pre>
 * Sort[k, top 10](TableScan[k, a, b])
 *   →  Sort[k, top 10](Join[n == m](TableScan[a, b, row number m], Sort[k, top 10](TableScan[k, row number n])))
 * </pre>
 *
 * The join's dynamic filter keeps the second scan from decoding any page that holds no winner.
 */
public final class LateMaterializationRule {
  /** With more winners than this, nearly every page holds one. */
  private static final int MOST_ROWS = 1000;

  private LateMaterializationRule() {}

  public static AqlRel apply(AqlRel plan) {
    return plan.transform(node -> node instanceof SortRel sort ? rewrite(sort) : node);
  }

  private static AqlRel rewrite(SortRel sort) {
    Set<Variable> early = new HashSet<>();
    AqlRel node = sort;
    do {
      early.addAll(node.reads());
      node = node.input();
    } while (node instanceof FilterRel || node instanceof ComputeRel);
    if (sort.limit() > MOST_ROWS
        || sort.effect() != Effect.NONE
        || !(node instanceof TableScanRel scan)
        || !requireNonNull(scan.scan().collection().source()).isColumnar()) {
      return sort;
    }
    early.addAll(scan.reads());
    SequencedMap<Variable, ScanColumn> first = new LinkedHashMap<>();
    SequencedMap<Variable, ScanColumn> late = new LinkedHashMap<>();
    scan.columns()
        .forEach(
            (variable, column) -> (early.contains(variable) ? first : late).put(variable, column));
    if (late.isEmpty()) {
      return sort;
    }
    PlanningContext planning = sort.planning();
    Variable winner = planning.temporary();
    Variable row = planning.temporary();
    first.put(winner, ScanColumn.Special.ROW_NUMBER);
    late.put(row, ScanColumn.Special.ROW_NUMBER);
    AqlRel winners =
        sort.transform(
            each -> each == scan ? new TableScanRel(scan.scan(), first, scan.expressions()) : each);
    AqlRel rest = new TableScanRel(scan.scan().withConditions(List.of()), late, List.of());
    JoinRel.Match match =
        new JoinRel.Match(
            List.of(Expression.reference(row)), List.of(Expression.reference(winner)), List.of());
    planning.applied(OptimizerRule.MATERIALIZE_LATE);
    // The joined rows come in the file's order, as they came to the first sort, so ties stay put.
    return sort.withInput(new JoinRel(rest, winners, match, true, 1 / rest.rows()));
  }
}
