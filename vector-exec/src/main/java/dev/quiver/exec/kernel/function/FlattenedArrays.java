package dev.quiver.exec.kernel.function;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The elements of a batch of arrays, end to end. Those of row {@code i} lie from {@code offsets[i]}
 * to {@code offsets[i + 1]}.
 *
 * @param values the elements, which may be unread
 * @param size the number of arrays
 */
public record FlattenedArrays(Vector values, int[] offsets, int size) {
  /** The vector, which has been read, as lists: a row that is no array is null. */
  public static ListVector lists(Vector vector, Scratch scratch) {
    int size = vector.size();
    return switch (vector) {
      case ListVector list -> list;
      case ConstantVector(Constant constant, int _)
          when !constant.isBoxed() || constant.value() instanceof ArrayValue ->
          lists(Vectors.read(constant.row(), scratch), scratch)
              .take(Gather.repeat(0, size, scratch), size, scratch);
      case DictionaryVector _ -> lists(Vectors.flatten(vector, scratch), scratch);
      case BoxedVector _, VariantVector _ -> collect(vector, scratch);
      default -> {
        int[] zeros = Gather.repeat(0, size, scratch);
        yield new ListVector(Constant.NULL.repeat(0), zeros, zeros, scratch.bitmap(size), size);
      }
    };
  }

  private static ListVector collect(Vector vector, Scratch scratch) {
    int size = vector.size();
    List<VariantSplit.Piece> pieces =
        vector instanceof VariantVector variant
            ? VariantSplit.of(variant, scratch)
            : List.of(new VariantSplit.Piece(vector, Gather.sequence(0, size, scratch)));
    int[] starts = Gather.repeat(0, size, scratch);
    int[] ends = Gather.repeat(0, size, scratch);
    long[] validity = scratch.bitmap(size);
    List<Vector> parts = new ArrayList<>();
    int total = 0;
    for (VariantSplit.Piece piece : pieces) {
      ListVector list =
          piece.values() instanceof BoxedVector boxed
              ? unbox(boxed, scratch)
              : lists(piece.values(), scratch);
      Masks.scatter(BooleanCasts.present(list, scratch), piece.rows(), list.size(), validity);
      if (count(list) > 0) {
        list = trimmed(list, scratch);
        for (int index = 0; index < list.size(); index++) {
          starts[piece.rows()[index]] = total + list.starts()[index];
          ends[piece.rows()[index]] = total + list.ends()[index];
        }
        parts.add(list.elements());
        total = Math.addExact(total, list.elements().size());
      }
    }
    return new ListVector(joined(parts, total, scratch), starts, ends, validity, size);
  }

  private static Vector joined(List<Vector> parts, int total, Scratch scratch) {
    if (parts.size() < 2) {
      return parts.isEmpty() ? Constant.NULL.repeat(0) : parts.getFirst();
    }
    VectorMerger merger = new VectorMerger(total, scratch);
    int first = 0;
    for (Vector part : parts) {
      merger.add(part, Gather.sequence(first, part.size(), scratch));
      first += part.size();
    }
    return merger.build();
  }

  private static ListVector unbox(BoxedVector boxed, Scratch scratch) {
    int size = boxed.size();
    int[] starts = scratch.ints(size);
    int[] ends = scratch.ints(size);
    long[] validity = scratch.bitmap(size);
    VectorBuilder elements = new VectorBuilder();
    for (int row = 0; row < size; row++) {
      starts[row] = elements.size();
      if (boxed.get(row) instanceof ArrayValue array) {
        array.elements().forEach(elements::append);
        Bits.set(validity, row);
      }
      ends[row] = elements.size();
    }
    return new ListVector(elements.build(), starts, ends, validity, size);
  }

  /** The number of elements in all rows together. */
  public static long count(ListVector list) {
    int[] starts = list.starts();
    int[] ends = list.ends();
    int last = list.size() - 1;
    if (last >= 0 && Arrays.equals(starts, 1, last + 1, ends, 0, last)) {
      return (long) ends[last] - starts[0];
    }
    long count = 0;
    for (int row = 0; row < list.size(); row++) {
      count += ends[row] - starts[row];
    }
    return count;
  }

  /**
   * Lays the lists' elements end to end; there must be fewer than 2^31. Nothing is copied if they
   * lie so already.
   */
  public static FlattenedArrays of(ListVector list, Scratch scratch) {
    int size = list.size();
    int[] starts = list.starts();
    int[] ends = list.ends();
    int[] offsets = scratch.ints(size + 1);
    if (size > 0
        && starts[0] == 0
        && ends[size - 1] == list.elements().size()
        && Arrays.equals(starts, 1, size, ends, 0, size - 1)) {
      offsets[0] = 0;
      System.arraycopy(ends, 0, offsets, 1, size);
      return new FlattenedArrays(list.elements(), offsets, size);
    }
    int total = 0;
    int displaced = 0;
    for (int row = 0; row < size; row++) {
      int length = ends[row] - starts[row];
      offsets[row] = total;
      // An empty range may lie anywhere.
      displaced |= (starts[row] ^ total) & (-length >> 31);
      total += length;
    }
    offsets[size] = total;
    if (displaced == 0 && total == list.elements().size()) {
      return new FlattenedArrays(list.elements(), offsets, size);
    }
    int[] places = Gather.ranges(starts, offsets, size, scratch);
    return new FlattenedArrays(list.elements().take(places, total, scratch), offsets, size);
  }

