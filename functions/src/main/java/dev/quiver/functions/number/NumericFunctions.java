package dev.quiver.functions.number;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ResultSizeLimits;
import dev.quiver.functions.ScalarFunction.Purity;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleUnaryOperator;

/** Arithmetic. A result that is no finite number becomes null. */
public final class NumericFunctions implements FunctionFamily {
  private NumericFunctions() {}

  @AqlFunction(
      name = "ABS",
      kernel = TypedKernel.ABS,
      summary = "The number without its sign.",
      example = "ABS(-2.5)")
  static double abs(double number) {
    return Math.abs(number);
  }

  @AqlFunction(
      name = "CEIL",
      kernel = TypedKernel.CEIL,
      summary = "The number rounded upward.",
      example = "CEIL(-2.5)")
  static double ceil(double number) {
    return Math.ceil(number);
  }

  @AqlFunction(
      name = "FLOOR",
      kernel = TypedKernel.FLOOR,
      summary = "The number rounded downward.",
      example = "FLOOR(-2.5)")
  static double floor(double number) {
    return Math.floor(number);
  }

  @AqlFunction(
      name = "ROUND",
      kernel = TypedKernel.ROUND,
      summary = "The nearest integer; halves go upward.",
      example = "ROUND(-2.5)")
  static double round(double number) {
    return Math.floor(number + 0.5);
  }

  @AqlFunction(
      name = "SQRT",
      kernel = TypedKernel.SQRT,
      summary = "The square root; null for a negative number.",
      example = "SQRT(2.25)")
  static double sqrt(double number) {
    return Math.sqrt(number);
  }

  @AqlFunction(
      name = "POW",
      kernel = TypedKernel.POW,
      summary = "The base to the power of the exponent.",
      example = "POW(2, -2)")
  static double pow(double base, double exponent) {
    return Math.pow(base, exponent);
  }

  @AqlFunction(
      name = "EXP",
      kernel = TypedKernel.EXP,
      summary = "Euler's number to the power of the exponent.",
      example = "EXP(0)")
  static double exp(double exponent) {
    return Math.exp(exponent);
  }

  @AqlFunction(
      name = "EXP2",
      kernel = TypedKernel.EXP2,
      summary = "2 to the power of the exponent.",
      example = "EXP2(10)")
  static double exp2(double exponent) {
    return Math.pow(2, exponent);
  }

  @AqlFunction(
      name = "LOG",
      kernel = TypedKernel.LOG,
      summary = "The natural logarithm; null unless the number is positive.",
      example = "LOG(1)")
  static double log(double number) {
    return Math.log(number);
  }

  @AqlFunction(
      name = "LOG2",
      kernel = TypedKernel.LOG2,
      summary = "The logarithm to base 2; null unless the number is positive.",
      example = "LOG2(1024)")
  public static double log2(double number) {
    // A quotient of logarithms alone is inexact for some powers of two, such as 2^29.
    int exponent = number > 0.5 && number < 2 ? 0 : Math.getExponent(number);
    return exponent + Math.log(Math.scalb(number, -exponent)) / Math.log(2);
  }

  @AqlFunction(
      name = "LOG10",
      kernel = TypedKernel.LOG10,
      summary = "The logarithm to base 10; null unless the number is positive.",
      example = "LOG10(1000)")
  static double log10(double number) {
    return Math.log10(number);
  }

  @AqlFunction(name = "SIN", kernel = TypedKernel.SIN, summary = "The sine.", example = "SIN(0)")
  static double sin(double radians) {
    return Math.sin(radians);
  }

  @AqlFunction(name = "COS", kernel = TypedKernel.COS, summary = "The cosine.", example = "COS(0)")
  static double cos(double radians) {
    return Math.cos(radians);
  }

  @AqlFunction(name = "TAN", kernel = TypedKernel.TAN, summary = "The tangent.", example = "TAN(0)")
  static double tan(double radians) {
    return Math.tan(radians);
  }

  @AqlFunction(
      name = "ASIN",
      kernel = TypedKernel.ASIN,
      summary = "The arcsine in radians; null outside -1 to 1.",
      example = "ASIN(1)")
  static double asin(double number) {
    return Math.asin(number);
  }

  @AqlFunction(
      name = "ACOS",
      kernel = TypedKernel.ACOS,
      summary = "The arccosine in radians; null outside -1 to 1.",
      example = "ACOS(1)")
  static double acos(double number) {
    return Math.acos(number);
  }

  @AqlFunction(
      name = "ATAN",
      kernel = TypedKernel.ATAN,
      summary = "The arctangent in radians.",
      example = "ATAN(1)")
  static double atan(double number) {
    return Math.atan(number);
  }

  @AqlFunction(
      name = "ATAN2",
      kernel = TypedKernel.ATAN2,
      summary = "The angle of the point (x, y) in radians.",
      example = "ATAN2(1, 0)")
  static double atan2(double y, double x) {
    return Math.atan2(y, x);
  }

