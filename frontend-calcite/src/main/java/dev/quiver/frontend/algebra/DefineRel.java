package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** Runs a plan of one row ahead of the query, in which that row's variables are parameters. */
public final class DefineRel extends AqlRel {
  private final AqlRel definition;
  private final List<Variable> constants;

  public DefineRel(RelNode input, AqlRel definition, List<Variable> constants) {
    super(List.of(input));
    this.definition = definition;
    this.constants = constants;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new DefineRel(inputs.getFirst(), definition, constants);
  }

  @Override
  public double cost() {
    return definition.totalCost();
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Define(lowering.body(definition), constants, lowering.plan(input()));
  }

  @Override
  public String describe() {
    return "CONSTANT " + Lowering.list(constants);
  }
}
