package dev.quiver.store.column;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import java.util.function.IntPredicate;

/** The values at one path of one row group, by position. */
public interface ColumnSlice {
  /** Null where the path is missing. */
  Value get(int position);

  default ColumnSlice attribute(String name) {
    return position -> get(position).attribute(name);
  }

  /** Tells the positions of objects that have the attribute. */
  default IntPredicate having(String name) {
    return position -> get(position) instanceof ObjectValue object && object.has(name);
  }

  /**
   * A small number that objects of one shape share, or -1 if the object must be assembled to tell.
   */
  default int shapeNumber(int position) {
    return -1;
  }

  /** The shape of the object, if it has a {@link #shapeNumber}. */
  default Shape shape(int position) {
    return ((ObjectValue) get(position)).shape();
  }
}
