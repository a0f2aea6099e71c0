package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.ScalarLoops;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kernels that pick from arrays or search them. */
final class ListKernels {
  private static final int MOST_NAMES = 64;
  private static final int ROWS_PER_NAME = 8;

  private ListKernels() {}

  static @Nullable Vector length(KernelArguments call) {
    return switch (call.argument(0)) {
      case ListVector list ->
          new LongVector(FlattenedArrays.lengths(list, call.scratch()), null, call.size());
      case StringVector _, LongVector _, DoubleVector _ -> TextKernels.length(call);
      case ReferenceVector objects
          when objects.column().shapes(objects, call.scratch())
              instanceof Column.Shapes(List<Shape> shapes, byte[] tags) -> {
        long[] sizes = call.scratch().longs(call.size());
        for (int row = 0; row < call.size(); row++) {
          sizes[row] = tags[row] < 0 ? 0 : shapes.get(tags[row]).size();
        }
        yield new LongVector(sizes, null, call.size());
      }
      default -> null;
    };
  }

  /** {@code array[position]} and {@code object[name]}. */
  static Kernel index() {
    LastConstantCache<Optional<ObjectLookupKernel>> lookups =
        new LastConstantCache<>(ObjectLookupKernel::of);
    return call ->
        call.argument(0) instanceof ConstantVector container
                && !(container.constant().isBoxed()
                    ? container.get(0) instanceof ArrayValue
                    : container.constant().row() instanceof ListVector)
            ? lookups.of(container).map(lookup -> lookup.apply(call)).orElse(null)
            : index(call);
  }

  private static @Nullable Vector index(KernelArguments call) {
    Vector container = call.argument(0);
    Vector key = call.argument(1);
    Scratch scratch = call.scratch();
    if (container instanceof ReferenceVector objects) {
      return attributes(objects, key, scratch);
    }
    long[] positions = call.longs(1);
    if (positions == null
        || !(container instanceof ListVector || container instanceof ConstantVector)) {
      return null;
    }
    ListVector list = FlattenedArrays.lists(container, scratch);
    if (container instanceof ConstantVector && list.isNull(0)) {
      return null;
    }
    call.deferOthers(TypeKernels.ofType(ValueType.NUMBER, key, scratch));
    return pick(list, positions, true, scratch);
  }

  /** {@code object[name]}, as one read for each name, where names are few. */
  private static @Nullable Vector attributes(
      ReferenceVector objects, Vector names, Scratch scratch) {
    VectorMerger merger = new VectorMerger(objects.size(), scratch);
    int[] open = Gather.sequence(0, objects.size(), scratch);
    int left = objects.size();
    for (int budget = Math.min(MOST_NAMES, left / ROWS_PER_NAME); left > 0; budget--) {
      int first = open[0];
      if (budget == 0 || !(names.get(first) instanceof StringValue(String name))) {
        return null;
      }
      int[] rows = scratch.ints(left);
      int count = 0;
      for (int index = 0; index < left; index++) {
        int row = open[index];
        if (RowEquality.equal(names, first, names, row)) {
          rows[count++] = row;
        } else {
          open[index - count] = row;
        }
      }
      left -= count;
      merger.add(objects.attribute(name).take(rows, count, scratch).read(scratch), rows);
    }
    return merger.build();
  }

  static @Nullable Vector end(KernelArguments call, long position) {
    ListVector list = call.lists(0);
    long[] positions = call.scratch().longs(call.size());
    Arrays.fill(positions, 0, call.size(), position);
    return list == null ? null : pick(list, positions, true, call.scratch());
  }

  static @Nullable Vector nth(KernelArguments call) {
    ListVector list = call.lists(0);
    long[] positions = call.longs(1);
    return list == null || positions == null ? null : pick(list, positions, false, call.scratch());
  }

  /**
   * An element of each row, or null where it has none there. With {@code wraps}, negative positions
   * count from the end.
   */
  private static Vector pick(ListVector list, long[] positions, boolean wraps, Scratch scratch) {
    int size = list.size();
    int[] rows = scratch.ints(size);
    int[] places = scratch.ints(size);
    int count = 0;
    for (int row = 0; row < size; row++) {
      int length = list.ends()[row] - list.starts()[row];
      long position = positions[row] < 0 && wraps ? positions[row] + length : positions[row];
      rows[count] = row;
      places[count] = list.starts()[row] + (int) position;
      count += (int) ((~position & (position - length)) >>> 63);
    }
    VectorMerger merger = new VectorMerger(size, scratch);
    merger.add(Constant.NULL.repeat(size), Gather.sequence(0, size, scratch));
    if (count > 0) {
      merger.add(VariantSplit.read(list.elements().take(places, count, scratch), scratch), rows);
    }
    return merger.build();
  }

