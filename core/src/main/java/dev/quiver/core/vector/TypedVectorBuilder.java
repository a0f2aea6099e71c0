package dev.quiver.core.vector;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.ValueMeter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The growing arrays for one kind of value within a {@link VectorBuilder}. */
abstract sealed class TypedVectorBuilder
    permits BooleanVectorBuilder,
        NumberVectorBuilder,
        OffsetVectorBuilder,
        StructVectorBuilder,
        TemporalVectorBuilder,
        DictionaryVectorBuilder,
        ReferenceVectorBuilder,
        BoxedVectorBuilder {
  static final int ARRAY_LIMIT = Integer.MAX_VALUE - 64;

  int size;
  private int capacity;
  private long @Nullable [] validity;

  /** An empty part that accepts the vector. */
  static TypedVectorBuilder of(Vector vector, int capacity) {
    TypedVectorBuilder part =
        switch (vector) {
          case BooleanVector _ -> new BooleanVectorBuilder();
          case LongVector _, DoubleVector _ ->
              new NumberVectorBuilder(vector instanceof DoubleVector);
          case TemporalVector times -> new TemporalVectorBuilder(times.format());
          case StringVector _ -> new StringVectorBuilder();
          case ListVector _ -> new ListVectorBuilder();
          case StructVector struct -> new StructVectorBuilder(struct.shape(), capacity);
          case DictionaryVector coded -> new DictionaryVectorBuilder(coded.dictionary());
          case ReferenceVector references -> new ReferenceVectorBuilder(references.column());
          case BoxedVector _, ConstantVector _, VariantVector _ -> new BoxedVectorBuilder();
        };
    part.ensure(capacity);
    return part;
  }

  static int grown(int capacity, long needed) {
    if (needed > ARRAY_LIMIT || needed < 0) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "an intermediate result has more than 2 billion elements");
    }
    return Math.clamp(2L * capacity, (int) needed, ARRAY_LIMIT);
  }

  abstract boolean accepts(Vector vector, int from, int count);

  abstract Vector build();

  abstract void resize(int rows);

  /** Copies the rows to the positions from {@link #size} on. */
  abstract void copy(Vector vector, int from, int count);

  /** Writes null rows from {@link #size} on, where a fresh array's zeros do not mean null. */
  void copyNulls(int count) {}

  /** Whether the part can be emptied for the vector, being just what {@link #of} would make. */
  boolean isReusableFor(Vector vector) {
    return false;
  }

  /** Empties a part that {@link #isReusableFor} the rows to come. */
  void clear() {
    size = 0;
    validity = null;
  }

  final void add(Vector vector, int from, int count) {
    ensure((long) size + count);
    copy(vector, from, count);
    if (vector instanceof FlatVector flat && flat.validity() != null) {
      for (int index = 0; index < count; index++) {
        if (flat.isNull(from + index)) {
          markNull(size + index);
        }
      }
    }
    size += count;
  }

  final void addNulls(int count) {
    ensure((long) size + count);
    copyNulls(count);
    for (int index = 0; index < count; index++) {
      markNull(size + index);
    }
    size += count;
  }

  /** A bitmap that later rows do not change. */
  final long @Nullable [] validity() {
    return validity == null ? null : trimmed(validity);
  }

  final long[] trimmed(long[] bits) {
    long[] words = Arrays.copyOf(bits, Bits.words(size));
    Bits.clearTail(words, size);
    return words;
  }

  private void markNull(int row) {
    if (validity == null) {
      validity = new long[Bits.words(capacity)];
      Arrays.fill(validity, -1L);
    }
    Bits.clear(validity, row);
  }

  private void ensure(long rows) {
    if (rows > capacity) {
      int larger = grown(capacity, rows);
      ValueMeter.checkHeap((long) Long.BYTES * larger);
      capacity = larger;
      resize(capacity);
      if (validity != null) {
        int old = validity.length;
        validity = Arrays.copyOf(validity, Bits.words(capacity));
        Arrays.fill(validity, old, validity.length, -1L);
      }
    }
  }
}
