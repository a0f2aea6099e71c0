package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.estimate.StatisticsResolver;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.functions.Effect;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** One row for each group, in no order; without keys, exactly one (for each outer row). */
public final class AggregateRel extends AqlRel {
  private final List<Binding> keys;
  private final List<Aggregation> calls;

  public AggregateRel(RelNode input, List<Binding> keys, List<Aggregation> calls) {
    super(List.of(input));
    this.keys = keys;
    this.calls = calls;
    StatisticsResolver statistics = planning().statistics();
    for (Binding key : keys) {
      statistics.define(key.variable(), statistics.origin(key.value()));
    }
    for (Aggregation call : calls) {
      ValueOrigin argument = statistics.origin(call.argument());
      switch (call.function()) {
        case PUSH, UNIQUE, SORTED_UNIQUE ->
            statistics.define(
                call.variable(),
                ValueOrigin.arrayOf(argument, () -> input().rows() / Math.max(1, rows())));
        case FIRST ->
            statistics.define(call.variable(), keys.isEmpty() ? ValueOrigin.UNKNOWN : argument);
        default -> {}
      }
    }
  }

  public List<Binding> keys() {
    return keys;
  }

  public List<Aggregation> calls() {
    return calls;
  }

  @Override
  public List<Rex> expressions() {
    List<Rex> expressions = new ArrayList<>();
    for (Binding key : keys) {
      expressions.add(key.value());
    }
    for (Aggregation call : calls) {
      expressions.add(call.argument());
    }
    return expressions;
  }

  @Override
  public List<Variable> defines() {
    List<Variable> variables = new ArrayList<>();
    for (Binding key : keys) {
      variables.add(key.variable());
    }
    for (Aggregation call : calls) {
      variables.add(call.variable());
    }
    return variables;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
    return new AggregateRel(
        inputs.getFirst(),
        keys.stream().map(key -> new Binding(key.variable(), rewrite.apply(key.value()))).toList(),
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
    return calls.stream().anyMatch(Aggregation::ordered);
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    List<Aggregation> kept =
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
                    keys.stream().map(Binding::value).toList(), input().rows() / outerRows()));
  }

  @Override
  public double cost() {
    return CostModel.aggregate(input().rows(), rows(), keys.size() + calls.size());
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Aggregate(
        lowering.plan(input()), lowering.assignments(keys), lowering.calls(calls), isOrdered());
  }

  @Override
  public String describe() {
    return "COLLECT"
        + (keys.isEmpty() ? "" : " " + Lowering.list(keys))
        + (calls.isEmpty() ? "" : " AGGREGATE " + Lowering.list(calls));
  }
}
