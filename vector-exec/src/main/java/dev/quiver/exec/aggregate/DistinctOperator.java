package dev.quiver.exec.aggregate;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.Pipeline;
import java.util.Set;

/** RETURN DISTINCT: the first row for each value, in order. */
public final class DistinctOperator {
  private DistinctOperator() {}

  public static Operator create(PhysicalPlan.Distinct plan, OperatorCompiler compiler) {
    OperatorProfile profile = compiler.profile();
    // The input's layout is then the key and, within a subquery, the number of the outer row.
    Operator input = compiler.compile(plan.input(), Set.of(plan.key()));
    return Operator.of(
        input.layout(),
        scope ->
            Pipeline.from(
                new DistinctSource(
                    input.open(scope), input.layout().size(), scope, scope.memory(profile)),
                scope));
  }
}
