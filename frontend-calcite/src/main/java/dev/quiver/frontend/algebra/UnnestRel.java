package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A row for each element of an array. Anything but an array is an error. */
public final class UnnestRel extends StepRel {
  private final Expression array;
  private final Variable element;
  private final boolean ordered;
  private final boolean safe;

  /** It is {@code ordered} unless the planner wrote it, for a loop that promises no order. */
  public UnnestRel(RelNode input, Expression array, Variable element, boolean ordered) {
    super(input, ordered ? Yield.ORDERED_ROWS : Yield.UNORDERED_ROWS, List.of(element));
    this.array = array;
    this.element = element;
    this.ordered = ordered;
    ValueOrigin origin = planning().statistics().origin(array);
    safe = origin.array();
    planning().statistics().define(element, origin.element());
  }

  /**
   * A loop that promises no order over an array's different elements; over none for a non-array.
   */
  public static UnnestRel overDistinct(AqlRel input, Expression array, Variable element) {
    return new UnnestRel(
        input, Expression.call("UNIQUE", elements(array, input.planning())), element, false);
  }

  /** The array, or an empty one for any other value. */
  public static Expression elements(Expression array, PlanningContext planning) {
    Variable each = planning.temporary();
    return planning.statistics().isArray(array)
        ? array
        : Expression.expand(array, each, Expression.TRUE, Expression.reference(each));
  }

  public Expression array() {
    return array;
  }

  public Variable element() {
    return element;
  }

  @Override
  public Effect effect() {
    // A range that is never built cannot be too large, and UNIQUE warns only of a non-array.
    return array.operator() == ScalarOperator.RANGE || (safe && array.calls("UNIQUE"))
        ? Expression.effectOf(array.arguments())
        : array.effect().and(safe ? Effect.NONE : Effect.FAILS);
  }

  @Override
  public double fanOut() {
    return planning().statistics().length(array);
  }

  @Override
  public double costPerRow() {
    return CostModel.EXPRESSION * array.nodeCount() + CostModel.OUTPUT * fanOut();
  }

  @Override
  public List<Expression> expressions() {
    return List.of(array);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new UnnestRel(inputs.getFirst(), rewrite.apply(array), element, ordered);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Unnest(lowering.plan(input()), array, element);
  }

  @Override
  public String describe() {
    return "FOR " + element + " IN " + array;
  }
}
