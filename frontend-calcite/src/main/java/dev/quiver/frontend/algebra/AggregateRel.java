package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.estimate.StatisticsResolver;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** One row for each group, in no order; without keys, exactly one (for each outer row). */
public final class AggregateRel extends AqlRel {
  private final List<Assignment> keys;
  private final List<AggregateCall> calls;

  public AggregateRel(RelNode input, List<Assignment> keys, List<AggregateCall> calls) {
    super(List.of(input));
    this.keys = keys;
    this.calls = calls;
    StatisticsResolver statistics = planning().statistics();
    for (Assignment key : keys) {
      statistics.define(key.variable(), statistics.origin(key.value()));
    }
    for (AggregateCall call : calls) {
      ValueOrigin argument = statistics.origin(call.argument());
      switch (call.function()) {
        case PUSH, UNIQUE, SORTED_UNIQUE ->
            statistics.define(
                call.variable(),
                ValueOrigin.arrayOf(argument, () -> input().rows() / Math.max(1, rows())));
        case FIRST, LAST ->
            statistics.define(call.variable(), keys.isEmpty() ? ValueOrigin.UNKNOWN : argument);
        default -> {}
      }
    }
  }

  public List<Assignment> keys() {
    return keys;
  }

  public List<AggregateCall> calls() {
    return calls;
  }

  @Override
  public List<Expression> expressions() {
    List<Expression> expressions = new ArrayList<>();
    for (Assignment key : keys) {
      expressions.add(key.value());
    }
    for (AggregateCall call : calls) {
      expressions.add(call.argument());
    }
    return expressions;
  }

  @Override
  public List<Variable> defines() {
    List<Variable> variables = new ArrayList<>();
    for (Assignment key : keys) {
      variables.add(key.variable());
    }
    for (AggregateCall call : calls) {
      variables.add(call.variable());
    }
    return variables;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new AggregateRel(
        inputs.getFirst(),
        keys.stream()
            .map(key -> new Assignment(key.variable(), rewrite.apply(key.value())))
            .toList(),
        calls.stream().map(call -> call.map(rewrite)).toList());
  }

  @Override
  public boolean keepsVariables() {
    return false;
  }

  @Override
  public boolean hasOrder() {
    return false;
  }

  @Override
  public boolean observesOrder(boolean observed) {
    return isOrdered() || effect() == Effect.VOLATILE;
  }

  private boolean isOrdered() {
    return calls.stream().anyMatch(AggregateCall::ordered);
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    List<AggregateCall> kept =
        calls.stream()
            .filter(
                call -> live.contains(call.variable()) || !call.argument().effect().isSkippable())
            .toList();
    return kept.size() == calls.size() ? this : new AggregateRel(input(), keys, kept);
  }

  @Override
  protected double estimateRows() {
    return outerRows()
        * (keys.isEmpty()
            ? 1
            : planning()
                .statistics()
                .distinct(
                    keys.stream().map(Assignment::value).toList(), input().rows() / outerRows()));
  }

  @Override
  public double cost() {
    return CostModel.aggregate(input().rows(), rows(), keys.size() + calls.size());
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Aggregate(lowering.plan(input()), keys, calls, isOrdered());
  }

  @Override
  public String describe() {
    return "COLLECT"
        + (keys.isEmpty() ? "" : " " + Lowering.list(keys))
        + (calls.isEmpty() ? "" : " AGGREGATE " + Lowering.list(calls));
  }
}
