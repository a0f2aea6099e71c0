package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.functions.FunctionContext;
import org.jspecify.annotations.Nullable;

/** The arguments of a {@link Kernel} for one batch. They have been read. */
public final class KernelArguments {

  private final Vector[] arguments;
  private final int size;
  private final Scratch scratch;
  private final FunctionContext context;
  private long @Nullable [] deferred;
  private long spent;

  public KernelArguments(Vector[] arguments, int size, Scratch scratch, FunctionContext context) {
    this.arguments = arguments;
    this.size = size;
    this.scratch = scratch;
    this.context = context;
  }

  public int arity() {
    return arguments.length;
  }

  public Vector argument(int position) {
    return arguments[position];
  }

  /** The argument's value if it is the same in all rows. */
  @Nullable Value constant(int position) {
    return arguments[position] instanceof ConstantVector constant ? constant.get(0) : null;
  }

  /** The argument cast to numbers. The array must not be changed. */
  double[] doubles(int position) {
    return NumberCasts.doubles(arguments[position], scratch);
  }

  /** The argument cast to strings, if there is a loop for its kind. */
  @Nullable StringVector text(int position) {
    return StringCasts.of(arguments[position], scratch);
  }

  /**
   * The argument cast to integers, if there is a loop for its kind. The array must not be changed.
   */
  long @Nullable [] longs(int position) {
    Vector argument = arguments[position];
    return argument instanceof LongVector
            || argument instanceof DoubleVector
            || argument instanceof ConstantVector
        ? NumberCasts.longs(argument, scratch)
        : null;
  }

  /**
   * The argument as lists, if it is of that kind. Null rows are deferred, as functions of arrays
   * warn of them.
   */
  @Nullable ListVector lists(int position) {
    if (!(arguments[position] instanceof ListVector
        || arguments[position] instanceof ConstantVector)) {
      return null;
    }
    ListVector lists = FlattenedArrays.lists(arguments[position], scratch);
    deferNulls(lists);
    return lists;
  }

  BooleanVector booleans(long[] mask) {
    return new BooleanVector(mask, null, size);
  }

  BooleanVector negated(long[] mask) {
    return booleans(Masks.not(mask, size, scratch));
  }

  public int size() {
    return size;
  }

  public Scratch scratch() {
    return scratch;
  }

  public FunctionContext context() {
    return context;
  }

  /**
   * Leaves a row to the scalar definition, whose result replaces the kernel's. So kernels need not
   * know of warnings or of rare cases.
   */
  void defer(int row) {
    if (deferred == null) {
      deferred = scratch.bitmap(size);
    }
    Bits.set(deferred, row);
  }

  /** Defers the rows that are not in the mask. */
  void deferOthers(long[] mask) {
    deferred =
        Masks.not(
            deferred == null ? mask : Masks.andNot(mask, deferred, size, scratch), size, scratch);
  }

  void deferNulls(FlatVector vector) {
    long[] validity = vector.validity();
    if (validity != null) {
      deferOthers(validity);
    }
  }

  /**
   * Counts work on the elements of arrays, of which one batch may have billions, and now and then
   * checks for cancellation.
   */
  void spend(int elements) {
    spent += elements;
    if (spent > 1 << 20) {
      spent = 0;
      context.checkCancelled();
    }
  }

  /** The rows left to the scalar definition, if there may be any. */
  public long @Nullable [] deferred() {
    return deferred;
  }
}
