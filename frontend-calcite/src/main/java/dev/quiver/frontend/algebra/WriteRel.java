package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.WritePlan;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import org.apache.calcite.rel.RelNode;

/** A node that writes. It is no step, and volatile, so no rule moves anything across it. */
public abstract class WriteRel extends AqlRel {
  public final WritePlan.Destination destination;

  public WriteRel(RelNode input, WritePlan.Destination destination) {
    super(List.of(input));
    this.destination = destination;
  }

  @Override
  public List<Variable> defines() {
    return List.of(destination.before(), destination.after());
  }

  @Override
  public final Effect effect() {
    return Effect.VOLATILE;
  }

  @Override
  protected final double estimateRows() {
    return input().rows();
  }
}
