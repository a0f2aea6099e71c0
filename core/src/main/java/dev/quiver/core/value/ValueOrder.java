package dev.quiver.core.value;

import dev.quiver.core.error.CancellationScope;
import java.util.Set;
import java.util.TreeSet;

/** AQL's total order and its equality. Both pad arrays and objects with null. */
public final class ValueOrder {
  private ValueOrder() {}

  public static int compare(Value left, Value right) {
    if (left.type() != right.type()) {
      return left.type().compareTo(right.type());
    }
    return switch (left) {
      case NullValue _ -> 0;
      case BooleanValue(boolean value) -> Boolean.compare(value, ((BooleanValue) right).value());
      case LongValue(long value) ->
          right instanceof LongValue(long other)
              ? Long.compare(value, other)
              : compare(value, ((DoubleValue) right).value());
      case DoubleValue(double value) ->
          right instanceof LongValue(long other)
              ? -compare(other, value)
              : Double.compare(value + 0.0, ((DoubleValue) right).value() + 0.0);
      case StringValue(String value) -> Collation.compare(value, ((StringValue) right).value());
      case ArrayValue array -> compareArrays(array, (ArrayValue) right);
      case ObjectValue object -> compareObjects(object, (ObjectValue) right);
    };
  }

  /** Compares exactly, also where the integer has no double of its own. */
  public static int compare(long left, double right) {
    double rounded = (double) left;
    if (rounded != right) {
      return rounded < right ? -1 : 1;
    }
    return right >= 0x1p63 ? -1 : Long.compare(left, (long) right);
  }

  /** The same as {@code compare(left, right) == 0}, without collating. */
  public static boolean equal(Value left, Value right) {
    if (left instanceof StringValue) {
      return left.equals(right);
    }
    if (left instanceof ArrayValue a && right instanceof ArrayValue b) {
      CancellationScope.poll(1L + a.size());
      for (int index = Math.max(a.size(), b.size()) - 1; index >= 0; index--) {
        if (!equal(padded(a, index), padded(b, index))) {
          return false;
        }
      }
      return true;
    }
    if (left instanceof ObjectValue a && right instanceof ObjectValue b) {
      return equalObjects(a, b);
    }
    return compare(left, right) == 0;
  }

  private static boolean equalObjects(ObjectValue left, ObjectValue right) {
    CancellationScope.poll(1L + left.size());
    for (int index = 0; index < left.size(); index++) {
      if (!equal(left.value(index), right.attribute(left.name(index)))) {
        return false;
      }
    }
    for (int index = 0; index < right.size(); index++) {
      if (!right.value(index).isNull() && !left.has(right.name(index))) {
        return false;
      }
    }
    return true;
  }

  private static int compareArrays(ArrayValue left, ArrayValue right) {
    CancellationScope.poll(1L + left.size());
    for (int index = 0; index < Math.max(left.size(), right.size()); index++) {
      int order = compare(padded(left, index), padded(right, index));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private static int compareObjects(ObjectValue left, ObjectValue right) {
    CancellationScope.poll(1L + left.size());
    if (left.shape().equals(right.shape())) {
      for (int field : left.shape().order()) {
        int order = compare(left.value(field), right.value(field));
        if (order != 0) {
          return order;
        }
      }
      return 0;
    }
    Set<String> names = new TreeSet<>(Collation::compare);
    names.addAll(left.shape().names());
    names.addAll(right.shape().names());
    for (String name : names) {
      int order = compare(left.attribute(name), right.attribute(name));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private static Value padded(ArrayValue array, int index) {
    return index < array.size() ? array.get(index) : Value.NULL;
  }
}
