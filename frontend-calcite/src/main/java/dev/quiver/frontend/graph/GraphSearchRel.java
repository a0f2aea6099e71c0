package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.StepRel;
import java.util.List;
import org.apache.calcite.rel.RelNode;

/** A node that gives a row for each path that it finds. */
abstract class GraphSearchRel extends StepRel {
  GraphSearchRel(RelNode input) {
    super(input);
  }

  abstract PathOutputs outputs();

  abstract GraphSearchRel withOutputs(PathOutputs outputs);

  @Override
  public final boolean isOneToOne() {
    return false;
  }

  @Override
  public final List<Variable> defines() {
    return List.copyOf(outputs().parts().keySet());
  }
}
