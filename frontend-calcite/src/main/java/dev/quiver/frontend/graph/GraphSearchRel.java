package dev.quiver.frontend.graph;

import dev.quiver.frontend.algebra.StepRel;
import java.util.List;
import org.apache.calcite.rel.RelNode;

/** A node that gives a row for each path that it finds. */
abstract class GraphSearchRel extends StepRel {
  private final PathOutputs outputs;

  GraphSearchRel(RelNode input, boolean ordered, PathOutputs outputs) {
    super(
        input,
        ordered ? Yield.ORDERED_ROWS : Yield.UNORDERED_ROWS,
        List.copyOf(outputs.parts().keySet()));
    this.outputs = outputs;
  }

  final PathOutputs outputs() {
    return outputs;
  }

  abstract GraphSearchRel withOutputs(PathOutputs outputs);
}
