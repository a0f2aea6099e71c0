package dev.quiver.core.value;

/**
 * The Gregorian calendar on timestamps, without allocation. Years are counted from March here,
 * which puts the leap day last and makes the days before a month a linear function of it.
 */
public final class CivilCalendar {
  public static final long MILLIS_PER_DAY = 86_400_000;

  private static final int DAYS_PER_400_YEARS = 146_097;

  /**
   * Counting starts 400 years before the year 0, so that all dates in and near the valid range are
   * positive.
   */
  private static final int DAYS_BEFORE_1970 = 719_468 + DAYS_PER_400_YEARS;

  private CivilCalendar() {}

  /** The start of a day. A month or day outside its range spills into its neighbours. */
  public static long timestamp(long year, long month, long day) {
    long months = (year + 400) * 12 + month - 3;
    long years = Math.floorDiv(months, 12);
    long days =
        years * 365
            + Math.floorDiv(years, 4)
            - Math.floorDiv(years, 100)
            + Math.floorDiv(years, 400)
            + (153L * Math.floorMod(months, 12) + 2) / 5;
    return (days + day - 1 - DAYS_BEFORE_1970) * MILLIS_PER_DAY;
  }

  public static int year(long millis) {
    return date(millis) >> 9;
  }

  public static int month(long millis) {
    return (date(millis) >> 5) & 15;
  }

  public static int day(long millis) {
    return date(millis) & 31;
  }

  public static int hour(long millis) {
    return millisOfDay(millis) / 3_600_000;
  }

  public static int minute(long millis) {
    return millisOfDay(millis) / 60_000 % 60;
  }

  public static int second(long millis) {
    return millisOfDay(millis) / 1000 % 60;
  }

  public static int millisecond(long millis) {
    return Math.floorMod(millis, 1000);
  }

  public static int quarter(long millis) {
    return (month(millis) + 2) / 3;
  }

  /** From 0 for Sunday. */
  public static int dayOfWeek(long millis) {
    return Math.floorMod(Math.floorDiv(millis, MILLIS_PER_DAY) + 4, 7);
  }

  public static int dayOfYear(long millis) {
    return (int) ((millis - timestamp(year(millis), 1, 0)) / MILLIS_PER_DAY);
  }

  public static int daysInMonth(long millis) {
    return day(timestamp(year(millis), month(millis) + 1L, 0));
  }

  public static boolean isLeapYear(long millis) {
    return java.time.Year.isLeap(year(millis));
  }

  public static int isoWeek(long millis) {
    return (dayOfYear(thursday(millis)) + 6) / 7;
  }

  public static int isoWeekYear(long millis) {
    return year(thursday(millis));
  }

  /** The same day and time in another month. A day that this lacks spills into the next. */
  public static long plusMonths(long millis, long months) {
    return timestamp(year(millis), month(millis) + months, day(millis)) + millisOfDay(millis);
  }

  /** An ISO week belongs to the year of its Thursday. */
  private static long thursday(long millis) {
    return millis + (3 - (dayOfWeek(millis) + 6) % 7) * MILLIS_PER_DAY;
  }

  private static int millisOfDay(long millis) {
    return (int) Math.floorMod(millis, MILLIS_PER_DAY);
  }

  private static int date(long millis) {
    return dateOfDay((int) Math.floorDiv(millis, MILLIS_PER_DAY));
  }

  /**
   * The year, 4 bits of month and 5 of day. In quarter days, centuries and years have whole
   * lengths.
   */
  static int dateOfDay(int day) {
    int quarters = 4 * (day + DAYS_BEFORE_1970) + 3;
    int inCentury = (quarters % DAYS_PER_400_YEARS) | 3;
    int sinceMarch = inCentury % 1461 / 4;
    int month = (5 * sinceMarch + 2) / 153;
    int year = quarters / DAYS_PER_400_YEARS * 100 + inCentury / 1461 - 400 + (month >= 10 ? 1 : 0);
    return (year << 9)
        | ((month >= 10 ? month - 9 : month + 3) << 5)
        | (sinceMarch - (153 * month + 2) / 5 + 1);
  }
}
