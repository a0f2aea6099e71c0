package dev.quiver.exec.expression;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Runs {@link PhysicalPlan.Compute}. */
public final class ComputeOperator {
  private ComputeOperator() {}

  public static Operator create(
      PhysicalPlan.Compute compute, Set<Variable> needed, OperatorCompiler compiler) {
    List<Assignment> assignments = compute.assignments();
    Set<Variable> read = new HashSet<>(needed);
    for (Assignment assignment : assignments.reversed()) {
      read.remove(assignment.variable());
      read.addAll(assignment.value().variables());
    }
    Operator input = compiler.compile(compute.input(), read);
    ExpressionCompiler nodeCompiler = new ExpressionCompiler(input.layout(), compiler);
    PhysicalExpression[] values = new PhysicalExpression[assignments.size()];
    PhysicalExpression[] targets = new PhysicalExpression[values.length];
    List<Variable> assigned = new ArrayList<>();
    for (int index = 0; index < values.length; index++) {
      Assignment assignment = assignments.get(index);
      values[index] = nodeCompiler.result(assignment.value());
      targets[index] = nodeCompiler.declare(assignment.variable());
      assigned.add(assignment.variable());
    }
    BatchLayout all = input.layout().append(assigned);
    BatchLayout layout = all.retain(withPartition(needed, compute, compiler));
    int[] kept = all.positions(layout);
    int width = input.layout().size();
    int slotCount = nodeCompiler.slotCount();
    return input.then(
        layout,
        (worker, next) ->
            batch -> {
              EvaluationFrame frame = EvaluationFrame.of(batch, width, slotCount, worker);
              Vector[] columns = Arrays.copyOf(batch.columns(), width + values.length);
              for (int index = 0; index < values.length; index++) {
                columns[width + index] = frame.value(values[index]);
                frame.bind(targets[index], columns[width + index]);
              }
              return next.accept(new Batch(columns, batch.size()).project(kept));
            });
  }

  /** The variables that a node must pass on. */
  static Set<Variable> withPartition(
      Set<Variable> needed, PhysicalPlan plan, OperatorCompiler compiler) {
    Variable partition = compiler.partition(plan);
    if (partition == null) {
      return needed;
    }
    Set<Variable> all = new HashSet<>(needed);
    all.add(partition);
    return all;
  }
}
