package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import org.jspecify.annotations.Nullable;

/** Arrays of numbers as ranges of plain doubles. */
record NumberLists(double[] values, int[] starts, int[] ends) {
  /**
   * An argument's arrays, or null if it is not of that kind. Rows that hold anything but numbers
   * are deferred.
   *
   * @param skipsNulls whether null elements are left out instead
   */
  static @Nullable NumberLists of(KernelArguments call, int position, boolean skipsNulls) {
    ListVector unread = call.lists(position);
    if (unread == null) {
      return null;
    }
    Scratch scratch = call.scratch();
    ListVector list =
        unread.elements() instanceof DoubleVector plain && plain.validity() == null
            ? unread
            : FlattenedArrays.read(FlattenedArrays.trimmed(unread, scratch), scratch);
    Vector elements = list.elements();
    int total = elements.size();
    double[] values = total == 0 ? new double[0] : NumberCasts.doubles(elements, scratch);
    if (total == 0
        || ((elements instanceof DoubleVector || elements instanceof LongVector)
            && ((FlatVector) elements).validity() == null)) {
      return new NumberLists(values, list.starts(), list.ends());
    }
    long[] numbers = TypeKernels.ofType(ValueType.NUMBER, elements, scratch);
    long[] others = Masks.not(numbers, total, scratch);
    long[] refused =
        skipsNulls
            ? Masks.andNot(
                others, TypeKernels.ofType(ValueType.NULL, elements, scratch), total, scratch)
            : others;
    int size = call.size();
    int[] before = Masks.ranks(refused, total, list.starts(), size, scratch);
    int[] after = Masks.ranks(refused, total, list.ends(), size, scratch);
    for (int row = 0; row < size; row++) {
      if (before[row] != after[row]) {
        call.defer(row);
      }
    }
    int[] places = scratch.ints(total);
    int count = Masks.positions(numbers, total, places);
    return new NumberLists(
        Gather.doubles(values, places, count, scratch),
        Masks.ranks(numbers, total, list.starts(), size, scratch),
        Masks.ranks(numbers, total, list.ends(), size, scratch));
  }

  int length(int row) {
    return ends[row] - starts[row];
  }
}
