package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;

/** The rows for which a subquery runs. They bring the variables of the enclosing queries. */
public final class OuterRel extends StartRel {
  /** The estimate is 1 until the subquery has its place in the enclosing plan. */
  public OuterRel(PlanningContext planning, double rows) {
    super(planning, Math.max(1, rows));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Outer();
  }

  @Override
  public String describe() {
    return "FOR EACH OUTER ROW";
  }
}
