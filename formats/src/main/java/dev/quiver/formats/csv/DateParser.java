package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.DocumentWriter;
import dev.quiver.formats.input.DatePattern;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import java.util.List;

/**
 * Reads a cell by a {@link DatePattern}, and writes it as ISO 8601. A time of day and a zone may
 * follow what the pattern covers. It belongs to one thread.
 *
 * <p>This is not {@code DateTimeFormatter}, which needs a string and builds a map for each cell.
 */
final class DateParser {
  private static final List<String> MONTHS =
      Arrays.stream(Month.values()).map(Month::name).toList();
  private static final int NANO_DIGITS = 9;

  /** As in POSIX, two-digit years are those from 1969 to 2068. */
  private static final int FIRST_SHORT_YEAR = 69;

  /** How a cell names its time zone. */
  enum Zone {
    NONE,
    Z,
    /** {@code +02:00}, as ISO 8601 has it. */
    ISO_OFFSET,
    /** {@code +02}, {@code +0200} or {@code UTC}, or any zone after a space. */
    OTHER
  }

  int month;
  int day;
  int fractionDigits;
  Zone zone = Zone.NONE;

  private final byte[] text = "0000-00-00T00:00:00.000000000Z".getBytes(UTF_8);
  private byte[] bytes = {};
  private int at;
  private int end;
  private int year;

  /** Negative for a date without a time. */
  private int hour;

  private int minute;
  private int second;
  private int nanos;
  private int offsetMinutes;

  /** Whether the cell, without the spaces around it, is a real date in this spelling. */
  boolean parse(DatePattern pattern, byte[] cell, int cellStart, int cellEnd) {
    bytes = cell;
    at = cellStart;
    end = cellEnd;
    while (at < end && bytes[end - 1] == ' ') {
      end--;
    }
    skipSpaces();
    hour = -1;
    minute = 0;
    second = 0;
    nanos = 0;
    fractionDigits = 0;
    offsetMinutes = 0;
    zone = Zone.NONE;
    List<DatePattern.Part> parts = pattern.parts();
    for (int index = 0; index < parts.size(); index++) {
      if (!read(parts.get(index))) {
        return false;
      }
    }
    return (at == end || hour >= 0 || readTime())
        && (at == end || (readZone() && at == end))
        && isReal();
  }

  /**
   * Writes the last cell that was parsed. A time with a zone is given in UTC, so that text sorts.
   */
  void write(int digitsOfFraction, DocumentWriter writer) {
    if (offsetMinutes != 0) {
      LocalDateTime utc =
          LocalDateTime.of(year, month, day, hour, minute).minusMinutes(offsetMinutes);
      put(utc.getYear(), utc.getMonthValue(), utc.getDayOfMonth(), utc.getHour(), utc.getMinute());
    } else {
      put(year, month, day, Math.max(0, hour), minute);
    }
    int length = "0000-00-00".length();
    if (hour >= 0) {
      put(second, 17, 2);
      put(nanos, 20, NANO_DIGITS);
      length = 20 + digitsOfFraction;
      if (zone != Zone.NONE) {
        text[length++] = 'Z';
      }
    }
    writer.writeString(text, 0, length);
  }

  private void put(int years, int months, int days, int hours, int minutes) {
    put(years, 0, 4);
    put(months, 5, 2);
    put(days, 8, 2);
    put(hours, 11, 2);
    put(minutes, 14, 2);
  }

  private void put(int number, int start, int digits) {
    for (int index = start + digits - 1, rest = number; index >= start; index--, rest /= 10) {
      text[index] = (byte) ('0' + rest % 10);
    }
  }

  /** Years far from ours are more likely part numbers, but for the usual "never". */
  private boolean isReal() {
    return ((year >= 1000 && year < 3000) || (year == 9999 && offsetMinutes >= 0))
        && month >= 1
        && month <= 12
        && day >= 1
        && day <= Month.of(month).length(Year.isLeap(year))
        && hour < 24
        && minute < 60
        && second < 60
        && (hour >= 0 || zone == Zone.NONE);
  }

