package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.functions.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The kernel of functions that look at the names of attributes but not at their values. The scalar
 * definition is called once for a batch, on objects whose values are the numbers of their vectors.
 */
record ShapeKernel(ScalarFunction function, int objectCount) implements Kernel {
  private static final int MOST_CONSTANTS = 256;

  @Override
  public boolean takesStructs() {
    return true;
  }

  @Override
  public @Nullable Vector apply(KernelArguments call) {
    List<Vector> vectors = new ArrayList<>();
    Value[] arguments = new Value[call.arity()];
    for (int position = 0; position < arguments.length; position++) {
      Value argument =
          position < objectCount ? numbered(call, position, vectors) : call.constant(position);
      if (argument == null || (position >= objectCount && !isQuiet(argument))) {
        return null;
      }
      arguments[position] = argument;
    }
    Value outcome = function.call(call.context(), arguments);
    if (!(outcome instanceof ObjectValue object)) {
      return new Constant(outcome).repeat(call.size());
    }
    Vector[] fields = new Vector[object.size()];
    Arrays.setAll(fields, field -> vectors.get((int) Casts.toLong(object.value(field))));
    return new StructVector(object.shape(), fields, null, call.size());
  }

  /** An array of names warns of each other element, and must do so for each row. */
  private static boolean isQuiet(Value argument) {
    return !(argument instanceof ArrayValue array)
        || array.elements().stream().allMatch(StringValue.class::isInstance);
  }

  private static @Nullable ObjectValue numbered(
      KernelArguments call, int position, List<Vector> vectors) {
    int first = vectors.size();
    Shape shape;
    if (call.argument(position) instanceof StructVector struct) {
      call.deferNulls(struct);
      shape = struct.shape();
      vectors.addAll(Arrays.asList(struct.fields()));
    } else if (call.constant(position) instanceof ObjectValue object
        && object.size() <= MOST_CONSTANTS) {
      shape = object.shape();
      object.values().forEach(value -> vectors.add(new Constant(value).repeat(call.size())));
    } else {
      return null;
    }
    Value[] numbers = new Value[shape.size()];
    Arrays.setAll(numbers, field -> Value.of((long) first + field));
    return ObjectValue.of(shape, numbers);
  }
}
