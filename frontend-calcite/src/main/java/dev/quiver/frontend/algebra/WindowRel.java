package dev.quiver.frontend.algebra;

import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.expression.Rex;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** Adds aggregates over each row's neighbours. With a range, the input is sorted by it already. */
public final class WindowRel extends AqlRel {
  private final @Nullable Rex range;
  private final Value preceding;
  private final Value following;
  private final List<Aggregation> calls;

  public WindowRel(
      RelNode input,
      @Nullable Rex range,
      Value preceding,
      Value following,
      List<Aggregation> calls) {
    super(List.of(input));
    this.range = range;
    this.preceding = preceding;
    this.following = following;
    this.calls = calls;
  }

  /** Numbers the rows from 1. */
  public static WindowRel numbering(AqlRel input, Variable number) {
    return new WindowRel(
        input, null, Value.of("unbounded"), Value.of(0), List.of(Aggregation.count(number)));
  }

  @Override
  public List<Rex> expressions() {
    return Stream.concat(Stream.ofNullable(range), calls.stream().map(Aggregation::argument))
        .toList();
  }

  @Override
  public List<Variable> defines() {
    return calls.stream().map(Aggregation::variable).toList();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new WindowRel(
        inputs.getFirst(),
        range == null ? null : rewrite.apply(range),
        preceding,
        following,
        calls.stream().map(call -> call.map(rewrite)).toList());
  }

  @Override
  public boolean observesOrder(boolean observed) {
    return true;
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    Variable measure = range == null ? null : planning().temporary();
    AqlRel input =
        range == null || measure == null ? input() : new ComputeRel(input(), measure, range);
    return new PhysicalPlan.Window(
        lowering.plan(input), measure, preceding, following, lowering.calls(calls));
  }

  @Override
  public String describe() {
    return "WINDOW "
        + (range == null ? "" : range + " WITH ")
        + "{preceding: "
        + preceding
        + ", following: "
        + following
        + "} AGGREGATE "
        + Lowering.list(calls);
  }
}