  static @Nullable Vector slice(KernelArguments call) {
    int size = call.size();
    ListVector list = call.lists(0);
    long[] offsets = call.longs(1);
    long[] counts = call.arity() > 2 ? call.longs(2) : null;
    if (list == null || offsets == null || (counts == null && call.arity() > 2)) {
      return null;
    }
    long[] unlimited =
        counts == null
            ? Bits.ones(size, call.scratch())
            : TypeKernels.ofType(ValueType.NULL, call.argument(2), call.scratch());
    int[] starts = call.scratch().ints(size);
    int[] ends = call.scratch().ints(size);
    for (int row = 0; row < size; row++) {
      int length = list.ends()[row] - list.starts()[row];
      int from = Math.clamp(offsets[row] < 0 ? length + offsets[row] : offsets[row], 0, length);
      long count = counts == null || Bits.get(unlimited, row) ? length : counts[row];
      starts[row] = list.starts()[row] + from;
      ends[row] =
          list.starts()[row]
              + Math.clamp(
                  count < 0 ? length + count : from + Math.min(count, length), from, length);
    }
    return new ListVector(list.elements(), starts, ends, null, size);
  }

  static @Nullable Vector position(
      KernelArguments call, LastConstantCache<Optional<ValueSet>> sets) {
    Value wantsIndex = call.arity() == 2 ? Value.of(false) : call.constant(2);
    ListVector lists = wantsIndex == null ? null : call.lists(0);
    if (wantsIndex == null || lists == null) {
      return null;
    }
    int size = call.size();
    Scratch scratch = call.scratch();
    ValueSet set =
        call.argument(0) instanceof ConstantVector array ? sets.of(array).orElse(null) : null;
    int[] places =
        set != null
            ? set.find(call.argument(1), scratch)
            : SharedLists.pays(lists)
                ? SharedLists.find(lists, call.argument(1), scratch)
                : search(FlattenedArrays.read(lists, scratch), call);
    if (!Casts.toBoolean(wantsIndex)) {
      return call.booleans(ValueSet.found(places, size, scratch));
    }
    long[] positions = scratch.longs(size);
    for (int row = 0; row < size; row++) {
      positions[row] = places[row];
    }
    return new LongVector(positions, null, size);
  }

  private static int[] search(ListVector list, KernelArguments call) {
    Vector wanted =
        call.argument(1) instanceof ConstantVector
            ? Vectors.flatten(call.argument(1), call.scratch())
            : call.argument(1);
    int[] positions = call.scratch().ints(call.size());
    for (int row = 0; row < call.size(); row++) {
      int place = list.starts()[row];
      while (place < list.ends()[row] && !RowEquality.equal(list.elements(), place, wanted, row)) {
        place++;
      }
      positions[row] = place < list.ends()[row] ? place - list.starts()[row] : -1;
      call.spend(place - list.starts()[row]);
    }
    return positions;
  }

  static @Nullable Vector extreme(KernelArguments call, int direction) {
    ListVector unread = call.lists(0);
    if (unread == null) {
      return null;
    }
    Scratch scratch = call.scratch();
    ListVector list = FlattenedArrays.read(unread, scratch);
    Vector elements = list.elements();
    if (elements instanceof DoubleVector doubles && doubles.validity() == null) {
      double[] results = scratch.doubles(call.size());
      for (int row = 0; row < call.size(); row++) {
        int start = list.starts()[row];
        int end = list.ends()[row];
        ScalarLoops loops = LoopDispatch.forSize(end - start);
        results[row] =
            direction < 0
                ? loops.min(doubles.values(), start, end)
                : loops.max(doubles.values(), start, end);
        call.spend(end - start);
      }
      return Doubles.finite(results, call.size(), scratch);
    }
    if (elements instanceof LongVector integers && integers.validity() == null) {
      return extreme(list, integers.values(), direction, call);
    }
    long[] positions = scratch.longs(call.size());
    for (int row = 0; row < call.size(); row++) {
      int best = -1;
      for (int place = list.starts()[row]; place < list.ends()[row]; place++) {
        if (!isNull(elements, place)
            && (best < 0
                || Integer.signum(RowOrder.compare(elements, place, elements, best))
                    == direction)) {
          best = place;
        }
      }
      positions[row] = best < 0 ? -1 : best - list.starts()[row];
      call.spend(list.ends()[row] - list.starts()[row]);
    }
    return pick(list, positions, false, scratch);
  }

  static Vector extreme(ListVector list, long[] values, int direction, KernelArguments call) {
    long[] results = call.scratch().longs(call.size());
    // The complement reverses the order.
    long flip = direction < 0 ? -1 : 0;
    for (int row = 0; row < call.size(); row++) {
      long best = Long.MIN_VALUE;
      for (int place = list.starts()[row]; place < list.ends()[row]; place++) {
        best = Math.max(best, values[place] ^ flip);
      }
      results[row] = list.length(row) == 0 ? 0 : best ^ flip;
      call.spend(list.length(row));
    }
    long[] filled = call.scratch().longs(Bits.words(call.size()));
    LoopDispatch.forSize(call.size())
        .compare(list.starts(), list.ends(), false, 0, call.size(), filled);
    return new LongVector(
        results, Bits.count(filled, call.size()) == call.size() ? null : filled, call.size());
  }

  private static boolean isNull(Vector vector, int row) {
    if (vector instanceof DictionaryVector coded) {
      return isNull(coded.dictionary().entries(), coded.codes()[row]);
    }
    return vector instanceof FlatVector flat ? flat.isNull(row) : vector.get(row).isNull();
  }
}
