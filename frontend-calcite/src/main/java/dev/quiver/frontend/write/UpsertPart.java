package dev.quiver.frontend.write;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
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
public record UpsertPart(
    Variable subject, List<Expression> operands, List<Variable> parameters, @Nullable AqlRel body) {
  UpsertPart map(UnaryOperator<Expression> rewrite) {
    return new UpsertPart(subject, Expression.map(operands, rewrite), parameters, body);
  }

  WritePlan.UpsertExpression lower(Lowering lowering) {

    return new WritePlan.UpsertExpression(
        subject,
        operands,
        body == null
            ? null
            : new PhysicalPlan.Apply(
                new PhysicalPlan.Unit(),
                null,
                IntStream.range(0, operands.size())
                    .mapToObj(index -> new Assignment(parameters.get(index), operands.get(index)))
                    .toList(),
                lowering.body(body),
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
