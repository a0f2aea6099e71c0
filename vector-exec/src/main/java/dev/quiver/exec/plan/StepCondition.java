package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;

/**
 * A traversal takes no step that fails this. One that reads an edge does not apply to the start.
 *
 * @param repeated whether a filter above would drop all that it drops
 */
public record StepCondition(int depth, boolean onEdge, Expression condition, boolean repeated) {}
