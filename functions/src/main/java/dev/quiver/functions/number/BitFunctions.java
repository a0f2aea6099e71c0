package dev.quiver.functions.number;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongBinaryOperator;

/** Functions on unsigned integers of 32 bits. */
final class BitFunctions implements FunctionFamily {
  private static final int WIDTH = 32;
  private static final long ALL_BITS = (1L << WIDTH) - 1;

  private BitFunctions() {}

  @AqlFunction(
      name = "BIT_AND",
      summary = "The bits set in both of two numbers, or in all of an array, skipping its nulls.",
      example = "BIT_AND(12, 10)")
  static Value and(FunctionInvocation call, Value first, Optional<Value> second) {
    return combine(call, first, second, (left, right) -> left & right);
  }

  @AqlFunction(
      name = "BIT_OR",
      summary = "The bits set in either of two numbers, or in any of an array.",
      example = "BIT_OR([1, 4, null])")
  static Value or(FunctionInvocation call, Value first, Optional<Value> second) {
    return combine(call, first, second, (left, right) -> left | right);
  }

  @AqlFunction(
      name = "BIT_XOR",
      summary = "The bits set in one of two numbers, or in an odd number of an array's.",
      example = "BIT_XOR(12, 10)")
  static Value xor(FunctionInvocation call, Value first, Optional<Value> second) {
    return combine(call, first, second, (left, right) -> left ^ right);
  }

  @AqlFunction(
      name = "BIT_POPCOUNT",
      summary = "How many bits are set.",
      example = "BIT_POPCOUNT(13)")
  static long count(FunctionInvocation call, Value number) {
    return Long.bitCount(upTo(call, number, ALL_BITS));
  }

  @AqlFunction(
      name = "BIT_TEST",
      summary = "Whether the bit at a position, from 0, is set.",
      example = "BIT_TEST(4, 2)")
  static boolean test(FunctionInvocation call, Value number, Value position) {
    return ((upTo(call, number, ALL_BITS) >> upTo(call, position, WIDTH - 1)) & 1) == 1;
  }

  @AqlFunction(
      name = "BIT_NEGATE",
      summary = "The lowest `width` bits, flipped.",
      example = "BIT_NEGATE(3, 4)")
  static long negate(FunctionInvocation call, Value number, Value width) {
    return ~upTo(call, number, ALL_BITS) & mask(call, width);
  }

  @AqlFunction(
      name = "BIT_SHIFT_LEFT",
      summary = "The lowest `width` bits of the number shifted left.",
      example = "BIT_SHIFT_LEFT(7, 2, 4)")
  static long shiftLeft(FunctionInvocation call, Value number, Value shift, Value width) {
    return (upTo(call, number, ALL_BITS) << upTo(call, shift, WIDTH)) & mask(call, width);
  }

  @AqlFunction(
      name = "BIT_SHIFT_RIGHT",
      summary = "The lowest `width` bits of the number shifted right.",
      example = "BIT_SHIFT_RIGHT(28, 2, 8)")
  static long shiftRight(FunctionInvocation call, Value number, Value shift, Value width) {
    return (upTo(call, number, ALL_BITS) >> upTo(call, shift, WIDTH)) & mask(call, width);
  }

  @AqlFunction(
      name = "BIT_CONSTRUCT",
      summary = "The number with the bits at these positions set.",
      example = "BIT_CONSTRUCT([0, 3])")
  static long construct(FunctionInvocation call, ArrayValue positions) {
    long bits = 0;
    for (Value position : positions.elements()) {
      bits |= 1L << upTo(call, position, WIDTH - 1);
    }
    return bits;
  }

  @AqlFunction(
      name = "BIT_DECONSTRUCT",
      summary = "The positions of the set bits.",
      example = "BIT_DECONSTRUCT(9)")
  static Value deconstruct(FunctionInvocation call, Value number) {
    List<Value> positions = new ArrayList<>();
    for (long bits = upTo(call, number, ALL_BITS); bits != 0; bits &= bits - 1) {
      positions.add(Value.of(Long.numberOfTrailingZeros(bits)));
    }
    return new ArrayValue(positions);
  }

  @AqlFunction(
      name = "BIT_TO_STRING",
      summary = "The number as binary digits; with a `width`, that many of its lowest bits.",
      example = "BIT_TO_STRING(5, 4)")
  static String toDigits(FunctionInvocation call, Value number, Optional<Value> width) {
    if (width.isEmpty()) {
      return Long.toBinaryString(upTo(call, number, ALL_BITS));
    }
    String padded = Long.toBinaryString(upTo(call, number, ALL_BITS) | (1L << WIDTH));
    return padded.substring(padded.length() - (int) upTo(call, width.get(), WIDTH));
  }

  @AqlFunction(
      name = "BIT_FROM_STRING",
      summary = "The number that up to 32 binary digits spell.",
      example = "BIT_FROM_STRING('0101')")
  static long fromDigits(FunctionInvocation call, StringValue digits) {
    if (!digits.value().matches("[01]{0,32}")) {
      throw call.reject("expected up to 32 binary digits");
    }
    return Long.parseLong("0" + digits.value(), 2);
  }

  private static Value combine(
      FunctionInvocation call, Value first, Optional<Value> second, LongBinaryOperator operator) {
    if (second.isPresent()) {
      return Value.of(
          operator.applyAsLong(upTo(call, first, ALL_BITS), upTo(call, second.get(), ALL_BITS)));
    }
    OptionalLong bits =
        call.expect(ArrayValue.class, first).elements().stream()
            .filter(element -> !element.isNull())
            .mapToLong(element -> upTo(call, element, ALL_BITS))
            .reduce(operator);
    return bits.isPresent() ? Value.of(bits.getAsLong()) : Value.NULL;
  }

  private static long mask(FunctionInvocation call, Value width) {
    return (1L << upTo(call, width, WIDTH)) - 1;
  }

  private static long upTo(FunctionInvocation call, Value value, long limit) {
    NumberValue number = call.expect(NumberValue.class, value);
    if (number.asDouble() < 0 || number.asLong() > limit) {
      throw call.reject("expected a number from 0 to " + limit + ", got " + number);
    }
    return number.asLong();
  }
}
