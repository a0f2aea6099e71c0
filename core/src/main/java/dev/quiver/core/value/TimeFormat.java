package dev.quiver.core.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/**
 * One way to write dates or timestamps in ISO 8601, which numbers the strings that it prints by
 * <i>ticks</i> since 1970: days for a date, else the last place of the second's fraction. Each tick
 * from {@link #first} to {@link #last} has a string of its own, and a later tick's sorts later in
 * AQL. That is why only the years 0000 to 9999 have ticks.
 *
 * <pre>
 * 2013-07-15   2013-07-15 09:30:00   2013-07-15T09:30:00.250Z   2013-07-15T09:30:00.25001
 * </pre>
 *
 * @param separator what stands before the time of day, {@code T} or a space; 0 for a date alone
 * @param digits the width of the second's fraction: 0, 3, 6 or 9
 * @param ending what becomes of the text after that
 */
public record TimeFormat(char separator, int digits, Ending ending) {
  /** The ordinals are stored. */
  public enum Ending {
    PLAIN,
    /** A {@code Z} follows. */
    UTC,
    /** A longer fraction loses its last zeros, down to three digits. */
    TRIMMED
  }

  public static final TimeFormat DATE = new TimeFormat('\0', 0, Ending.PLAIN);

  /** The form in which AQL's functions give dates. */
  public static final TimeFormat AQL = new TimeFormat('T', 3, Ending.UTC);

  /** What {@link #parse} gives for a string that has no tick. */
  public static final long NOT_PRINTED = Long.MIN_VALUE;

  /** The bytes that printing one string may overwrite. */
  public static final int ROOM = 34;

  private static final int DATE_WIDTH = 10;
  private static final int SECONDS_WIDTH = 19;
  private static final int FRACTION_START = 20;
  private static final long DAY_SECONDS = 86_400;
  private static final long FIRST_DAY = -719_528;
  private static final long LAST_DAY = 2_932_896;

  /** A long counts nanoseconds for this many whole days to either side of 1970. */
  private static final long NANOSECOND_DAYS = 106_750;

  public TimeFormat {
    boolean valid =
        separator == 0
            ? digits == 0 && ending == Ending.PLAIN
            : (separator == 'T' || separator == ' ')
                && (digits == 0 || digits == 3 || digits == 6 || digits == 9)
                && (ending != Ending.TRIMMED || digits > 3);
    if (!valid) {
      throw new IllegalArgumentException("no such format of time");
    }
  }

  /** The only format that may print the string with the fewest digits; {@link #parse} decides. */
  public static @Nullable TimeFormat suggestedBy(byte[] bytes, int start, int end) {
    if (end - start < DATE_WIDTH || bytes[start + 4] != '-') {
      return null;
    }
    if (end - start == DATE_WIDTH) {
      return DATE;
    }
    char separator = (char) bytes[start + DATE_WIDTH];
    boolean utc = bytes[end - 1] == 'Z';
    int shown = end - start - (utc ? 1 : 0) - FRACTION_START;
    int digits = (shown + 2) / 3 * 3;
    boolean whole = shown == -1 || shown == digits;
    if ((separator != 'T' && separator != ' ')
        || (shown != -1 && (shown < 3 || shown > 9))
        || (utc && !whole)) {
      return null;
    }
    return new TimeFormat(
        separator, digits, utc ? Ending.UTC : whole ? Ending.PLAIN : Ending.TRIMMED);
  }

  /** The format as one small number, for files. */
  public int code() {
    return separator << 8 | digits << 4 | ending.ordinal();
  }

  public static TimeFormat ofCode(int code) {
    return new TimeFormat((char) (code >> 8), (code >> 4) & 15, Ending.values()[code & 15]);
  }

  public boolean isDate() {
    return separator == 0;
  }

  /** The length of the longest string. */
  public int width() {
    return isDate()
        ? DATE_WIDTH
        : (digits == 0 ? SECONDS_WIDTH : FRACTION_START + digits) + (ending == Ending.UTC ? 1 : 0);
  }

