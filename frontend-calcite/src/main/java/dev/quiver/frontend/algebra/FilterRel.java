package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionText;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The rows that pass each condition in turn. */
public final class FilterRel extends AqlRel {
  private final List<Expression> conditions;

  private FilterRel(RelNode input, List<Expression> conditions) {
    super(List.of(input));
    this.conditions = conditions;
  }

  /** The input with the conditions after any that it ends in; itself if there are none. */
  public static AqlRel over(AqlRel input, List<Expression> conditions) {
    if (conditions.isEmpty()) {
      return input;
    }
    boolean merge = input instanceof FilterRel;
    List<Expression> all = new ArrayList<>(merge ? input.expressions() : List.of());
    for (Expression condition : conditions) {
      all.addAll(condition.conjuncts());
    }
    return new FilterRel(merge ? input.input() : input, all);
  }

  public List<Expression> conditions() {
    return conditions;
  }

  @Override
  public List<Expression> expressions() {
    return conditions;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new FilterRel(inputs.getFirst(), Expression.map(conditions, rewrite));
  }

  @Override
  protected double estimateRows() {
    return Math.max(
        Math.min(1, input().rows()),
        input().rows() * planning().statistics().selectivity(conditions));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Filter(lowering.plan(input()), Expression.and(conditions));
  }

  @Override
  public String describe() {
    return "FILTER " + ExpressionText.of(conditions, " AND ");
  }
}
