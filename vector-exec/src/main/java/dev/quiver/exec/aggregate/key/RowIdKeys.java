package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import java.util.Arrays;

/** Documents, keys and ids are grouped and gathered by their row ids, and so stay unread. */
public final class RowIdKeys {
  private static final int MOST_ELEMENTS = 1 << 22;

  private RowIdKeys() {}

  /** Reads references, unless their row ids can stand for their values. */
  public static Vector readOthers(Vector vector, Scratch scratch) {
    if (!(vector instanceof ReferenceVector references) || references.column().isIdentity()) {
      return vector;
    }
    return references.read(scratch);
  }

  /**
   * As {@link #readOthers} at every depth, with objects taken apart so that their members can be
   * keys.
   */
  public static Vector readKeys(Vector vector, Scratch scratch) {
    Vector read = readOthers(vector, scratch);
    return switch (read) {
      case ReferenceVector objects
          when !objects.column().isIdentity() && objects.apart(scratch) instanceof Vector structs ->
          readKeys(structs, scratch);
      case StructVector struct ->
          new StructVector(
              struct.shape(), readKeys(struct.fields(), scratch), struct.validity(), struct.size());
      case ListVector list when FlattenedArrays.count(list) <= MOST_ELEMENTS -> {
        ListVector trimmed = FlattenedArrays.trimmed(list, scratch);
        yield new ListVector(
            readKeys(trimmed.elements(), scratch),
            trimmed.starts(),
            trimmed.ends(),
            list.validity(),
            list.size());
      }
      case VariantVector variant -> {
        VariantVector trimmed = Variants.trimmed(variant, scratch);
        yield new VariantVector(
            readKeys(trimmed.children(), scratch),
            trimmed.tags(),
            trimmed.positions(),
            variant.size());
      }
      default -> read;
    };
  }

  private static Vector[] readKeys(Vector[] vectors, Scratch scratch) {
    Vector[] read = new Vector[vectors.length];
    Arrays.setAll(
        read,
        index -> vectors[index].size() == 0 ? vectors[index] : readKeys(vectors[index], scratch));
    return read;
  }
}
