package dev.quiver.frontend.index;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.expression.QuietFunction;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionText;
import dev.quiver.functions.expression.Variable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** For each row, the documents that an index finds and that pass conditions, in a scan's order. */
public final class IndexLookupRel extends StepRel {
  private final ScanRel scan;
  private final IndexAccess access;
  private final List<Expression> arguments;
  private final List<Expression> conditions;

  private IndexLookupRel(
      RelNode input,
      ScanRel scan,
      IndexAccess access,
      List<Expression> arguments,
      List<Expression> conditions) {
    super(input, Yield.UNORDERED_ROWS, List.of(scan.document()));
    this.scan = scan;
    this.access = access;
    this.arguments = arguments;
    this.conditions = conditions;
  }

  /** A search in place of a scan, with the scan's conditions and these. */
  public static AqlRel over(
      AqlRel input, ScanRel scan, IndexAccess access, List<Expression> tests) {
    int plain = (int) tests.stream().takeWhile(test -> test.isQuiet()).count();
    return FilterRel.over(
        quiet(input, scan, access, tests.subList(0, plain)), tests.subList(plain, tests.size()));
  }

  /** As {@link #over}, but the conditions do not warn. */
  static AqlRel quiet(AqlRel input, ScanRel scan, IndexAccess access, List<Expression> tests) {
    return new IndexLookupRel(
        input,
        scan,
        access,
        Expression.map(access.arguments(), QuietFunction::throughout),
        Expression.map(
            Stream.concat(scan.conditions().stream(), tests.stream()).toList(),
            QuietFunction::throughout));
  }

  @Override
  public double fanOut() {
    double rows =
        Math.max(
            1,
            (double) scan.collection().count() * planning().statistics().selectivity(conditions));
    return access.order() == null ? rows : Math.min(rows, access.rows());
  }

  @Override
  public double costPerRow() {
    return access.totalCost();
  }

  @Override
  public List<Expression> expressions() {
    return Stream.concat(arguments.stream(), conditions.stream()).toList();
  }

  @Override
  public Set<Variable> reads() {
    Set<Variable> read = new LinkedHashSet<>(super.reads());
    read.remove(scan.document());
    return read;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new IndexLookupRel(
        inputs.getFirst(),
        scan,
        access,
        Expression.map(arguments, rewrite),
        Expression.map(conditions, rewrite));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.IndexLookup(
        lowering.plan(input()),
        scan.collection().name(),
        access.indexes(),
        access.search(),
        arguments,
        conditions,
        scan.document());
  }

  @Override
  public String describe() {
    IndexQuery.Order order = access.order();
    return "FOR "
        + scan.document()
        + " IN "
        + scan.collection().name()
        + " INDEX "
        + Lowering.list(
            access.indexes().stream()
                .map(index -> index.name() + " (" + index.type() + ")")
                .toList())
        + (conditions.isEmpty()
            ? ""
            : " FILTER "
                + ExpressionText.of(Expression.map(conditions, QuietFunction::undo), " AND "))
        + (order == null || order.limit() == SortRel.ALL
            ? ""
            : " FIRST " + order.limit() + " BY " + new SortKey(order.key(), order.descending()));
  }
}
