package dev.quiver.functions.date;

import dev.quiver.core.value.CivilCalendar;
import java.util.EnumSet;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A stretch of time: calendar months, then milliseconds. */
public record IsoDuration(long months, long millis) {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "P(?=.)(?:(\\d++)Y)?(?:(\\d++)M)?(?:(\\d++)W)?(?:(\\d++)D)?(?:T(?:(\\d++)H)?(?:(\\d++)M)?(?:(\\d++)(?:[.,](\\d{1,3}))?S)?)?");

  /** Larger amounts leave the valid years just as these do, but would overflow. */
  private static final double MAX_MONTHS = 1e6;

  private static final double MAX_MILLIS = 1e15;
  private static final int DAYS_PER_FRACTIONAL_MONTH = 30;

  /** Reads text such as {@code P1Y2M3W4DT5H6M7.8S}. */
  public static Optional<IsoDuration> parse(String text) {
    Matcher matcher = SYNTAX.matcher(text);
    if (!matcher.matches()) {
      return Optional.empty();
    }
    double millis =
        matcher.group(8) == null ? 0 : Integer.parseInt((matcher.group(8) + "00").substring(0, 3));
    // The groups follow the order of the units.
    for (DateUnit unit : EnumSet.range(DateUnit.WEEK, DateUnit.SECOND)) {
      millis += amount(matcher, unit) * (double) unit.millis();
    }
    return Optional.of(
        bounded(amount(matcher, DateUnit.YEAR) * 12 + amount(matcher, DateUnit.MONTH), millis));
  }

  /** So many units. */
  public static IsoDuration of(double amount, DateUnit unit) {
    if (unit.compareTo(DateUnit.MONTH) > 0) {
      return bounded(0, amount * (double) unit.millis());
    }
    double months = unit == DateUnit.YEAR ? amount * 12 : amount;
    return bounded(
        months, months % 1 * DAYS_PER_FRACTIONAL_MONTH * (double) CivilCalendar.MILLIS_PER_DAY);
  }

  /**
   * The timestamp this much later for a sign of 1, and earlier for -1. It may lie outside the valid
   * years.
   */
  public long shift(long timestamp, int sign) {
    return (months == 0 ? timestamp : CivilCalendar.plusMonths(timestamp, sign * months))
        + sign * millis;
  }

  private static double amount(Matcher matcher, DateUnit unit) {
    String digits = matcher.group(unit.ordinal() + 1);
    return digits == null ? 0 : Double.parseDouble(digits);
  }

  private static IsoDuration bounded(double months, double millis) {
    return new IsoDuration(
        (long) Math.clamp(months, -MAX_MONTHS, MAX_MONTHS),
        (long) Math.clamp(millis, -MAX_MILLIS, MAX_MILLIS));
  }
}
