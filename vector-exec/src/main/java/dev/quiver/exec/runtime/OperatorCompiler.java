package dev.quiver.exec.runtime;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the maker of one operator can ask about the rest of the plan. */
public interface OperatorCompiler {
  QueryContext query();

  /** Makes the operator for an input. Its layout holds just those of the variables that it has. */
  Operator compile(PhysicalPlan plan, Set<Variable> needed);

  /** As {@link #compile(PhysicalPlan, Set)}, also keeping what the expressions read. */
  default Operator compile(PhysicalPlan plan, Set<Variable> needed, List<Expression> expressions) {
    Set<Variable> all = new HashSet<>(needed);
    all.addAll(Expression.variablesOf(expressions));
    return compile(plan, all);
  }

  /**
   * The variable that tells apart the outer rows of the subquery that the node is in, or null if
   * the node's rows are all one partition. It holds a {@link LongVector} of numbers below {@link
   * ExecutionScope#outer}'s size, not always in order. It is kept through every node, asked for or
   * not, and a node that groups must pass it on.
   */
  @Nullable Variable partition(PhysicalPlan plan);

  /** Whether the node's rows depend on the outer rows of the subquery that it is in. */
  boolean isCorrelated(PhysicalPlan plan);

  /** Whether the operator being made can be opened more than once. */
  boolean isRepeated();

  /** Makes the operator for a subquery's body, whose layout is then exactly its results. */
  Operator compileBody(PhysicalPlan.Apply apply);

  /** The profile of the node that is being compiled. */
  OperatorProfile profile();
}
