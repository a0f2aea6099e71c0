package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.Casts;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** AQL's cast to a boolean, over vectors. */
public final class BooleanCasts {
  private BooleanCasts() {}

  /** The rows that are truthy. The vector has been read. */
  public static long[] of(Vector vector, Scratch scratch) {
    int size = vector.size();
    return switch (vector) {
      case BooleanVector booleans -> booleans.bits();
      case ConstantVector constant ->
          Masks.all(
              constant.constant().isBoxed()
                  ? Casts.toBoolean(constant.get(0))
                  : of(VariantSplit.read(constant.constant().row(), scratch), scratch)[0] != 0,
              size,
              scratch);
      case DictionaryVector _ -> of(Vectors.flatten(vector, scratch), scratch);
      case ListVector list -> present(list, scratch);
      case StructVector struct -> present(struct, scratch);
      case VariantVector variant -> ofPieces(variant, scratch, piece -> of(piece, scratch));
      case LongVector _, DoubleVector _ ->
          Masks.andNot(
              present((FlatVector) vector, scratch),
              ValueInterval.ZERO.test(vector, scratch),
              size,
              scratch);
      case ReferenceVector objects -> present(objects, scratch);
      case TemporalVector times -> present(times, scratch);
      case StringVector strings ->
          where(size, scratch, row -> strings.starts()[row] != strings.ends()[row]);
      case BoxedVector _ -> where(size, scratch, row -> Casts.toBoolean(vector.get(row)));
    };
  }

  /** The rows that are not null. */
  static long[] present(FlatVector vector, Scratch scratch) {
    long[] validity = vector.validity();
    return validity == null ? Bits.ones(vector.size(), scratch) : validity;
  }

  /** For tests that cost more than a call does. */
  static long[] where(int size, Scratch scratch, IntPredicate test) {
    long[] mask = scratch.bitmap(size);
    for (int row = 0; row < size; row++) {
      mask[row >>> 6] |= (test.test(row) ? 1L : 0L) << row;
    }
    return mask;
  }

  /** The rows of read references that are objects. */
  static long[] present(ReferenceVector objects, Scratch scratch) {
    int size = objects.size();
    long[] mask = scratch.longs(Bits.words(size));
    LoopDispatch.forSize(size).between(objects.rows(), 0, size, 0, Integer.MAX_VALUE, mask);
    return mask;
  }

  /** Applies a test that cannot warn or fail to each type of a variant. */
  static long[] ofPieces(VariantVector variant, Scratch scratch, Function<Vector, long[]> test) {
    long[] mask = scratch.bitmap(variant.size());
    for (VariantSplit.Piece piece : VariantSplit.overlaid(variant, scratch)) {
      Masks.overwrite(test.apply(piece.values()), piece.rows(), piece.count(), mask);
    }
    return mask;
  }
}
