package dev.quiver.exec.window;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.date.IsoDates;
import dev.quiver.functions.date.IsoDuration;
import java.time.Duration;
import java.util.regex.Pattern;

/** How far a frame reaches to either side of its row, along some measure of the rows. */
sealed interface FrameBounds {
  /** The row's place along the measure; NaN, after a warning, if it has none. */
  double measure(Vector range, int row, Worker worker);

  double least(double measure);

  double greatest(double measure);

  /** How far a later row's bounds can lie before an earlier row's. */
  default double slack() {
    return 0;
  }

  /** Reads the bounds as the query wrote them, with null for one that it left out. */
  static FrameBounds of(PhysicalPlan.Window window) {
    Value preceding = window.preceding();
    Value following = window.following();
    if (window.range() == null) {
      return new Distance(rows(preceding), rows(following));
    }
    return preceding instanceof StringValue || following instanceof StringValue
        ? new Period(duration(preceding), duration(following))
        : new Distance(offset(preceding), offset(following));
  }

  private static double rows(Value bound) {
    if (bound instanceof StringValue(String text)
        && (text.equals("unbounded") || text.equals("inf"))) {
      return Double.POSITIVE_INFINITY;
    }
    if (bound.isNull() || (bound instanceof NumberValue count && count.asLong() >= 0)) {
      return (double) Casts.toLong(bound);
    }
    throw invalid(bound, "a number of rows that is not negative, or \"unbounded\"");
  }

  private static double offset(Value bound) {
    if (bound.isNull() || bound instanceof NumberValue) {
      return Casts.toDouble(bound);
    }
    throw invalid(bound, "a number or an ISO 8601 duration");
  }

  private static IsoDuration duration(Value bound) {
    if (bound.isNull()) {
      return new IsoDuration(0, 0);
    }
    if (bound instanceof StringValue(String text)) {
      return IsoDuration.parse(text)
          .orElseThrow(() -> invalid(bound, "a number or an ISO 8601 duration"));
    }
    throw invalid(bound, "an ISO 8601 duration, as the other is a string");
  }

  private static AqlException invalid(Value bound, String expected) {
    return new AqlException(
        ErrorCode.BAD_PARAMETER, "the WINDOW bound " + bound + " must be " + expected);
  }

  /** A fixed distance, in rows or in the numbers of the range. */
  record Distance(double preceding, double following) implements FrameBounds {
    private static final Pattern ZERO =
        Pattern.compile("\\s*+(?:[+-]?+(?:0++\\.?+0*+|\\.0++)(?:[eE][+-]?+\\d++)?+)?+\\s*+");

    @Override
    public double measure(Vector range, int row, Worker worker) {
      Value value = range.get(row);
      if (isNumeric(value)) {
        return Casts.toDouble(value) + 0.0;
      }
      worker.warn(
          ErrorCode.INVALID_ARITHMETIC_VALUE, "the range value of a WINDOW is not a number");
      return Double.NaN;
    }

    private static boolean isNumeric(Value value) {
      return switch (value) {
        case NumberValue _, NullValue _, BooleanValue _ -> true;
        case StringValue(String text) -> Casts.toDouble(value) != 0 || ZERO.matcher(text).matches();
        case ArrayValue array ->
            array.size() == 0 || (array.size() == 1 && isNumeric(array.get(0)));
        case ObjectValue _ -> false;
      };
    }

    @Override
    public double least(double measure) {
      return measure - preceding;
    }

    @Override
    public double greatest(double measure) {
      return measure + following;
    }
  }

  /** Durations around a timestamp. */
  record Period(IsoDuration preceding, IsoDuration following) implements FrameBounds {
    /** Months differ in length by up to three days. */
    @Override
    public double slack() {
      return (double) Duration.ofDays(4).toMillis();
    }

    @Override
    public double measure(Vector range, int row, Worker worker) {
      if (range.get(row) instanceof NumberValue number && IsoDates.isValid(number.asLong())) {
        return (double) number.asLong();
      }
      worker.warn(
          ErrorCode.INVALID_DATE_VALUE,
          "the range value of a WINDOW with durations is not a numeric timestamp");
      return Double.NaN;
    }

    @Override
    public double least(double measure) {
      return (double) preceding.shift((long) measure, -1);
    }

    @Override
    public double greatest(double measure) {
      return (double) following.shift((long) measure, 1);
    }
  }
}