  /** The elements of an array, in a lasting vector; empty for any other value. */
  static Optional<Vector> ofConstant(Constant constant) {
    ListVector list = lists(constant.repeat(1), Scratch.HEAP);
    return list.isNull(0) ? Optional.empty() : Optional.of(of(list, Scratch.HEAP).values());
  }

  public int total() {
    return offsets[size];
  }

  /** The row of each element. */
  public int[] owners(Scratch scratch) {
    return Gather.owners(offsets, size, scratch);
  }

  /** The rows that have one of the marked elements. */
  public long[] rowsWithAny(long[] marked, Scratch scratch) {
    long[] rows = scratch.bitmap(size);
    if (Bits.count(marked, total()) >= size / 16) {
      int[] ranks = Masks.ranks(marked, total(), offsets, size + 1, scratch);
      int[] next = scratch.ints(size);
      System.arraycopy(ranks, 1, next, 0, size);
      LoopDispatch.forSize(size).compare(ranks, next, false, 0, size, rows);
      return rows;
    }
    int row = 0;
    for (int word = 0; word < Bits.words(total()); word++) {
      for (long bits = marked[word]; bits != 0; bits &= bits - 1) {
        row = lastNotAbove(offsets, row, size, (word << 6) + Long.numberOfTrailingZeros(bits));
        Bits.set(rows, row);
      }
    }
    return rows;
  }

  /**
   * The last position in a range of ascending values that is not above the limit, or the range's
   * first.
   */
  private static int lastNotAbove(int[] values, int from, int end, int limit) {
    int position = from;
    // A binary search without branches, which would be mispredicted half of the time.
    for (int length = end - from; length > 1; length -= length / 2) {
      position += (length / 2) & ~((limit - values[position + length / 2]) >> 31);
    }
    return position;
  }

  /** The marked elements only. */
  FlattenedArrays retain(long[] marked, Scratch scratch) {
    int[] places = scratch.ints(total());
    int count = Masks.positions(marked, total(), places);
    return count == total()
        ? this
        : new FlattenedArrays(
            values.take(places, count, scratch),
            Masks.ranks(marked, total(), offsets, size + 1, scratch),
            size);
  }

  public ListVector toList(Scratch scratch) {
    int[] ends = scratch.ints(size);
    System.arraycopy(offsets, 1, ends, 0, size);
    return new ListVector(values, offsets, ends, null, size);
  }

  /** With each element that is an array replaced by its own elements. */
  public FlattenedArrays spliced(Scratch scratch) {
    int total = total();
    if (total == 0) {
      return this;
    }
    ListVector inner = lists(Vectors.read(values, scratch), scratch);
    long[] arrays = BooleanCasts.present(inner, scratch);
    if (Bits.count(arrays, total) == 0) {
      return this;
    }
    if (count(inner) + total > Integer.MAX_VALUE - 64) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "a flattened array has more than 2 billion elements");
    }
    FlattenedArrays nested = of(inner, scratch);
    int[] places = scratch.ints(total + 1);
    int[] nestedPlaces = scratch.ints(nested.total());
    int[] others = scratch.ints(total);
    int otherCount = 0;
    for (int element = 0; element < total; element++) {
      places[element] = nested.offsets[element] + otherCount;
      for (int index = nested.offsets[element]; index < nested.offsets[element + 1]; index++) {
        nestedPlaces[index] = index + otherCount;
      }
      if (!Bits.get(arrays, element)) {
        others[otherCount++] = element;
      }
    }
    places[total] = nested.total() + otherCount;
    VectorMerger merger = new VectorMerger(places[total], scratch);
    merger.add(nested.values, nestedPlaces);
    merger.add(
        values.take(others, otherCount, scratch), Gather.ints(places, others, otherCount, scratch));
    return new FlattenedArrays(
        merger.build(), Gather.ints(places, offsets, size + 1, scratch), size);
  }

  static long[] lengths(ListVector list, Scratch scratch) {
    long[] lengths = scratch.longs(list.size());
    for (int row = 0; row < list.size(); row++) {
      lengths[row] = (long) list.ends()[row] - list.starts()[row];
    }
    return lengths;
  }

  /** The same lists, with no great number of elements that none of them holds. */
  public static ListVector trimmed(ListVector list, Scratch scratch) {
    return list.elements().size() <= list.size() || list.elements().size() <= 2 * count(list)
        ? list
        : of(list, scratch).toList(scratch);
  }

  /** The same lists, with their elements read. A null row may become an empty one. */
  static ListVector read(ListVector list, Scratch scratch) {
    if (list.elements() instanceof FlatVector || list.elements() instanceof DictionaryVector) {
      return list;
    }
    ListVector trimmed = trimmed(list, scratch);
    return new ListVector(
        VariantSplit.read(trimmed.elements(), scratch),
        trimmed.starts(),
        trimmed.ends(),
        trimmed.validity(),
        list.size());
  }
}
