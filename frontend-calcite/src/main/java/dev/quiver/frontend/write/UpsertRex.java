package dev.quiver.frontend.write;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.expression.Rex;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A part of an UPSERT that reads OLD or CURRENT, its subject; see {@link
 * WritePlan.UpsertExpression}. Rules see only its operands, so its subqueries run as they are
 * written.
 *
 * @param parameters the variables through which the body, if there is one, reads the operands
 */
public record UpsertRex(
    Variable subject, List<Rex> operands, List<Variable> parameters, @Nullable AqlRel body) {
  UpsertRex map(UnaryOperator<Rex> rewrite) {
    return new UpsertRex(subject, Rex.map(operands, rewrite), parameters, body);
  }

  WritePlan.UpsertExpression lower(Lowering lowering) {
    List<Expression> values = lowering.expressions(operands);
    return new WritePlan.UpsertExpression(
        subject,
        values,
        body == null
            ? null
            : new PhysicalPlan.Apply(
                new PhysicalPlan.Unit(),
                null,
                IntStream.range(0, values.size())
                    .mapToObj(index -> new Assignment(parameters.get(index), values.get(index)))
                    .toList(),
                lowering.body(body, List.of()),
                body.defines(),
                PhysicalPlan.ApplyMode.BATCH));
  }

  @Override
  public String toString() {
    return body == null
        ? operands.getFirst().toString()
        : "SUBQUERY(" + Lowering.list(operands) + ")";
  }
}
