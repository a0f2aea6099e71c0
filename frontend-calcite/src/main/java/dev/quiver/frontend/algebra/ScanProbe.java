package dev.quiver.frontend.algebra;

import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A scan's condition that gives an attribute one constant value, or one of an array's. */
public record ScanProbe(ScanRel scan, Expression condition, int side) {
  /** Finds, for each input row, the scan's documents whose attribute has the value. */
  @FunctionalInterface
  public interface Lookup {
    AqlRel over(ScanRel scan, AqlRel input, Expression attribute, Expression value);
  }

  /** The narrowest such condition on one of these attributes, if there is any. */
  public static @Nullable ScanProbe of(ScanRel scan, Predicate<Expression> attributes) {
    ScanProbe listed = null;
    for (Expression condition : scan.conditions()) {
      boolean equality = condition.operator() == ScalarOperator.EQUAL;
      int sides = equality ? 2 : condition.operator() == ScalarOperator.IN ? 1 : 0;
      for (int side = 0; side < sides; side++) {
        if (attributes.test(condition.argument(side))
            && condition.argument(1 - side).isConstant()) {
          if (equality) {
            return new ScanProbe(scan, condition, side);
          }
          listed = listed == null ? new ScanProbe(scan, condition, side) : listed;
        }
      }
    }
    return listed;
  }

  /** The scan's rows, by a lookup of each value. */
  public AqlRel lookUp(Lookup lookup) {
    AqlRel values = new UnitRel(scan.planning());
    Expression value = condition.argument(1 - side);
    if (condition.operator() == ScalarOperator.IN) {
      Variable element = scan.planning().temporary();
      values = UnnestRel.overDistinct(values, value, element);
      value = Expression.reference(element);
    }
    ScanRel rest =
        scan.withConditions(
            scan.conditions().stream().filter(other -> !other.equals(condition)).toList());
    return lookup.over(rest, values, condition.argument(side), value);
  }
}
