package dev.quiver.functions.date;

import dev.quiver.core.value.CivilCalendar;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongToIntFunction;

/** The placeholders of DATE_FORMAT. */
final class DateFormat {
  private static final List<String> MONTHS =
      List.of(
          "January",
          "February",
          "March",
          "April",
          "May",
          "June",
          "July",
          "August",
          "September",
          "October",
          "November",
          "December");
  private static final List<String> WEEKDAYS =
      List.of("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday");

  /**
   * Of two with the same start the longer comes first, and the empty one drops a stray percent
   * sign.
   */
  private static final List<Placeholder> PLACEHOLDERS =
      List.of(
          new Placeholder("yyyyyy", millis -> signedYear(CivilCalendar.year(millis))),
          new Placeholder(
              "yyyy",
              millis ->
                  IsoDates.isValid(millis)
                      ? pad(CivilCalendar.year(millis), 4)
                      : signedYear(CivilCalendar.year(millis))),
          number("yy", millis -> CivilCalendar.year(millis) % 100),
          number("y", CivilCalendar::year),
          new Placeholder("mmmm", millis -> MONTHS.get(CivilCalendar.month(millis) - 1)),
          new Placeholder(
              "mmm", millis -> MONTHS.get(CivilCalendar.month(millis) - 1).substring(0, 3)),
          number("mm", CivilCalendar::month),
          number("m", CivilCalendar::month),
          number("dd", CivilCalendar::day),
          number("d", CivilCalendar::day),
          number("hh", CivilCalendar::hour),
          number("h", CivilCalendar::hour),
          number("ii", CivilCalendar::minute),
          number("i", CivilCalendar::minute),
          number("ss", CivilCalendar::second),
          number("s", CivilCalendar::second),
          number("fff", CivilCalendar::millisecond),
          number("f", CivilCalendar::millisecond),
          number("xxx", CivilCalendar::dayOfYear),
          number("x", CivilCalendar::dayOfYear),
          number("kk", CivilCalendar::isoWeek),
          number("k", CivilCalendar::isoWeek),
          new Placeholder("wwww", millis -> WEEKDAYS.get(CivilCalendar.dayOfWeek(millis))),
          new Placeholder(
              "www", millis -> WEEKDAYS.get(CivilCalendar.dayOfWeek(millis)).substring(0, 3)),
          number("w", CivilCalendar::dayOfWeek),
          number("l", millis -> CivilCalendar.isLeapYear(millis) ? 1 : 0),
          number("q", CivilCalendar::quarter),
          number("a", CivilCalendar::daysInMonth),
          new Placeholder("t", Long::toString),
          new Placeholder(
              "z",
              millis ->
                  IsoDates.isValid(millis)
                      ? IsoDates.format(millis)
                      : java.time.Instant.ofEpochMilli(millis).toString()),
          new Placeholder("%", _ -> "%"),
          new Placeholder("&", _ -> ""),
          new Placeholder("", _ -> ""));

  private DateFormat() {}

  static String format(long millis, String format) {
    StringBuilder text = new StringBuilder();
    int done = 0;
    for (int percent = format.indexOf('%'); percent >= 0; percent = format.indexOf('%', done)) {
      for (Placeholder placeholder : PLACEHOLDERS) {
        if (format.regionMatches(
            true, percent + 1, placeholder.letters(), 0, placeholder.letters().length())) {
          text.append(format, done, percent).append(placeholder.text().apply(millis));
          done = percent + 1 + placeholder.letters().length();
          break;
        }
      }
    }
    return text.append(format, done, format.length()).toString();
  }

  /** A number with at least as many digits as its placeholder has letters. */
  private static Placeholder number(String letters, LongToIntFunction part) {
    return new Placeholder(letters, millis -> pad(part.applyAsInt(millis), letters.length()));
  }

  private static String signedYear(int year) {
    return (year < 0 ? "" : "+") + pad(year, 6);
  }

  private static String pad(int number, int width) {
    String digits = Integer.toString(Math.abs(number));
    return (number < 0 ? "-" : "") + "0".repeat(Math.max(0, width - digits.length())) + digits;
  }

  private record Placeholder(String letters, LongFunction<String> text) {}
}
