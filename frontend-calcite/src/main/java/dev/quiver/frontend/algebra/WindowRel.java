package dev.quiver.frontend.algebra;

import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** Adds aggregates over each row's neighbours. With a range, the input is sorted by it already. */
public final class WindowRel extends AqlRel {
  private final @Nullable Expression range;
  private final Value preceding;
  private final Value following;
  private final List<AggregateCall> calls;

  public WindowRel(
      RelNode input,
      @Nullable Expression range,
      Value preceding,
      Value following,
      List<AggregateCall> calls) {
    super(List.of(input));
    this.range = range;
    this.preceding = preceding;
    this.following = following;
    this.calls = calls;
  }

  /** Numbers the rows from 1. */
  public static WindowRel numbering(AqlRel input, Variable number) {
    return new WindowRel(
        input, null, Value.of("unbounded"), Value.of(0), List.of(AggregateCall.count(number)));
  }

  @Override
  public List<Expression> expressions() {
    return Stream.concat(Stream.ofNullable(range), calls.stream().map(AggregateCall::argument))
        .toList();
  }

  @Override
  public List<Variable> defines() {
    return calls.stream().map(AggregateCall::variable).toList();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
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
    return new PhysicalPlan.Window(lowering.plan(input), measure, preceding, following, calls);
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
