package dev.quiver.exec.expression;

import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.Kernel;
import dev.quiver.exec.kernel.function.KernelArguments;
import dev.quiver.exec.kernel.function.Kernels;
import dev.quiver.exec.kernel.function.SharedLists;
import dev.quiver.exec.kernel.function.VariantSplit;
import dev.quiver.exec.kernel.function.VectorMerger;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a scalar function over vectors of any kinds, through its typed kernel wherever that will
 * have them.
 */
final class LiftedFunction {
  private record Remembered(List<Constant> arguments, Constant result) {}

  /** After a call on this much, a check for cancellation is lost in its cost. */
  private static final int LARGE_CALL_BYTES = 1024;

  private final ScalarFunction function;
  private final OperatorProfile profile;
  private volatile @Nullable Kernel kernel;
  private volatile boolean searched;
  private volatile @Nullable Remembered last;

  LiftedFunction(ScalarFunction function, OperatorProfile profile) {
    this.function = function;
    this.profile = profile;
  }

  /** The arguments have been read, and have {@code size} rows. */
  Vector apply(Vector[] arguments, int size, EvaluationFrame frame) {
    if (function.purity() == ScalarFunction.Purity.VOLATILE) {
      return rowByRow(arguments, size, frame);
    }
    for (int position = 0; position < arguments.length; position++) {
      if (arguments[position] instanceof ListVector lists
          && isSole(arguments, position)
          && SharedLists.pays(lists)) {
        SharedLists.Runs runs = SharedLists.runs(lists, frame.scratch());
        Vector[] firsts = Gather.vectors(arguments, runs.firsts(), runs.count(), frame.scratch());
        return runs.spread(typed(firsts, runs.count(), frame), size, frame.scratch());
      }
      if (!(arguments[position] instanceof ConstantVector)) {
        return typed(arguments, size, frame);
      }
    }
    return once(arguments, frame).repeat(size);
  }

  private Constant once(Vector[] arguments, EvaluationFrame frame) {
    List<Constant> constants = new ArrayList<>(arguments.length);
    boolean boxed = true;
    for (Vector argument : arguments) {
      Constant constant = ((ConstantVector) argument).constant();
      constants.add(constant);
      boxed &= constant.isBoxed();
    }
    Remembered known = last;
    if (known != null && known.arguments().equals(constants)) {
      return known.result();
    }
    Vector[] rows = new Vector[arguments.length];
    Value[] values = new Value[arguments.length];
    for (int index = 0; index < rows.length; index++) {
      Constant constant = constants.get(index);
      if (boxed) {
        values[index] = constant.value();
      } else {
        rows[index] =
            constant.isBoxed()
                ? constant.repeat(1)
                : VariantSplit.read(constant.row(), frame.scratch());
      }
    }
    Constant result =
        boxed
            ? new Constant(function.call(frame.context(), values))
            : ConstantExpression.lasting(typed(rows, 1, frame));
    last = new Remembered(constants, result);
    return result;
  }

  /** Found on first need, so that a query of constants loads no kernel. */
  private @Nullable Kernel kernel() {
    if (!searched) {
      kernel = Kernels.of(function);
      searched = true;
    }
    return kernel;
  }

  private Vector typed(Vector[] arguments, int size, EvaluationFrame frame) {
    Kernel loops = kernel();
    if (loops == null) {
      return rowByRow(arguments, size, frame);
    }
    Scratch scratch = frame.scratch();
    KernelArguments call = new KernelArguments(arguments, size, scratch, frame.context());
    Vector result = loops.apply(call);
    if (result != null) {
      long[] deferred = call.deferred();
      return deferred == null ? result : patch(result, arguments, deferred, frame);
    }
    for (int position = 0; position < arguments.length; position++) {
      if (arguments[position] instanceof DictionaryVector) {
        Vector[] spelt = arguments.clone();
        spelt[position] = Vectors.flatten(arguments[position], scratch);
        return apply(spelt, size, frame);
      }
      if (arguments[position] instanceof ReferenceVector objects
          && loops.takesStructs()
          && objects.apart(scratch) instanceof Vector structs) {
        Vector[] spelt = arguments.clone();
        spelt[position] = structs;
        return typed(spelt, size, frame);
      }
    }
    for (int position = 0;
        position < arguments.length && arguments.length <= Byte.MAX_VALUE;
        position++) {
      if (arguments[position] instanceof VariantVector variant) {
        VectorMerger merger = new VectorMerger(size, scratch);
        for (VariantSplit.Piece piece :
            function.canWarnOrFail() || !isSole(arguments, position)
                ? VariantSplit.of(variant, scratch)
                : VariantSplit.overlaid(variant, scratch)) {
          Vector[] narrowed = new Vector[arguments.length];
          for (int other = 0; other < narrowed.length; other++) {
            narrowed[other] =
                other == position
                    ? piece.values()
                    : arguments[other].take(piece.rows(), piece.count(), scratch);
          }
          merger.add(typed(narrowed, piece.count(), frame), piece.rows());
        }
        return merger.build();
      }
    }
    return rowByRow(arguments, size, frame);
  }

  private static boolean isSole(Vector[] arguments, int position) {
    for (int other = 0; other < arguments.length; other++) {
      if (other != position && !(arguments[other] instanceof ConstantVector)) {
        return false;
      }
    }
    return true;
  }

  private Vector patch(Vector result, Vector[] arguments, long[] deferred, EvaluationFrame frame) {
    Scratch scratch = frame.scratch();
    int size = result.size();
    int[] rows = scratch.ints(size);
    int count = Masks.positions(deferred, size, rows);
    if (count == 0) {
      return result;
    }
    VectorMerger merger = new VectorMerger(size, scratch);
    merger.add(result, Gather.sequence(0, size, scratch));
    merger.add(rowByRow(Gather.vectors(arguments, rows, count, scratch), count, frame), rows);
    return merger.build();
  }

  private Vector rowByRow(Vector[] arguments, int size, EvaluationFrame frame) {
    if (profile != OperatorProfile.NONE) {
      profile.note("row by row: " + function.name());
    }
    FunctionContext context = frame.context();
    VectorBuilder results = new VectorBuilder(size);
    Value[] values = new Value[arguments.length];
    try (ValueMeter meter = new ValueMeter()) {
      for (int row = 0; row < size; row++) {
        long work = 0;
        for (int index = 0; index < values.length; index++) {
          values[index] = arguments[index].get(row);
          work += shallowBytes(values[index]);
        }
        Value result = function.call(context, values);
        // Results that each fit the memory may not fit it together.
        meter.add(shallowBytes(result));
        if ((row & 63) == 63 || work + shallowBytes(result) > LARGE_CALL_BYTES) {
          context.checkCancelled();
        }
        results.append(result);
      }
    }
    return results.build();
  }

  private static long shallowBytes(Value value) {
    return value instanceof StringValue(String text)
        ? text.length()
        : value instanceof ArrayValue array ? 16L * array.size() : 0;
  }
}
