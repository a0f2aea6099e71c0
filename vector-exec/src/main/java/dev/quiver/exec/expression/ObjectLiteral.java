package dev.quiver.exec.expression;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code {a: x, [b]: y}}. Of attributes with the same name, the first counts. */
final class ObjectLiteral extends PhysicalExpression {
  private final @Nullable Shape shape;
  private final PhysicalExpression[] operands;

  /**
   * @param operands the values for a known shape; without one, names and values in turn
   */
  ObjectLiteral(@Nullable Shape shape, PhysicalExpression[] operands) {
    this.shape = shape;
    this.operands = operands;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    Vector[] columns = frame.values(operands);
    if (shape != null) {
      return new StructVector(shape, columns, null, frame.size());
    }
    int width = columns.length / 2;
    Value[] objects = new Value[frame.size()];
    for (int row = 0; row < objects.length; row++) {
      Map<String, Value> attributes = LinkedHashMap.newLinkedHashMap(width);
      for (int index = 0; index < width; index++) {
        attributes.putIfAbsent(
            Casts.toText(columns[2 * index].get(row)), columns[2 * index + 1].get(row));
      }
      objects[row] = ObjectValue.of(attributes);
    }
    return new BoxedVector(objects, objects.length);
  }
}
