package dev.quiver.functions.date;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.CivilCalendar;
import dev.quiver.core.value.TimeFormat;

/** Timestamps to and from ISO 8601 text. Parsing bytes allocates nothing. */
public final class IsoDates {
  /** What parsing gives for text that is no date. */
  public static final long INVALID = Long.MIN_VALUE;

  /** The length of a formatted date. */
  public static final int LENGTH = 24;

  public static final long FIRST = -62_167_219_200_000L;
  public static final long LAST = 253_402_300_799_999L;

  private IsoDates() {}

  /** Whether the timestamp lies in the years 0 to 9999. */
  public static boolean isValid(long millis) {
    return millis >= FIRST && millis <= LAST;
  }

  public static long parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /**
   * Reads {@code Y[-M[-D]][(T| )h:m[:s[.f]]][Z|±h:m]}, or gives {@link #INVALID}. Any month may
   * have a 31st, which spills.
   */
  public static long parse(byte[] bytes, int from, int to) {
    int start = from;
    int end = to;
    while (start < end && isSpace(bytes[start])) {
      start++;
    }
    while (start < end && isSpace(bytes[end - 1])) {
      end--;
    }
    start += has(bytes, start, end, '+') ? 1 : 0;
    int at = digitsEnd(bytes, start, end);
    while (at - start > 4 && bytes[start] == '0') {
      start++;
    }
    if (at == start || at - start > 4) {
      return INVALID;
    }
    int year = number(bytes, start, at);
    int month = 1;
    int day = 1;
    if (has(bytes, at, end, '-')) {
      month = field(bytes, at + 1, end);
      at = digitsEnd(bytes, at + 1, end);
      if (has(bytes, at, end, '-')) {
        day = field(bytes, at + 1, end);
        at = digitsEnd(bytes, at + 1, end);
      }
    }
    if (month < 1 || month > 12 || day < 1 || day > 31) {
      return INVALID;
    }
    long date = CivilCalendar.timestamp(year, month, day);
    return has(bytes, at, end, 'T') || has(bytes, at, end, ' ')
        ? withTime(date, bytes, at + 1, end)
        : withOffset(date, bytes, at, end);
  }

  public static String format(long millis) {
    return TimeFormat.AQL.print(millis);
  }

  private static long withTime(long date, byte[] bytes, int start, int end) {
    int minutes = clock(bytes, start, end);
    if (minutes < 0) {
      return INVALID;
    }
    int at = clockEnd(bytes, start, end);
    long millis = date + minutes * 60_000L;
    if (has(bytes, at, end, ':')) {
      int second = field(bytes, at + 1, end);
      if (second < 0 || second > 59) {
        return INVALID;
      }
      millis += second * 1000L;
      at = digitsEnd(bytes, at + 1, end);
      if (has(bytes, at, end, '.')) {
        int fraction = at + 1;
        at = digitsEnd(bytes, fraction, end);
        if (at == fraction) {
          return INVALID;
        }
        int digits = Math.min(3, at - fraction);
        millis +=
            number(bytes, fraction, fraction + digits)
                * (digits == 3 ? 1L : digits == 2 ? 10L : 100L);
      }
    }
    return withOffset(millis, bytes, at, end);
  }

  private static long withOffset(long local, byte[] bytes, int at, int end) {
    if (at == end || (at == end - 1 && (bytes[at] == 'Z' || bytes[at] == 'z'))) {
      return local;
    }
    int minutes = clock(bytes, at + 1, end);
    if ((bytes[at] != '+' && bytes[at] != '-')
        || minutes < 0
        || clockEnd(bytes, at + 1, end) != end) {
      return INVALID;
    }
    long millis = local + (bytes[at] == '+' ? -60_000L : 60_000L) * minutes;
    return isValid(millis) ? millis : INVALID;
  }

  /** The minutes in {@code h:m}, or -1. */
  private static int clock(byte[] bytes, int start, int end) {
    int hour = field(bytes, start, end);
    int colon = digitsEnd(bytes, start, end);
    int minute = has(bytes, colon, end, ':') ? field(bytes, colon + 1, end) : -1;
    return hour < 0 || hour > 23 || minute < 0 || minute > 59 ? -1 : hour * 60 + minute;
  }

  private static int clockEnd(byte[] bytes, int start, int end) {
    return digitsEnd(bytes, digitsEnd(bytes, start, end) + 1, end);
  }

  /** The number in one or two digits, or -1 if there are none or more. */
  private static int field(byte[] bytes, int start, int end) {
    int stop = digitsEnd(bytes, start, end);
    return stop == start || stop - start > 2 ? -1 : number(bytes, start, stop);
  }

  private static int number(byte[] bytes, int start, int end) {
    int number = 0;
    for (int at = start; at < end; at++) {
      number = number * 10 + bytes[at] - '0';
    }
    return number;
  }

  private static int digitsEnd(byte[] bytes, int start, int end) {
    int at = start;
    while (at < end && bytes[at] >= '0' && bytes[at] <= '9') {
      at++;
    }
    return at;
  }

  private static boolean has(byte[] bytes, int at, int end, char wanted) {
    return at < end && bytes[at] == wanted;
  }

  private static boolean isSpace(byte next) {
    return next == ' ' || next == '\t' || next == '\r' || next == '\n';
  }
}
