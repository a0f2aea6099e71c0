package dev.quiver.functions.date;

import dev.quiver.core.value.CivilCalendar;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The units of the date functions, from the largest. */
public enum DateUnit {
  YEAR(31_556_952_000L),
  MONTH(2_629_746_000L),
  WEEK(604_800_000),
  DAY(86_400_000),
  HOUR(3_600_000),
  MINUTE(60_000),
  SECOND(1000),
  MILLISECOND(1);

  private final long millis;

  DateUnit(long millis) {
    this.millis = millis;
  }

  /** The unit with this name or letter, in either case; null if there is none. */
  public static @Nullable DateUnit parse(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "y", "year", "years" -> YEAR;
      case "m", "month", "months" -> MONTH;
      case "w", "week", "weeks" -> WEEK;
      case "d", "day", "days" -> DAY;
      case "h", "hour", "hours" -> HOUR;
      case "i", "minute", "minutes" -> MINUTE;
      case "s", "second", "seconds" -> SECOND;
      case "f", "millisecond", "milliseconds" -> MILLISECOND;
      default -> null;
    };
  }

  /** The unit's length; for years and months, the Gregorian mean. */
  public long millis() {
    return millis;
  }

  /** How many units a stretch of time has; unless {@code exact}, rounded half away from zero. */
  public double count(long stretch, boolean exact) {
    double units = (double) stretch / (double) millis;
    return exact ? units : (double) (Math.round(Math.abs(units)) * (units < 0 ? -1 : 1));
  }

  /** The start of the unit in which the timestamp lies. AQL does not truncate to weeks. */
  public long truncate(long timestamp) {
    return switch (this) {
      case YEAR -> CivilCalendar.timestamp(CivilCalendar.year(timestamp), 1, 1);
      case MONTH ->
          CivilCalendar.timestamp(CivilCalendar.year(timestamp), CivilCalendar.month(timestamp), 1);
      case WEEK -> throw new IllegalStateException("weeks have no start to truncate to");
      default -> timestamp - Math.floorMod(timestamp, millis);
    };
  }

  /** The timestamp's number in this unit, such as its month. */
  int part(long timestamp) {
    return switch (this) {
      case YEAR -> CivilCalendar.year(timestamp);
      case MONTH -> CivilCalendar.month(timestamp);
      case WEEK -> CivilCalendar.isoWeek(timestamp);
      case DAY -> CivilCalendar.day(timestamp);
      case HOUR -> CivilCalendar.hour(timestamp);
      case MINUTE -> CivilCalendar.minute(timestamp);
      case SECOND -> CivilCalendar.second(timestamp);
      case MILLISECOND -> CivilCalendar.millisecond(timestamp);
    };
  }
}
