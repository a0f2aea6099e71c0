package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;

/** A variable and the expression that gives it its value. */
public record Assignment(Variable variable, Expression value) {
  @Override
  public String toString() {
    return variable + " = " + value;
  }
}
