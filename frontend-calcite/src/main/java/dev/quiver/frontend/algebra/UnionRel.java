package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionText;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A value for each row of each input, one input after another. No input reads outer rows. */
public final class UnionRel extends AqlRel {
  /** One for each input. */
  private final List<Expression> values;

  private final Variable element;

  public UnionRel(List<RelNode> inputs, List<Expression> values, Variable element) {
    super(inputs);
    this.values = values;
    this.element = element;
    planning()
        .statistics()
        .define(element, planning().statistics().origin(values.getFirst()).uncertain());
  }

  @Override
  public List<Expression> expressions() {
    return values;
  }

  @Override
  public List<Variable> defines() {
    return List.of(element);
  }

  @Override
  public boolean keepsVariables() {
    return false;
  }

  @Override
  public boolean hasOrder() {
    return true;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new UnionRel(inputs, Expression.map(values, rewrite), element);
  }

  /** This with conditions on the element tested in each input. */
  public AqlRel filtered(List<Expression> conditions) {
    List<RelNode> inputs = new ArrayList<>();
    for (AqlRel input : inputs()) {
      Map<Variable, Expression> own = Map.of(element, values.get(inputs.size()));
      inputs.add(
          FilterRel.over(
              input,
              Expression.map(conditions, condition -> Simplifier.substitute(condition, own))));
    }
    return new UnionRel(inputs, values, element);
  }

  @Override
  protected double estimateRows() {
    return inputs().stream().mapToDouble(AqlRel::rows).sum();
  }

  @Override
  public double cost() {
    return CostModel.EXPRESSION * rows();
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    List<PhysicalPlan> plans = new ArrayList<>();
    List<Variable> results = new ArrayList<>();
    for (AqlRel input : inputs()) {
      Variable result = planning().temporary();
      plans.add(
          new PhysicalPlan.Compute(
              lowering.plan(input), List.of(new Assignment(result, values.get(results.size())))));
      results.add(result);
    }
    return new PhysicalPlan.Union(plans, results, element);
  }

  @Override
  public String describe() {
    return "UNION " + element + " = " + ExpressionText.of(values, ", THEN ");
  }
}
