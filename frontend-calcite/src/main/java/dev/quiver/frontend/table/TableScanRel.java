package dev.quiver.frontend.table;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.SequencedMap;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Columns of the rows of a collection's files that pass conditions without effects. */
final class TableScanRel extends AqlRel {
  private final ScanRel scan;
  private final SequencedMap<Variable, ScanColumn> columns;
  private final List<Expression> conditions;

  /** Takes the place of the scan, whose estimates it keeps. */
  TableScanRel(
      ScanRel scan, SequencedMap<Variable, ScanColumn> columns, List<Expression> conditions) {
    super(scan.planning(), 0);
    this.scan = scan;
    this.columns = columns;
    this.conditions = conditions;
  }

  ScanRel scan() {
    return scan;
  }

  SequencedMap<Variable, ScanColumn> columns() {
    return columns;
  }

  @Override
  public List<Expression> expressions() {
    return conditions;
  }

  @Override
  public List<Variable> defines() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new TableScanRel(scan, columns, Expression.map(conditions, rewrite));
  }

  @Override
  protected double estimateRows() {
    return scan.rows();
  }

  @Override
  public double cost() {
    return scan.cost();
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.TableScan(scan.collection().name(), columns, conditions);
  }

  @Override
  public String describe() {
    List<String> paths = new ArrayList<>();
    for (ScanColumn column : columns.values()) {
      if (column instanceof ScanColumn.Attribute(String name, PathSelection selection)) {
        selection.paths(name).forEach(paths::add);
      }
    }
    return scan.withConditions(conditions).describe()
        + " /* in place, reads "
        + (columns.containsValue(ScanColumn.Special.WHOLE_ROW)
            ? "whole documents"
            : paths.isEmpty() ? "no attribute" : Lowering.list(paths))
        + " */";
  }
}