  private boolean read(DatePattern.Part part) {
    switch (part.field()) {
      case YEAR -> year = number(4, 4);
      case SHORT_YEAR -> {
        int digits = number(2, 2);
        year = digits + (digits < FIRST_SHORT_YEAR ? 2000 : 1900);
      }
      case MONTH -> month = number(1, 2);
      case MONTH_NAME -> month = monthName();
      case DAY -> day = number(1, 2);
      case HOUR -> hour = number(1, 2);
      case MINUTE -> minute = number(2, 2);
      case SECOND -> second = number(2, 2);
      case FRACTION -> readFraction();
      case HALF_DAY -> {
        return readHalfDay();
      }
      case ZONE -> {
        return readZone();
      }
      case LITERAL -> {
        return take(part.literal());
      }
    }
    return at <= end;
  }

  private boolean readTime() {
    take(',');
    if (!take('T') && !skipSpaces()) {
      return false;
    }
    hour = number(1, 2);
    if (!take(':')) {
      return false;
    }
    minute = number(2, 2);
    if (take(':')) {
      second = number(2, 2);
      if (take('.') || take(',')) {
        readFraction();
      }
    }
    int afterDigits = at;
    skipSpaces();
    if (!readHalfDay()) {
      at = afterDigits;
    }
    return at <= end;
  }

  private void readFraction() {
    int start = at;
    nanos = number(1, NANO_DIGITS);
    fractionDigits = at - start;
    for (int digit = fractionDigits; digit < NANO_DIGITS; digit++) {
      nanos *= 10;
    }
  }

  private boolean readHalfDay() {
    boolean afternoon = take("PM");
    if (hour < 1 || hour > 12 || !(afternoon || take("AM"))) {
      return false;
    }
    hour = hour % 12 + (afternoon ? 12 : 0);
    return true;
  }

  private boolean readZone() {
    boolean spaced = skipSpaces();
    if (take('Z')) {
      zone = spaced ? Zone.OTHER : Zone.Z;
      return true;
    }
    zone = Zone.OTHER;
    if (take("UTC") || take("GMT")) {
      return true;
    }
    boolean behind = take('-');
    if (!behind && !take('+')) {
      return false;
    }
    int hours = number(2, 2);
    boolean colon = take(':');
    int minutes = colon || at < end ? number(2, 2) : 0;
    offsetMinutes = (behind ? -1 : 1) * (60 * hours + minutes);
    zone = colon && !spaced ? Zone.ISO_OFFSET : Zone.OTHER;
    return at <= end && hours <= 18 && minutes < 60;
  }

  /** The month of an English name or its first three letters, or 0. */
  private int monthName() {
    for (int index = 0; index < MONTHS.size(); index++) {
      String name = MONTHS.get(index);
      if (take(name, name.length()) || take(name, 3)) {
        return index + 1;
      }
    }
    return 0;
  }

  /** With too few digits, it moves past the end, where nothing more matches. */
  private int number(int fewest, int most) {
    int start = at;
    int number = 0;
    while (at < end && at - start < most && bytes[at] >= '0' && bytes[at] <= '9') {
      number = 10 * number + bytes[at++] - '0';
    }
    if (at - start < fewest) {
      at = end + 1;
    }
    return number;
  }

  private boolean take(int character) {
    boolean found = at < end && bytes[at] == character;
    at += found ? 1 : 0;
    return found;
  }

  private boolean take(String capitals) {
    return take(capitals, capitals.length());
  }

  private boolean take(String capitals, int length) {
    for (int index = 0; index < length; index++) {
      if (at + index >= end || (bytes[at + index] & ~' ') != capitals.charAt(index)) {
        return false;
      }
    }
    at += length;
    return true;
  }

  private boolean skipSpaces() {
    int start = at;
    while (at < end && bytes[at] == ' ') {
      at++;
    }
    return at > start;
  }
}
