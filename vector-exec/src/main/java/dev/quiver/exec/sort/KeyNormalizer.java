package dev.quiver.exec.sort;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Collation;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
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
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.runtime.Worker;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Normalizes a column into levels whose unsigned order is AQL's. */
final class KeyNormalizer {
  /** Sorting a row by its text costs about as much as this many comparisons. */
  private static final long COMPARISONS_PER_ROW = 8;

  private KeyNormalizer() {}

  static void add(Vector column, boolean descending, List<NormalizedKey> levels, Worker worker) {
    long flip = descending ? -1L : 0;
    int size = column.size();
    if (column instanceof FlatVector flat && flat.validity() != null) {
      levels.add(new NormalizedKey.Codes(codes(size, row -> flat.isNull(row) ? 0 : 1), flip));
    }
    switch (column) {
      case ConstantVector _ -> {}
      case BooleanVector booleans ->
          levels.add(
              new NormalizedKey.Codes(
                  codes(size, row -> Bits.get(booleans.bits(), row) ? 1 : 0), flip));
      case LongVector integers ->
          levels.add(new NormalizedKey.Codes(integers.values(), flip ^ Long.MIN_VALUE));
      case DoubleVector doubles -> levels.add(new NormalizedKey.Codes(codes(doubles), flip));
      case TemporalVector times ->
          levels.add(new NormalizedKey.Codes(times.ticks(), flip ^ Long.MIN_VALUE));
      case StringVector strings -> {
        // Among strings of equal weights, upper case has the lower bytes, and comes first.
        boolean plain = isPlainAscii(strings);
        levels.add(
            new NormalizedKey.Bytes(plain ? strings : collationKeys(strings, worker), plain, flip));
        levels.add(new NormalizedKey.Bytes(strings, false, flip));
      }
      case DictionaryVector coded
          when coded.dictionary().ranksSparing(COMPARISONS_PER_ROW * size) instanceof int[] ranks ->
          levels.add(new NormalizedKey.Codes(codes(size, row -> ranks[coded.codes()[row]]), flip));
      case DictionaryVector coded ->
          add(Vectors.copy(Vectors.flatten(coded, Scratch.HEAP)), descending, levels, worker);
      case VariantVector _, BoxedVector _, ListVector _, StructVector _, ReferenceVector _ ->
          addMixed(column, descending, levels, worker);
    }
  }

  /** Sorts by type, then by one column for each type that holds a neutral value for the others. */
  private static void addMixed(
      Vector column, boolean descending, List<NormalizedKey> levels, Worker worker) {
    int size = column.size();
    long[] kinds = new long[size];
    double[] numbers = new double[size];
    long[] remainders = new long[size];
    VectorBuilder strings = new VectorBuilder(size);
    List<Value> compounds = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      Value value = column.get(row);
      kinds[row] = value.type().ordinal();
      strings.append(value instanceof StringValue ? value : Value.NULL);
      switch (value) {
        case BooleanValue(boolean truth) -> numbers[row] = truth ? 1 : 0;
        case DoubleValue(double number) -> numbers[row] = number;
        case LongValue(long integer) -> {
          numbers[row] = (double) integer;
          remainders[row] = integer - (long) numbers[row] - (numbers[row] == 0x1p63 ? 1 : 0);
        }
        case ArrayValue _, ObjectValue _ -> compounds.add(value);
        case NullValue _, StringValue _ -> {}
      }
    }
    worker.checkCancelled();
    int[] ranks =
        RowOrder.ranks(new BoxedVector(compounds.toArray(Value[]::new), compounds.size()));
    for (int row = 0, compound = 0; row < size; row++) {
      if (kinds[row] >= ValueType.ARRAY.ordinal()) {
        numbers[row] = ranks[compound++];
      }
    }
    for (Vector part :
        List.of(
            new LongVector(kinds, null, size),
            new DoubleVector(numbers, null, size),
            new LongVector(remainders, null, size))) {
      add(part, descending, levels, worker);
    }
    if (!(strings.build() instanceof StringVector || strings.build() instanceof ConstantVector)) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "a sort key has more than 2 GB of text; set a memory limit so that the sort spills");
    }
    add(strings.build(), descending, levels, worker);
  }

  private static long[] codes(int size, IntUnaryOperator code) {
    long[] codes = new long[size];
    for (int row = 0; row < size; row++) {
      codes[row] = code.applyAsInt(row);
    }
    return codes;
  }

  private static long[] codes(DoubleVector doubles) {
    long[] codes = new long[doubles.size()];
    for (int row = 0; row < codes.length; row++) {
      long bits = Double.doubleToRawLongBits(doubles.values()[row] + 0.0);
      codes[row] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
    }
    return codes;
  }

  private static boolean isPlainAscii(StringVector strings) {
    for (int row = 0; row < strings.size(); row++) {
      for (int position = strings.starts()[row]; position < strings.ends()[row]; position++) {
        if (Collation.weight(strings.bytes()[position]) == 0) {
          return false;
        }
      }
    }
    return true;
  }

  private static StringVector collationKeys(StringVector strings, Worker worker) {
    int size = strings.size();
    byte[][] keys = new byte[size][];
    int piece = worker.settings().morselSize();
    worker.parallel(
        Math.ceilDiv(size, piece),
        (index, _) -> {
          for (int row = index * piece; row < Math.min(size, (index + 1L) * piece); row++) {
            keys[row] = Collation.sortKey(Casts.toText(strings.get(row)));
          }
        });
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int[] starts = new int[size];
    int[] ends = new int[size];
    for (int row = 0; row < size; row++) {
      starts[row] = bytes.size();
      bytes.writeBytes(keys[row]);
      ends[row] = bytes.size();
    }
    return new StringVector(bytes.toByteArray(), starts, ends, null, size);
  }
}
