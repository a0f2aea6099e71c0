package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.CivilCalendar;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryCache;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.date.DateUnit;
import dev.quiver.functions.date.IsoDuration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/** The kernels of date functions, on timestamps and on ISO strings. */
final class DateKernels {
  /**
   * The commonest parts have loops of their own, as a call for each row would cost more than they
   * do.
   */
  interface Loop {
    void run(long[] timestamps, int size, long[] parts);
  }

  private DateKernels() {}

  static Kernel parts(Loop loop) {
    ZoneConverter clocks = new ZoneConverter(1);
    return call -> {
      long[] timestamps = clocks.local(call);
      if (timestamps == null) {
        return null;
      }
      long[] parts = call.scratch().longs(call.size());
      loop.run(timestamps, call.size(), parts);
      return new LongVector(parts, null, call.size());
    };
  }

  static Kernel part(LongToIntFunction part) {
    return parts(
        (timestamps, size, parts) -> {
          for (int row = 0; row < size; row++) {
            parts[row] = part.applyAsInt(timestamps[row]);
          }
        });
  }

  static void years(long[] timestamps, int size, long[] parts) {
    for (int row = 0; row < size; row++) {
      parts[row] = CivilCalendar.year(timestamps[row]);
    }
  }

  static void months(long[] timestamps, int size, long[] parts) {
    for (int row = 0; row < size; row++) {
      parts[row] = CivilCalendar.month(timestamps[row]);
    }
  }

  static void days(long[] timestamps, int size, long[] parts) {
    for (int row = 0; row < size; row++) {
      parts[row] = CivilCalendar.day(timestamps[row]);
    }
  }

  /**
   * In doubles, which are exact for valid dates, as the JIT vectorizes their division and not that
   * of integers.
   */
  static void hours(long[] timestamps, int size, long[] parts) {
    for (int row = 0; row < size; row++) {
      double hours = Math.floor((double) timestamps[row] / 3_600_000);
      parts[row] = (long) (hours - 24 * Math.floor(hours / 24));
    }
  }

  static Kernel truncation(ScalarFunction function) {
    LastConstantCache<PeriodLabels> days =
        new LastConstantCache<>(
            unit -> new PeriodLabels(function, unit.value(), DateUnit.DAY.millis()));
    LastConstantCache<PeriodLabels> hours =
        new LastConstantCache<>(
            unit -> new PeriodLabels(function, unit.value(), DateUnit.HOUR.millis()));
    ZoneConverter clocks = new ZoneConverter(2);
    return call -> {
      DateUnit unit = unit(call, 1);
      long[] timestamps = unit == null || unit == DateUnit.WEEK ? null : clocks.local(call);
      if (unit == null || timestamps == null) {
        return null;
      }
      Vector labels =
          unit.compareTo(DateUnit.HOUR) > 0 || clocks.hasZone(call)
              ? null
              : (unit == DateUnit.HOUR ? hours : days)
                  .of((ConstantVector) call.argument(1))
                  .of(timestamps, call);
      return labels == null ? clocks.format(timestamps, unit::truncate, call) : labels;
    };
  }

  /** For formats that show nothing finer than minutes. */
  static Kernel formatting(ScalarFunction function) {
    LastConstantCache<Optional<PeriodLabels>> tables =
        new LastConstantCache<>(
            format -> {
              String letters = Casts.toText(format.value()).toLowerCase(Locale.ROOT);
              return format.value() instanceof StringValue
                      && letters.length() < 100
                      && letters.matches("(?:[^%]|%[ymdhixkwlqa%&])*")
                  ? Optional.of(
                      new PeriodLabels(
                          function,
                          format.value(),
                          (letters.contains("%i")
                                  ? DateUnit.MINUTE
                                  : letters.contains("%h") ? DateUnit.HOUR : DateUnit.DAY)
                              .millis()))
                  : Optional.empty();
            });
    ZoneConverter clocks = new ZoneConverter(2);
    return call -> {
      PeriodLabels labels =
          call.argument(1) instanceof ConstantVector format ? tables.of(format).orElse(null) : null;
      long[] timestamps = labels == null ? null : clocks.local(call);
      return labels == null || timestamps == null ? null : labels.of(timestamps, call);
    };
  }

  private static @Nullable DateUnit unit(KernelArguments call, int position) {
    return call.constant(position) instanceof StringValue(String name)
        ? DateUnit.parse(name)
        : null;
  }

  static Kernel rounding() {
    ZoneConverter clocks = new ZoneConverter(3);
    return call -> {
      DateUnit unit = unit(call, 2);
      long amount = call.constant(1) instanceof NumberValue number ? number.asLong() : 0;
      if (unit == null
          || unit.compareTo(DateUnit.DAY) < 0
          || amount <= 0
          || amount > Integer.MAX_VALUE
          || !(clocks.local(call) instanceof long[] timestamps)) {
        return null;
      }
      long bucket = amount * unit.millis();
      return clocks.format(timestamps, local -> local - local % bucket, call);
    };
  }

  /** By a constant number of units, or a constant duration. */
  static Kernel shifting(int sign) {
    ZoneConverter afterDuration = new ZoneConverter(2);
    ZoneConverter afterUnit = new ZoneConverter(3);
    return call -> {
      Value amount = call.constant(1);
      IsoDuration duration =
          amount instanceof StringValue(String text)
              ? IsoDuration.parse(text).orElse(null)
              : amount instanceof NumberValue number
                      && call.arity() > 2
                      && unit(call, 2) instanceof DateUnit unit
                  ? IsoDuration.of(number.asDouble(), unit)
                  : null;
      ZoneConverter clocks = amount instanceof StringValue ? afterDuration : afterUnit;
      return duration != null && clocks.local(call) instanceof long[] timestamps
          ? clocks.format(timestamps, local -> duration.shift(local, sign), call)
          : null;
    };
  }

  /** In UTC. */
  static @Nullable Vector difference(KernelArguments call, DictionaryCache<long[]> parsed) {
    Value asFloat =
        call.arity() == 3 ? Value.of(false) : call.arity() == 4 ? call.constant(3) : null;
    if (!(asFloat instanceof BooleanValue(boolean exact)
        && unit(call, 2) instanceof DateUnit unit
        && Timestamps.of(call, 0, parsed) instanceof long[] starts
        && Timestamps.of(call, 1, parsed) instanceof long[] ends)) {
      return null;
    }
    double[] results = call.scratch().doubles(call.size());
    for (int row = 0; row < call.size(); row++) {
      results[row] = unit.count(ends[row] - starts[row], exact);
    }
    return new DoubleVector(results, null, call.size());
  }
}
