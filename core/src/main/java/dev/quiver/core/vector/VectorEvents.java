package dev.quiver.core.vector;

import dev.quiver.core.value.DocumentWriter;

/** Writes the values of vectors as events, boxing only what is boxed already. */
public final class VectorEvents {
  private VectorEvents() {}

  public static void write(Vector vector, int row, DocumentWriter writer) {
    switch (vector) {
      case FlatVector flat when flat.isNull(row) -> writer.writeNull();
      case LongVector integers -> writer.writeLong(integers.values()[row]);
      case DoubleVector doubles -> writer.writeDouble(doubles.values()[row]);
      case StringVector strings ->
          writer.writeString(strings.bytes(), strings.starts()[row], strings.ends()[row]);
      case DictionaryVector coded ->
          write(coded.dictionary().entries(), coded.codes()[row], writer);
      case VariantVector variant ->
          write(variant.children()[variant.tags()[row]], variant.positions()[row], writer);
      case ListVector list -> {
        writer.startArray();
        for (int element = list.starts()[row]; element < list.ends()[row]; element++) {
          write(list.elements(), element, writer);
        }
        writer.endArray();
      }
      case StructVector struct -> {
        writer.startObject();
        for (int field = 0; field < struct.fields().length; field++) {
          writer.name(struct.shape().name(field));
          write(struct.fields()[field], row, writer);
        }
        writer.endObject();
      }
      default -> writer.write(vector.get(row));
    }
  }
}
