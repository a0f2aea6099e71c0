package dev.quiver.core.vector;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/** Works on the attributes of vectors whose rows are all objects. */
public final class Structs {
  private Structs() {}

  /**
   * The objects with more attributes, which replace any of the same names.
   *
   * @param first whether the new attributes come before the others
   */
  public static Vector with(Vector objects, StructVector added, boolean first, Scratch scratch) {
    if (objects instanceof StructVector struct) {
      SequencedMap<String, Vector> fields = new LinkedHashMap<>();
      if (first) {
        put(added, fields);
      }
      put(struct, fields);
      put(added, fields);
      return new StructVector(
          new Shape(List.copyOf(fields.keySet())),
          fields.values().toArray(Vector[]::new),
          null,
          struct.size());
    }
    int size = objects.size();
    if (objects instanceof VariantVector variant) {
      Vector[] children = new Vector[variant.children().length];
      int[] positions = scratch.ints(size);
      int[] rows = scratch.ints(size);
      for (int tag = 0; tag < children.length; tag++) {
        int count = variant.rowsOf(tag, rows);
        Vector part = variant.part(tag, rows, count, scratch);
        children[tag] = with(part, added.take(rows, count, scratch), first, scratch);
        for (int index = 0; index < count; index++) {
          positions[rows[index]] = index;
        }
      }
      return new VariantVector(children, variant.tags(), positions, size);
    }
    Value[] values = new Value[size];
    Arrays.setAll(
        values, row -> with((ObjectValue) objects.get(row), (ObjectValue) added.get(row), first));
    return new BoxedVector(values, size);
  }

  /** As {@link #with(Vector, StructVector, boolean, Scratch)}, for one object. */
  public static ObjectValue with(ObjectValue object, ObjectValue added, boolean first) {
    SequencedMap<String, Value> attributes = first ? added.toMap() : new LinkedHashMap<>();
    attributes.putAll(object.toMap());
    attributes.putAll(added.toMap());
    return ObjectValue.of(attributes);
  }

  private static void put(StructVector struct, Map<String, Vector> fields) {
    for (int index = 0; index < struct.fields().length; index++) {
      fields.put(struct.shape().name(index), struct.fields()[index]);
    }
  }

  /** One attribute of each object. */
  public static Vector attribute(Vector objects, String name) {
    if (objects instanceof StructVector struct) {
      int index = struct.shape().indexOf(name);
      return index < 0 ? Constant.NULL.repeat(struct.size()) : struct.fields()[index];
    }
    VectorBuilder values = new VectorBuilder(objects.size());
    for (int row = 0; row < objects.size(); row++) {
      if (objects instanceof VariantVector variant
          && variant.children()[variant.tags()[row]] instanceof StructVector child) {
        values.append(attribute(child, name), variant.positions()[row], 1);
      } else {
        values.append(objects.get(row).attribute(name));
      }
    }
    return values.build();
  }
}
