package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.Map;

/**
 * A traversal takes no step that fails this. One that reads an edge does not apply to the start.
 *
 * @param repeated whether a filter above would drop all that it drops
 */
public record StepCondition(int depth, boolean onEdge, Expression condition, boolean repeated) {
  /**
   * Whether it reads its vertex or edge and nothing else, and so may be tested on the whole graph
   * in advance.
   */
  public boolean readsOnlyItsElement(Map<Variable, PathPart> outputs) {
    return condition.isQuiet()
        && condition.variables().size() == 1
        && (onEdge ? PathPart.LAST_EDGE : PathPart.LAST_VERTEX)
            .equals(outputs.get(condition.variables().iterator().next()));
  }

  /** Whether it allows the same vertices or edges at every depth and on every path. */
  public boolean restrictsGraph(Map<Variable, PathPart> outputs) {
    return depth == Traversal.EVERY_DEPTH && readsOnlyItsElement(outputs);
  }
}
