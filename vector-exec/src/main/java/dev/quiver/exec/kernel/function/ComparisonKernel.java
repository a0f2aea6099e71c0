package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.Collation;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.functions.ScalarOperator;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The kernel of {@code ==}, {@code !=} and the four orders. */
public final class ComparisonKernel implements Kernel {
  private final ScalarOperator operator;
  private final LastConstantCache<ValueInterval> rightLimit;
  private final LastConstantCache<ValueInterval> leftLimit;
  private final Map<List<Dictionary>, SharedRanks> ranks = new ConcurrentHashMap<>();

  ComparisonKernel(ScalarOperator operator) {
    this.operator = operator;
    ScalarOperator plain = operator == ScalarOperator.NOT_EQUAL ? ScalarOperator.EQUAL : operator;
    rightLimit =
        new LastConstantCache<>(
            constant ->
                new ValueInterval(List.of(new ValueInterval.Bound(plain, constant.value()))));
    leftLimit =
        new LastConstantCache<>(
            constant ->
                new ValueInterval(
                    List.of(
                        new ValueInterval.Bound(ValueInterval.mirror(plain), constant.value()))));
  }

  /** Where references to one column are equal, if their row ids can tell. */
  public static long @Nullable [] sameRows(
      ReferenceVector left, ReferenceVector right, Scratch scratch) {
    return left.column() == right.column() && left.column().isIdentity()
        ? compare(left.rows(), right.rows(), true, left.size(), scratch)
        : null;
  }

  @Override
  public @Nullable Vector apply(KernelArguments call) {
    Vector left = call.argument(0);
    Vector right = call.argument(1);
    Scratch scratch = call.scratch();
    boolean negate = operator == ScalarOperator.NOT_EQUAL;
    long[] mask;
    if (right instanceof ConstantVector limit) {
      mask = rightLimit.of(limit).test(left, scratch);
    } else if (left instanceof ConstantVector limit) {
      mask = leftLimit.of(limit).test(right, scratch);
    } else {
      boolean swap = operator == ScalarOperator.GREATER || operator == ScalarOperator.LESS_OR_EQUAL;
      mask =
          compare(
              swap ? right : left,
              swap ? left : right,
              negate || operator == ScalarOperator.EQUAL,
              scratch);
      negate |=
          operator == ScalarOperator.LESS_OR_EQUAL || operator == ScalarOperator.GREATER_OR_EQUAL;
    }
    return mask == null ? null : negate ? call.negated(mask) : call.booleans(mask);
  }

  /** Where left is less than right, or with {@code equality} where they are equal. */
  private long @Nullable [] compare(Vector left, Vector right, boolean equality, Scratch scratch) {
    int size = left.size();
    if (left instanceof DictionaryVector a && right instanceof DictionaryVector b) {
      if (equality && a.dictionary() == b.dictionary() && a.dictionary().isDistinct()) {
        return compare(a.codes(), b.codes(), true, size, scratch);
      }
      SharedRanks shared =
          ranks.computeIfAbsent(
              List.of(a.dictionary(), b.dictionary()),
              pair -> new SharedRanks(pair.getFirst(), pair.getLast()));
      int[][] tables = shared.after(size);
      return tables == null
          ? null
          : compare(
              Gather.ints(tables[0], a.codes(), size, scratch),
              Gather.ints(tables[1], b.codes(), size, scratch),
              equality,
              size,
              scratch);
    }
    if (equality && left instanceof ReferenceVector a && right instanceof ReferenceVector b) {
      return sameRows(a, b, scratch);
    }
    if (!(left instanceof FlatVector a && right instanceof FlatVector b)) {
      return null;
    }
    long[] mask = comparePresent(a, b, equality, scratch);
    if (mask != null && (a.validity() != null || b.validity() != null)) {
      long[] first = BooleanCasts.present(a, scratch);
      long[] second = BooleanCasts.present(b, scratch);
      for (int word = 0; word < Bits.words(size); word++) {
        mask[word] =
            (mask[word] & first[word] & second[word])
                | (~first[word] & (equality ? ~second[word] : second[word]));
      }
      Bits.clearTail(mask, size);
    }
    return mask;
  }

  private static long[] compare(
      int[] left, int[] right, boolean equality, int size, Scratch scratch) {
    long[] mask = scratch.longs(Bits.words(size));
    LoopDispatch.forSize(size).compare(left, right, equality, 0, size, mask);
    return mask;
  }

  private static long @Nullable [] comparePresent(
      FlatVector left, FlatVector right, boolean equality, Scratch scratch) {
    int size = left.size();
    ValueType type = TypeKernels.type(left);
    int order = type.compareTo(TypeKernels.type(right));
    if (order != 0) {
      return Masks.all(order < 0 && !equality, size, scratch);
    }
    long[] mask = scratch.bitmap(size);
    if (left instanceof LongVector a && right instanceof LongVector b) {
      LoopDispatch.forSize(size).compare(a.values(), b.values(), equality, 0, size, mask);
    } else if (type == ValueType.NUMBER
        && NumberCasts.areDoubles(left)
        && NumberCasts.areDoubles(right)) {
      LoopDispatch.forSize(size)
          .compare(
              NumberCasts.doubles(left, scratch),
              NumberCasts.doubles(right, scratch),
              equality,
              0,
              size,
              mask);
    } else if (left instanceof TemporalVector a
        && right instanceof TemporalVector b
        && a.isLike(b)) {
      LoopDispatch.forSize(size).compare(a.ticks(), b.ticks(), equality, 0, size, mask);
    } else if (left instanceof StringVector a && right instanceof StringVector b) {
      compareStrings(a, b, equality, mask);
    } else if (left instanceof BooleanVector a && right instanceof BooleanVector b) {
      for (int word = 0; word < Bits.words(size); word++) {
        mask[word] =
            equality ? ~(a.bits()[word] ^ b.bits()[word]) : ~a.bits()[word] & b.bits()[word];
      }
      Bits.clearTail(mask, size);
    } else {
      return null;
    }
    return mask;
  }

  private static void compareStrings(
      StringVector a, StringVector b, boolean equality, long[] mask) {
    for (int row = 0; row < a.size(); row++) {
      int from = a.starts()[row];
      int otherFrom = b.starts()[row];
      boolean holds =
          equality
              ? Arrays.equals(a.bytes(), from, a.ends()[row], b.bytes(), otherFrom, b.ends()[row])
              : Collation.compare(
                      a.bytes(), from, a.ends()[row], b.bytes(), otherFrom, b.ends()[row])
                  < 0;
      mask[row >>> 6] |= (holds ? 1L : 0L) << row;
    }
  }
}
