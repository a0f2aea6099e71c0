package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/**
 * Counts the rows for each combination of a few attributes, where many aggregates do arithmetic on
 * just those. The arithmetic then runs once for each combination.
 *
 * <pre>
 * Aggregate[SUM(d.x + 1), SUM(d.x * 2), ...]  →  Aggregate[SUM((x + 1) * n), SUM(x * 2 * n), ...](Aggregate[x = d.x; n = COUNT])
 * </pre>
 *
 * Only for arithmetic, which reads no more of a value than its number. Equal values can have
 * different numbers, as {@code [1]} and {@code [1, null]} do, so the number is a key too.
 */
public final class EagerAggregationRule {
  /** With fewer operations for each row, grouping the rows costs more than it saves. */
  private static final int MIN_OPERATIONS = 8;

  private static final double MIN_ROWS_PER_GROUP = 100;

  /** The groups should lie in the processor's cache. */
  private static final double MAX_GROUPS = 65_536;

  private static final Set<ScalarOperator> ARITHMETIC =
      Set.of(
          ScalarOperator.ADD,
          ScalarOperator.SUBTRACT,
          ScalarOperator.MULTIPLY,
          ScalarOperator.NEGATE);

  private final PlanningContext planning;
  private final SequencedMap<Expression, Variable> inputs = new LinkedHashMap<>();
  private final Set<Expression> operations = new HashSet<>();

  private EagerAggregationRule(PlanningContext planning) {
    this.planning = planning;
  }

  public static AqlRel rewrite(AqlRel node) {
    return node instanceof AggregateRel aggregate
            && !aggregate.hasOuter()
            && !aggregate.observesOrder(false)
            && aggregate.calls().stream()
                .allMatch(call -> WeightedAggregates.accepts(call) && isArithmetic(call.argument()))
        ? new EagerAggregationRule(node.planning()).split(aggregate)
        : node;
  }

  private static boolean isArithmetic(Expression value) {
    return value.isTrivial()
        || (value.operator() instanceof ScalarOperator operator
            && ARITHMETIC.contains(operator)
            && value.arguments().stream().allMatch(EagerAggregationRule::isArithmetic));
  }

  private AqlRel split(AggregateRel aggregate) {
    aggregate.calls().forEach(call -> gather(call.argument()));
    if (operations.size() < MIN_OPERATIONS) {
      return aggregate;
    }
    List<Expression> values = new ArrayList<>();
    aggregate.keys().forEach(key -> values.add(key.value()));
    aggregate.calls().forEach(call -> addInputs(call.argument(), values));
    double rows = aggregate.input().rows();
    // Without keys, the inner grouping would give a row even for no input.
    if (values.isEmpty()
        || planning.statistics().distinct(values.stream().distinct().toList(), rows)
            > Math.min(MAX_GROUPS, rows / MIN_ROWS_PER_GROUP)) {
      return aggregate;
    }
    List<Assignment> inner = new ArrayList<>();
    List<Assignment> outer = new ArrayList<>();
    for (Assignment key : aggregate.keys()) {
      inner.add(new Assignment(planning.temporary(), key.value()));
      outer.add(new Assignment(key.variable(), Expression.reference(inner.getLast().variable())));
    }
    List<AggregateCall> calls =
        aggregate.calls().stream().map(call -> call.map(this::overGroups)).toList();
    inputs.forEach(
        (input, variable) -> {
          inner.add(new Assignment(variable, input));
          inner.add(new Assignment(planning.temporary(), Expression.call("TO_NUMBER", input)));
        });
    AggregateCall count =
        new AggregateCall(planning.temporary(), AggregateFunction.COUNT, Expression.NULL);
    AqlRel groups = new AggregateRel(aggregate.input(), inner, List.of(count));
    planning.applied(OptimizerRule.AGGREGATE_EAGERLY);
    return WeightedAggregates.over(
        groups, new AggregateRel(groups, outer, calls), Expression.reference(count.variable()));
  }

  private void gather(Expression value) {
    if (!value.isTrivial() && operations.add(value)) {
      value.arguments().forEach(this::gather);
    }
  }

  private static void addInputs(Expression value, List<Expression> found) {
    if (!value.isTrivial()) {
      value.arguments().forEach(argument -> addInputs(argument, found));
    } else if (!value.isConstant()) {
      found.add(value);
    }
  }

  private Expression overGroups(Expression value) {
    return value.isConstant()
        ? value
        : value.isTrivial()
            ? Expression.reference(inputs.computeIfAbsent(value, _ -> planning.temporary()))
            : Expression.of(value.form(), Expression.map(value.arguments(), this::overGroups));
  }
}