  @AqlFunction(
      name = "DEGREES",
      kernel = TypedKernel.DEGREES,
      summary = "An angle in degrees.",
      example = "DEGREES(PI())")
  static double degrees(double radians) {
    return Math.toDegrees(radians);
  }

  @AqlFunction(
      name = "RADIANS",
      kernel = TypedKernel.RADIANS,
      summary = "An angle in radians.",
      example = "RADIANS(180)")
  static double radians(double degrees) {
    return Math.toRadians(degrees);
  }

  @AqlFunction(name = "PI", summary = "The number π.", example = "PI()")
  static double pi() {
    return Math.PI;
  }

  @AqlFunction(
      name = "RAND",
      aliases = "RANDOM",
      summary = "A random number from 0 up to 1.",
      example = "RAND() < 1",
      purity = Purity.VOLATILE)
  static double random() {
    return ThreadLocalRandom.current().nextDouble();
  }

  @AqlFunction(
      name = "RANGE",
      summary =
          "The numbers from `start` to `stop`, inclusive. Without a step they are the integers of"
              + " `start..stop`.",
      example = "RANGE(1, 2, 0.5)")
  static Value range(FunctionInvocation call, Value start, Value stop, Optional<Value> step) {
    if (step.orElse(Value.NULL).isNull()) {
      return ScalarOperator.RANGE.call(call.context(), new Value[] {start, stop});
    }
    double first = Casts.toDouble(start);
    double last = Casts.toDouble(stop);
    double stride = Casts.toDouble(step.get());
    double steps = (last - first) / stride;
    if (stride == 0 || steps < 0) {
      throw call.reject("the step must lead from the start to the stop");
    }
    ResultSizeLimits.checkArray(call.context(), steps + 1);
    List<Value> numbers = new ArrayList<>();
    // The count is bounded as well, since adding a tiny step may leave a large number unchanged.
    for (double next = first;
        (stride > 0 ? next <= last : next >= last) && numbers.size() < steps + 2;
        next += stride) {
      numbers.add(Value.of(next));
    }
    return new ArrayValue(numbers);
  }

  @AqlFunction(
      name = "DECAY_GAUSS",
      summary =
          "A score for a number, or for each of an array: 1 within `offset` of `origin`, falling"
              + " along a bell curve to `decay` at `scale` further.",
      example = "DECAY_GAUSS([0, 10], 0, 10, 0, 0.5)")
  static Value gaussianDecay(
      FunctionInvocation call,
      Value value,
      NumberValue origin,
      NumberValue scale,
      NumberValue offset,
      NumberValue decay) {
    return new Decay(origin, scale, offset, decay)
        .score(call, value, distance -> Math.pow(decay.asDouble(), distance * distance));
  }

  @AqlFunction(
      name = "DECAY_EXP",
      summary = "As DECAY_GAUSS, along an exponential curve.",
      example = "DECAY_EXP(20, 0, 10, 0, 0.5)")
  static Value exponentialDecay(
      FunctionInvocation call,
      Value value,
      NumberValue origin,
      NumberValue scale,
      NumberValue offset,
      NumberValue decay) {
    return new Decay(origin, scale, offset, decay)
        .score(call, value, distance -> Math.pow(decay.asDouble(), distance));
  }

  @AqlFunction(
      name = "DECAY_LINEAR",
      summary = "As DECAY_GAUSS, along a line that ends at 0.",
      example = "DECAY_LINEAR(5, 0, 10, 0, 0.5)")
  static Value linearDecay(
      FunctionInvocation call,
      Value value,
      NumberValue origin,
      NumberValue scale,
      NumberValue offset,
      NumberValue decay) {
    return new Decay(origin, scale, offset, decay)
        .score(call, value, distance -> Math.max(0, 1 - distance * (1 - decay.asDouble())));
  }

  private record Decay(
      NumberValue origin, NumberValue scale, NumberValue offset, NumberValue decay) {
    /** The curve takes the distance past the offset, in units of the scale. */
    Value score(FunctionInvocation call, Value value, DoubleUnaryOperator curve) {
      double[] numbers =
          call.numbers(value instanceof ArrayValue array ? array : ArrayValue.of(value));
      if (scale.asDouble() <= 0
          || offset.asDouble() < 0
          || decay.asDouble() <= 0
          || decay.asDouble() >= 1) {
        throw call.reject(
            ErrorCode.NUMBER_OUT_OF_RANGE,
            "the scale must be positive, the offset not negative, and the decay between 0 and 1");
      }
      List<Value> scores = new ArrayList<>();
      for (double number : numbers) {
        double distance = Math.max(0, Math.abs(number - origin.asDouble()) - offset.asDouble());
        scores.add(Value.of(curve.applyAsDouble(distance / scale.asDouble())));
      }
      return value instanceof ArrayValue ? new ArrayValue(scores) : scores.getFirst();
    }
  }
}
