package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;

/** The one row, without variables, from which a query starts. */
public final class UnitRel extends StartRel {
  public UnitRel(PlanningContext planning) {
    super(planning, 0);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Unit();
  }

  @Override
  public String describe() {
    return "START";
  }
}