  public long ticksPerSecond() {
    return digits == 0 ? 1 : digits == 3 ? 1000 : digits == 6 ? 1_000_000 : 1_000_000_000;
  }

  public long ticksPerDay() {
    return isDate() ? 1 : DAY_SECONDS * ticksPerSecond();
  }

  public long first() {
    return (digits == 9 ? -NANOSECOND_DAYS : FIRST_DAY) * ticksPerDay();
  }

  public long last() {
    return ((digits == 9 ? NANOSECOND_DAYS : LAST_DAY) + 1) * ticksPerDay() - 1;
  }

  /** The tick's timestamp in milliseconds, rounded down. */
  public long millis(long tick) {
    return switch (digits) {
      case 0 -> tick * (isDate() ? CivilCalendar.MILLIS_PER_DAY : 1000);
      case 3 -> tick;
      case 6 -> Math.floorDiv(tick, 1000L);
      default -> Math.floorDiv(tick, 1_000_000L);
    };
  }

  /** The first tick whose string is not before the text, or one past the last. */
  public long firstFrom(String text) {
    long low = first();
    for (long high = last() + 1; low < high; ) {
      long middle = low + ((high - low) >>> 1);
      if (Collation.compare(print(middle), text) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public String print(long tick) {
    byte[] bytes = new byte[ROOM];
    int[] end = new int[1];
    print(new long[] {tick}, null, 1, bytes, new int[1], end);
    return new String(bytes, 0, end[0], ISO_8859_1);
  }

  /**
   * Writes each tick's string, and an empty one for each row without a bit in the validity bitmap.
   * The bytes hold {@link #width} for each row, and {@link #ROOM} for the last.
   */
  public void print(
      long[] ticks, long @Nullable [] validity, int size, byte[] bytes, int[] starts, int[] ends) {
    int width = width();
    long perSecond = ticksPerSecond();
    long knownDay = NOT_PRINTED;
    long yearAndMonth = 0;
    long dayOfMonth = 0;
    for (int row = 0, start = 0; row < size; row++, start += width) {
      long seconds = isDate() ? ticks[row] * DAY_SECONDS : seconds(ticks[row]);
      long day = Math.floorDiv(seconds, DAY_SECONDS);
      // Neighbouring rows mostly share their day.
      if (day != knownDay) {
        knownDay = day;
        int date = CivilCalendar.dateOfDay((int) day);
        int year = date >> 9;
        yearAndMonth =
            pair(year / 100)
                | pair(year % 100) << 16
                | (long) '-' << 32
                | pair((date >> 5) & 15) << 40
                | (long) '-' << 56;
        dayOfMonth = pair(date & 31) | separator << 16;
      }
      SwarBytes.set(bytes, start, yearAndMonth);
      SwarBytes.set(bytes, start + Long.BYTES, dayOfMonth);
      if (!isDate()) {
        printTime(
            (int) (seconds - day * DAY_SECONDS),
            (int) (ticks[row] - seconds * perSecond),
            bytes,
            start);
      }
      starts[row] = start;
      ends[row] = start + width;
    }
    for (int row = 0; ending == Ending.TRIMMED && row < size; row++) {
      while (ends[row] > starts[row] + FRACTION_START + 3 && bytes[ends[row] - 1] == '0') {
        ends[row]--;
      }
    }
    for (int row = 0; validity != null && row < size; row++) {
      ends[row] = (validity[row >>> 6] >>> row & 1) == 0 ? starts[row] : ends[row];
    }
  }

  /** Each divisor is a constant, which the JIT turns into a multiplication. */
  private long seconds(long tick) {
    return switch (digits) {
      case 0 -> tick;
      case 3 -> Math.floorDiv(tick, 1000L);
      case 6 -> Math.floorDiv(tick, 1_000_000L);
      default -> Math.floorDiv(tick, 1_000_000_000L);
    };
  }

  /** Always ends in a {@code Z}, which lies past the string if the format has none. */
  private void printTime(int second, int fraction, byte[] bytes, int start) {
    int minute = second / 60;
    int hour = minute / 60;
    SwarBytes.set(
        bytes,
        start + DATE_WIDTH + 1,
        pair(hour)
            | ':' << 16
            | pair(minute - 60 * hour) << 24
            | (long) ':' << 40
            | pair(second - 60 * minute) << 48);
    long zone = 'Z';
    int at = start + SECONDS_WIDTH;
    switch (digits) {
      case 0 -> bytes[at] = 'Z';
      case 3 -> SwarBytes.set(bytes, at, '.' | triple(fraction) << 8 | zone << 32);
      case 6 ->
          SwarBytes.set(
              bytes,
              at,
              '.' | triple(fraction / 1000) << 8 | triple(fraction % 1000) << 32 | zone << 56);
      default -> {
        SwarBytes.set(
            bytes,
            at,
            '.' | triple(fraction / 1_000_000) << 8 | triple(fraction / 1000 % 1000) << 32);
        SwarBytes.set(bytes, at + 7, triple(fraction % 1000) | zone << 24);
      }
    }
  }

  private static long triple(int number) {
    int hundreds = (number * 41) >> 12;
    return ('0' + hundreds) | pair(number - 100 * hundreds) << 8;
  }

  /** The two characters of a number below 100, the first in the lower byte. */
  private static long pair(int number) {
    int tens = (number * 103) >> 10;
    return 0x3030L + tens + ((number - 10L * tens) << 8);
  }

  public long parse(String text) {
    byte[] bytes = text.length() > ROOM ? new byte[0] : text.getBytes(ISO_8859_1);
    return parse(bytes, 0, bytes.length);
  }

  /** The tick that prints as exactly these bytes, or {@link #NOT_PRINTED}. */
  public long parse(byte[] bytes, int start, int end) {
    int length = end - start;
    boolean fits =
        ending == Ending.TRIMMED
            ? length == FRACTION_START + 3
                || (length > FRACTION_START + 3 && length <= width() && bytes[end - 1] != '0')
            : length == width() && (ending == Ending.PLAIN || bytes[end - 1] == 'Z');
    long day = fits ? parseDate(bytes, start) : NOT_PRINTED;
    if (isDate() || day == NOT_PRINTED) {
      return day;
    }
    int hour = number(bytes, start + 11, 2);
    int minute = number(bytes, start + 14, 2);
    int second = number(bytes, start + 17, 2);
    int shown = Math.clamp(length - FRACTION_START, 0, digits);
    long fraction = number(bytes, start + FRACTION_START, shown);
    if ((hour | minute | second | fraction | (23 - hour) | (59 - minute) | (59 - second)) < 0
        || bytes[start + DATE_WIDTH] != separator
        || bytes[start + 13] != ':'
        || bytes[start + 16] != ':'
        || (digits > 0 && bytes[start + SECONDS_WIDTH] != '.')
        || (digits == 9 && Math.abs(day) > NANOSECOND_DAYS)) {
      return NOT_PRINTED;
    }
    for (; shown < digits; shown++) {
      fraction *= 10;
    }
    return (day * DAY_SECONDS + hour * 3600L + minute * 60L + second) * ticksPerSecond() + fraction;
  }

  private static long parseDate(byte[] bytes, int start) {
    int year = number(bytes, start, 4);
    int month = number(bytes, start + 5, 2);
    int day = number(bytes, start + 8, 2);
    if ((year | (month - 1) | (12 - month) | (day - 1)) < 0
        || bytes[start + 4] != '-'
        || bytes[start + 7] != '-') {
      return NOT_PRINTED;
    }
    long millis = CivilCalendar.timestamp(year, month, day);
    return day > 28 && CivilCalendar.day(millis) != day
        ? NOT_PRINTED
        : millis / CivilCalendar.MILLIS_PER_DAY;
  }

  /** Negative unless all are digits. */
  private static int number(byte[] bytes, int start, int length) {
    int number = 0;
    int signs = 0;
    for (int at = start; at < start + length; at++) {
      int digit = bytes[at] - '0';
      signs |= digit | (9 - digit);
      number = 10 * number + digit;
    }
    return signs < 0 ? -1 : number;
  }
}
