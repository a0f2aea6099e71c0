package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The kernels that rearrange the elements of arrays. */
public final class OrderKernels {
  private static final int MOST_ELEMENTS = 1 << 26;

  /** Up to this length, comparing elements beats ranking them first. */
  private static final int SHORT_LIST = 16;

  private OrderKernels() {}

  static @Nullable FlattenedArrays elements(KernelArguments call) {
    ListVector list = call.lists(0);
    return list == null || FlattenedArrays.count(list) > MOST_ELEMENTS
        ? null
        : FlattenedArrays.of(list, call.scratch());
  }

  static @Nullable Vector reverse(KernelArguments call) {
    FlattenedArrays elements = elements(call);
    if (elements == null) {
      return null;
    }
    Scratch scratch = call.scratch();
    int[] offsets = elements.offsets();
    int[] places = elements.owners(scratch);
    for (int place = 0; place < elements.total(); place++) {
      places[place] = offsets[places[place]] + offsets[places[place] + 1] - 1 - place;
    }
    return new FlattenedArrays(
            elements.values().take(places, elements.total(), scratch), offsets, call.size())
        .toList(scratch);
  }

  static @Nullable Vector sorted(@Nullable FlattenedArrays elements, Scratch scratch) {
    return elements == null
        ? null
        : new FlattenedArrays(sortWithin(elements, scratch), elements.offsets(), elements.size())
            .toList(scratch);
  }

  /** The elements, with those of each array in stable ascending order. */
  public static Vector sortWithin(FlattenedArrays elements, Scratch scratch) {
    int total = elements.total();
    if (total == 0) {
      return elements.values();
    }
    int[] offsets = elements.offsets();
    Vector values = VariantSplit.read(elements.values(), scratch);
    if (values instanceof DoubleVector doubles && doubles.validity() == null) {
      double[] sorted = scratch.doubles(total);
      System.arraycopy(doubles.values(), 0, sorted, 0, total);
      for (int row = 0; row < elements.size(); row++) {
        Arrays.sort(sorted, offsets[row], offsets[row + 1]);
      }
      return new DoubleVector(sorted, null, total);
    }
    if (values instanceof LongVector integers && integers.validity() == null) {
      long[] sorted = scratch.longs(total);
      System.arraycopy(integers.values(), 0, sorted, 0, total);
      for (int row = 0; row < elements.size(); row++) {
        Arrays.sort(sorted, offsets[row], offsets[row + 1]);
      }
      return new LongVector(sorted, null, total);
    }
    int[] ranks =
        values instanceof DictionaryVector coded
                && coded.dictionary().ranksSparing(2L * total) instanceof int[] known
            ? Gather.ints(known, coded.codes(), total, scratch)
            : null;
    int[] order = Gather.sequence(0, total, scratch);
    for (int row = 0; row < elements.size(); row++) {
      int start = offsets[row];
      int length = offsets[row + 1] - start;
      int mark = scratch.mark();
      if (ranks != null) {
        orderByRanks(ranks, start, order, start, length, scratch);
      } else if (length > SHORT_LIST) {
        orderByRanks(
            RowOrder.ranks(values.slice(start, length, scratch)), 0, order, start, length, scratch);
      } else {
        orderByInsertion(values, order, start, length);
      }
      scratch.release(mark);
    }
    return values.take(order, total, scratch);
  }

  private static void orderByRanks(
      int[] ranks, int firstRank, int[] order, int start, int length, Scratch scratch) {
    long[] pairs = scratch.longs(length);
    for (int index = 0; index < length; index++) {
      pairs[index] = (long) ranks[firstRank + index] << Integer.SIZE | (start + index);
    }
    Arrays.sort(pairs, 0, length);
    for (int index = 0; index < length; index++) {
      order[start + index] = (int) pairs[index];
    }
  }

  private static void orderByInsertion(Vector values, int[] order, int start, int length) {
    for (int next = start + 1; next < start + length; next++) {
      int place = next;
      for (;
          place > start && RowOrder.compare(values, order[place - 1], values, next) > 0;
          place--) {
        order[place] = order[place - 1];
      }
      order[place] = next;
    }
  }

  static @Nullable Vector enumerate(KernelArguments call) {
    if (!(elements(call) instanceof FlattenedArrays arrays)) {
      return null;
    }
    long[] positions = call.scratch().longs(arrays.total());
    int[] offsets = arrays.offsets();
    for (int row = 0; row < arrays.size(); row++) {
      for (int place = offsets[row]; place < offsets[row + 1]; place++) {
        positions[place] = (long) place - offsets[row];
      }
    }
    Vector[] fields = {new LongVector(positions, null, arrays.total()), arrays.values()};
    return new FlattenedArrays(
            new StructVector(Shape.of("index", "value"), fields, null, arrays.total()),
            offsets,
            arrays.size())
        .toList(call.scratch());
  }
}
