package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A constant object as a hash table, for {@code object[name]} with a name for each row. */
final class ObjectLookupKernel {
  private final ValueSet names;

  /** Null, and then the value of each name. */
  private final Vector values;

  private ObjectLookupKernel(ObjectValue object) {
    names = new ValueSet(Vectors.of(object.shape().names().stream().map(Value::of).toList()));
    List<Value> all = Stream.concat(Stream.of(Value.NULL), object.values().stream()).toList();
    values =
        object.values().stream().allMatch(StringValue.class::isInstance)
            ? Vectors.coded(all)
            : Vectors.of(all);
  }

  static Optional<ObjectLookupKernel> of(Constant constant) {
    return constant.value() instanceof ObjectValue object && object.size() > 0
        ? Optional.of(new ObjectLookupKernel(object))
        : Optional.empty();
  }

  /** For names that are strings or whole numbers. */
  @Nullable Vector apply(KernelArguments call) {
    StringVector text = call.text(1);
    if (text == null || !(call.argument(1) instanceof FlatVector flat)) {
      return null;
    }
    int[] places = names.find(text, call.scratch());
    for (int row = 0; row < call.size(); row++) {
      places[row] = flat.isNull(row) ? 0 : places[row] + 1;
    }
    return values.take(places, call.size(), call.scratch());
  }
}
