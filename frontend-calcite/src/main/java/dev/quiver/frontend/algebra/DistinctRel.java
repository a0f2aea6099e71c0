package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The different values of an expression, in the order of their first rows. */
public final class DistinctRel extends AqlRel {
  private final Variable key;
  private final Expression value;

  public DistinctRel(RelNode input, Variable key, Expression value) {
    super(List.of(input));
    this.key = key;
    this.value = value;
    planning().statistics().define(key, planning().statistics().origin(value));
  }

  private Assignment binding() {
    return new Assignment(key, value);
  }

  @Override
  public List<Expression> expressions() {
    return List.of(value);
  }

  @Override
  public List<Variable> defines() {
    return List.of(key);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new DistinctRel(inputs.getFirst(), key, rewrite.apply(value));
  }

  @Override
  public boolean keepsVariables() {
    return false;
  }

  /** Grouping keeps no order, and so has less to do. */
  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return observed ? this : new AggregateRel(input(), List.of(binding()), List.of());
  }

  @Override
  protected double estimateRows() {
    return outerRows()
        * planning().statistics().distinct(List.of(value), input().rows() / outerRows());
  }

  @Override
  public double cost() {
    return CostModel.aggregate(input().rows(), rows(), 1);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Distinct(lowering.plan(new ComputeRel(input(), key, value)), key);
  }

  @Override
  public String describe() {
    return "DISTINCT " + key;
  }
}
