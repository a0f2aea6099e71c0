package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A row for each element of an array. Anything but an array is an error. */
public final class UnnestRel extends StepRel {
  private final Rex array;
  private final Variable element;
  private final boolean ordered;
  private final boolean safe;

  /** It is {@code ordered} unless the planner wrote it, for a loop that promises no order. */
  public UnnestRel(RelNode input, Rex array, Variable element, boolean ordered) {
    super(input);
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
  public static UnnestRel overDistinct(AqlRel input, Rex array, Variable element) {
    Variable each = input.planning().temporary();
    Rex elements =
        input.planning().statistics().isArray(array)
            ? array
            : Rex.expand(array, each, Rex.TRUE, Rex.reference(each));
    return new UnnestRel(input, Rex.call("UNIQUE", elements), element, false);
  }

  public Rex array() {
    return array;
  }

  public Variable element() {
    return element;
  }

  @Override
  public Effect effect() {
    // A range that is never built cannot be too large, and UNIQUE warns only of a non-array.
    return array.operator() == ScalarOperator.RANGE
            || (safe && array.functionName().equals("UNIQUE"))
        ? Rex.effectOf(array.arguments())
        : array.effect().and(safe ? Effect.NONE : Effect.FAILS);
  }

  @Override
  public boolean isOneToOne() {
    return false;
  }

  @Override
  public boolean ordersRows() {
    return ordered;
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
  public List<Rex> expressions() {
    return List.of(array);
  }

  @Override
  public List<Variable> defines() {
    return List.of(element);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new UnnestRel(inputs.getFirst(), rewrite.apply(array), element, ordered);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Unnest(lowering.plan(input()), lowering.expression(array), element);
  }

  @Override
  public String describe() {
    return "FOR " + element + " IN " + array;
  }
}
