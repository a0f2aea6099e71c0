package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.hash.RowEquality;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The kernels that lengthen arrays, join them or take elements out. */
final class SpliceKernels {
  private static final int MOST_ELEMENTS = 1 << 22;

  private SpliceKernels() {}

  /** The elements of all arguments in turn. */
  static @Nullable FlattenedArrays union(KernelArguments call) {
    List<ListVector> lists = new ArrayList<>();
    for (int position = 0; position < call.arity(); position++) {
      ListVector list = call.lists(position);
      if (list == null) {
        return null;
      }
      lists.add(list);
    }
    return concatenate(lists, call.scratch());
  }

  /** Each row's arrays end to end, with their elements read; null if those are too many. */
  static @Nullable FlattenedArrays concatenate(List<ListVector> lists, Scratch scratch) {
    long total = lists.stream().mapToLong(FlattenedArrays::count).sum();
    if (total > MOST_ELEMENTS) {
      return null;
    }
    int size = lists.getFirst().size();
    int[] offsets = Gather.repeat(0, size + 1, scratch);
    List<FlattenedArrays> parts =
        lists.stream().map(list -> FlattenedArrays.of(list, scratch)).toList();
    for (FlattenedArrays part : parts) {
      for (int row = 0; row <= size; row++) {
        offsets[row] += part.offsets()[row];
      }
    }
    int[] next = scratch.ints(size);
    System.arraycopy(offsets, 0, next, 0, size);
    VectorMerger merger = new VectorMerger((int) total, scratch);
    for (FlattenedArrays part : parts) {
      if (part.total() > 0) {
        merger.add(
            VariantSplit.read(part.values(), scratch),
            Gather.ranges(next, part.offsets(), size, scratch));
        for (int row = 0; row < size; row++) {
          next[row] += part.offsets()[row + 1] - part.offsets()[row];
        }
      }
    }
    return new FlattenedArrays(
        total == 0 ? Constant.NULL.repeat(0) : merger.build(), offsets, size);
  }

  static @Nullable Vector toList(@Nullable FlattenedArrays elements, KernelArguments call) {
    return elements == null ? null : elements.toList(call.scratch());
  }

  static @Nullable Vector append(KernelArguments call) {
    return call.arity() == 2 ? toList(union(call), call) : null;
  }

  static @Nullable Vector add(KernelArguments call, boolean atStart) {
    ListVector list = call.arity() == 2 ? call.lists(0) : null;
    if (list == null) {
      return null;
    }
    int size = call.size();
    Scratch scratch = call.scratch();
    ListVector single =
        new ListVector(
            call.argument(1),
            Gather.sequence(0, size, scratch),
            Gather.sequence(1, size, scratch),
            null,
            size);
    return toList(
        concatenate(atStart ? List.of(single, list) : List.of(list, single), scratch), call);
  }

  static @Nullable Vector remove(KernelArguments call) {
    ListVector list = call.arity() == 2 ? call.lists(0) : null;
    Scratch scratch = call.scratch();
    FlattenedArrays elements = list == null ? null : concatenate(List.of(list), scratch);
    if (elements == null || elements.total() == 0) {
      return toList(elements, call);
    }
    Vector unwanted = Vectors.flatten(call.argument(1), scratch);
    int[] owners = elements.owners(scratch);
    long[] kept =
        BooleanCasts.where(
            elements.total(),
            scratch,
            place -> !RowEquality.equal(elements.values(), place, unwanted, owners[place]));
    return elements.retain(kept, scratch).toList(scratch);
  }
}
