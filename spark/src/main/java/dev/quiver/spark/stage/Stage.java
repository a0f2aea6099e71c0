package dev.quiver.spark.stage;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.table.RowFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * A plan that each task runs over its own partition. The order of all rows is that of the
 * partitions.
 *
 * @param variables what the plan's rows have
 * @param format how to read the partitions; without one, they hold blocks
 * @param ordered whether the rows are in an order that the query defined
 */
record Stage(
    PhysicalPlan plan,
    Set<Variable> variables,
    JavaRDD<Object> partitions,
    @Nullable RowFormat format,
    boolean ordered) {
  boolean isSingle() {
    return partitions.getNumPartitions() == 1;
  }

  /** This stage with one more node, which adds these variables. */
  Stage then(UnaryOperator<PhysicalPlan> node, List<Variable> added) {
    Set<Variable> all = new LinkedHashSet<>(variables);
    all.addAll(added);
    return new Stage(node.apply(plan), all, partitions, format, ordered);
  }

  Stage then(UnaryOperator<PhysicalPlan> node) {
    return then(node, List.of());
  }

  Stage compute(List<Assignment> assignments) {
    return assignments.isEmpty()
        ? this
        : then(
            input -> new PhysicalPlan.Compute(input, assignments),
            Expressions.variables(assignments));
  }

  Stage filter(Expression condition) {
    return then(input -> new PhysicalPlan.Filter(input, condition));
  }

  Stage aggregate(List<Assignment> keys, List<AggregateCall> calls, boolean inOrder) {
    Set<Variable> made = new LinkedHashSet<>(Expressions.variables(keys));
    calls.forEach(call -> made.add(call.variable()));
    return new Stage(
        new PhysicalPlan.Aggregate(plan, keys, calls, inOrder), made, partitions, format, false);
  }

  Stage withOrder(boolean defined) {
    return new Stage(plan, variables, partitions, format, defined);
  }

  /** This stage, of whose variables only these will be sent on. */
  Stage retain(Set<Variable> needed) {
    return new Stage(
        plan,
        variables.stream()
            .filter(needed::contains)
            .collect(Collectors.toCollection(LinkedHashSet::new)),
        partitions,
        format,
        ordered);
  }
}
