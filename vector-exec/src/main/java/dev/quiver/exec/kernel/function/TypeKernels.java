package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Masks;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The kernels of type checks and casts. */
public final class TypeKernels {
  /** Null, and then the name of each type in order. */
  private static final class Names {
    static final Dictionary ALL =
        new Dictionary(
            Vectors.of(
                Stream.concat(
                        Stream.<Value>of(Value.NULL),
                        Arrays.stream(ValueType.values())
                            .map(type -> Value.of(type.name().toLowerCase(Locale.ROOT))))
                    .toList()),
            true);
  }

  private TypeKernels() {}

  static Kernel check(ValueType type) {
    return call -> call.booleans(ofType(type, call.argument(0), call.scratch()));
  }

  /** The type of the rows that are not null. */
  static ValueType type(FlatVector vector) {
    return switch (vector) {
      case BooleanVector _ -> ValueType.BOOL;
      case LongVector _, DoubleVector _ -> ValueType.NUMBER;
      case StringVector _ -> ValueType.STRING;
      case ListVector _ -> ValueType.ARRAY;
      case StructVector _ -> ValueType.OBJECT;
    };
  }

  /** The rows of one type. The vector has been read. */
  public static long[] ofType(ValueType type, Vector vector, Scratch scratch) {
    int size = vector.size();
    return switch (vector) {
      case FlatVector flat ->
          ofType(type, type(flat), BooleanCasts.present(flat, scratch), size, scratch);
      case ReferenceVector objects ->
          ofType(type, ValueType.OBJECT, BooleanCasts.present(objects, scratch), size, scratch);
      case ConstantVector(Constant constant, int _) ->
          Masks.all(
              constant.isBoxed()
                  ? constant.value().type() == type
                  : ofType(type, VariantSplit.read(constant.row(), scratch), scratch)[0] != 0,
              size,
              scratch);
      case DictionaryVector _ -> ofType(type, Vectors.flatten(vector, scratch), scratch);
      case VariantVector variant ->
          BooleanCasts.ofPieces(variant, scratch, piece -> ofType(type, piece, scratch));
      case BoxedVector boxed ->
          BooleanCasts.where(size, scratch, row -> boxed.get(row).type() == type);
    };
  }

  private static long[] ofType(
      ValueType wanted, ValueType held, long[] present, int size, Scratch scratch) {
    return wanted == held
        ? present
        : wanted == ValueType.NULL ? Masks.not(present, size, scratch) : scratch.bitmap(size);
  }

  static @Nullable Vector toNumber(KernelArguments call) {
    if (call.argument(0) instanceof LongVector integers) {
      return new LongVector(integers.values(), null, call.size());
    }
    return call.argument(0) instanceof FlatVector
        ? new DoubleVector(call.doubles(0), null, call.size())
        : null;
  }

  static Vector notNull(KernelArguments call) {
    int size = call.size();
    Scratch scratch = call.scratch();
    VectorMerger merger = new VectorMerger(size, scratch);
    int[] open = Gather.sequence(0, size, scratch);
    int count = size;
    for (int position = 0; position < call.arity() && count > 0; position++) {
      Vector values =
          count == size
              ? call.argument(position)
              : call.argument(position).take(open, count, scratch);
      merger.add(values, open);
      int[] nulls = scratch.ints(count);
      count = Masks.positions(ofType(ValueType.NULL, values, scratch), count, nulls);
      open = Gather.ints(open, nulls, count, scratch);
    }
    return merger.build();
  }

  static @Nullable Vector has(KernelArguments call) {
    if (!(call.constant(1) instanceof StringValue(String name))) {
      return null;
    }
    Scratch scratch = call.scratch();
    return switch (call.argument(0)) {
      case ReferenceVector objects -> objects.column().has(name, objects, scratch);
      case StructVector struct when struct.shape().indexOf(name) >= 0 ->
          call.booleans(BooleanCasts.present(struct, scratch));
      case FlatVector _ -> call.booleans(scratch.bitmap(call.size()));
      default -> null;
    };
  }

  static @Nullable Vector typeName(KernelArguments call) {
    if (!(call.argument(0) instanceof FlatVector flat)) {
      return null;
    }
    int[] codes = Gather.repeat(1 + type(flat).ordinal(), call.size(), call.scratch());
    for (int row = 0; flat.validity() != null && row < call.size(); row++) {
      codes[row] = flat.isNull(row) ? 1 + ValueType.NULL.ordinal() : codes[row];
    }
    return new DictionaryVector(Names.ALL, codes, call.size());
  }
}
