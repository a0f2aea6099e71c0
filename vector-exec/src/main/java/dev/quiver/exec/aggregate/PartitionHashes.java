package dev.quiver.exec.aggregate;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.kernel.function.VariantSplit;

/**
 * Hashes that send equal keys to one partition. They are {@link RowHashes}, but that an object with
 * a {@code _key} hashes as that alone, so that no document is assembled.
 */
final class PartitionHashes {
  private static final String KEY = "_key";

  private PartitionHashes() {}

  static long[] of(Vector[] columns, int keyCount, int size, Scratch scratch) {
    long[] hashes = of(columns[0], scratch);
    for (int column = 1; column < keyCount; column++) {
      int mark = scratch.mark();
      long[] next = of(columns[column], scratch);
      for (int row = 0; row < size; row++) {
        hashes[row] = ValueHash.combine(hashes[row], next[row]);
      }
      scratch.release(mark);
    }
    return hashes;
  }

  private static long[] of(Vector column, Scratch scratch) {
    Vector vector = Vectors.read(column, scratch);
    if (!mayHoldObjects(vector)) {
      return RowHashes.of(vector, scratch);
    }
    if (vector instanceof ReferenceVector documents && documents.column().isIdentity()) {
      return RowHashes.of(documents.attribute(KEY), scratch);
    }
    if (vector instanceof ReferenceVector objects
        && objects.apart(scratch) instanceof Vector structs) {
      return of(structs, scratch);
    }
    long[] hashes = scratch.longs(vector.size());
    if (vector instanceof VariantVector variant) {
      for (VariantSplit.Piece piece : VariantSplit.of(variant, scratch)) {
        long[] part = of(piece.values(), scratch);
        for (int index = 0; index < piece.count(); index++) {
          hashes[piece.rows()[index]] = part[index];
        }
      }
      return hashes;
    }
    for (int row = 0; row < vector.size(); row++) {
      Value value = vector.get(row);
      hashes[row] = ValueHash.of(value.attribute(KEY).isNull() ? value : value.attribute(KEY));
    }
    return hashes;
  }

  private static boolean mayHoldObjects(Vector vector) {
    return switch (vector) {
      case StructVector struct -> struct.shape().indexOf(KEY) >= 0;
      case FlatVector _ -> false;
      case DictionaryVector coded -> mayHoldObjects(coded.dictionary().entries());
      case ConstantVector constant -> constant.constant().value() instanceof ObjectValue;
      case VariantVector _, ReferenceVector _, BoxedVector _ -> true;
    };
  }
}
