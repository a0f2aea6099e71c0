package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.expression.RexText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The rows that pass each condition in turn. */
public final class FilterRel extends AqlRel {
  private final List<Rex> conditions;

  private FilterRel(RelNode input, List<Rex> conditions) {
    super(List.of(input));
    this.conditions = conditions;
  }

  /** The input with the conditions after any that it ends in; itself if there are none. */
  public static AqlRel over(AqlRel input, List<Rex> conditions) {
    if (conditions.isEmpty()) {
      return input;
    }
    boolean merge = input instanceof FilterRel;
    List<Rex> all = new ArrayList<>(merge ? input.expressions() : List.of());
    for (Rex condition : conditions) {
      all.addAll(condition.conjuncts());
    }
    return new FilterRel(merge ? input.input() : input, all);
  }

  public List<Rex> conditions() {
    return conditions;
  }

  @Override
  public List<Rex> expressions() {
    return conditions;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new FilterRel(inputs.getFirst(), Rex.map(conditions, rewrite));
  }

  @Override
  protected double estimateRows() {
    return Math.max(
        Math.min(1, input().rows()),
        input().rows() * planning().statistics().selectivity(conditions));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Filter(
        lowering.plan(input()), lowering.expression(Rex.and(conditions)));
  }

  @Override
  public String describe() {
    return "FILTER " + RexText.of(conditions, " AND ");
  }
}
