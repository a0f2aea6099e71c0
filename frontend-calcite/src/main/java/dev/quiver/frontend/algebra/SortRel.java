package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A stable sort, which may keep only its first rows. */
public final class SortRel extends AqlRel {
  /** The limit of a sort that keeps all rows. */
  public static final long ALL = Long.MAX_VALUE;

  private final List<SortKey> keys;
  private final long limit;

  /** How many of the first rows it leaves out. Only the last pass sets that. */
  private final long offset;

  public SortRel(RelNode input, List<SortKey> keys, long limit) {
    this(input, keys, limit, 0);
  }

  public SortRel(RelNode input, List<SortKey> keys, long limit, long offset) {
    super(List.of(input));
    this.offset = offset;
    this.keys = keys;
    this.limit = limit;
  }

  /** All rows in the ascending order of the variables. */
  public static SortRel ascending(AqlRel input, List<Variable> variables) {
    return new SortRel(
        input,
        variables.stream()
            .map(variable -> new SortKey(Expression.reference(variable), false))
            .toList(),
        ALL);
  }

  /** Whether it is the sort that a COLLECT implies. */
  public boolean isImplied() {
    return limit == ALL
        && input() instanceof AggregateRel groups
        && keys.equals(
            groups.keys().stream()
                .map(key -> new SortKey(Expression.reference(key.variable()), false))
                .toList());
  }

  public List<SortKey> keys() {
    return keys;
  }

  public long limit() {
    return limit;
  }

  @Override
  public List<Expression> expressions() {
    return keys.stream().map(SortKey::value).toList();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new SortRel(
        inputs.getFirst(), keys.stream().map(key -> key.map(rewrite)).toList(), limit, offset);
  }

  @Override
  public boolean hasOrder() {
    return true;
  }

  /** The input's order shows among ties, if it has one. */
  @Override
  public boolean observesOrder(boolean observed) {
    return observed || limit != ALL || effect() == Effect.VOLATILE;
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return observed || limit != ALL || !effect().isSkippable() ? this : input();
  }

  @Override
  protected double estimateRows() {
    return Math.max(0, Math.min(input().rows(), limit * outerRows()) - (double) offset);
  }

  @Override
  public double cost() {
    return CostModel.sort(input().rows(), rows());
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Sort(lowering.plan(input()), keys, offset, limit);
  }

  @Override
  public String describe() {
    return "SORT "
        + Lowering.list(keys)
        + (limit == ALL ? "" : " TOP " + limit)
        + (offset == 0 ? "" : " SKIP " + offset);
  }
}
