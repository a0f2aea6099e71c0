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

  /** The bytes that {@link #print(long, byte[], int)} may overwrite. */
  public static final int ROOM = 32;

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
    return new String(bytes, 0, print(tick, bytes, 0), ISO_8859_1);
  }

  /** Writes the string where there is {@link #ROOM}, and gives its end. */
  public int print(long tick, byte[] bytes, int start) {
    if (isDate()) {
      printDate(tick, bytes, start);
      return start + DATE_WIDTH;
    }
    // Each divisor is a constant, which the JIT turns into a multiplication.
    long seconds =
        switch (digits) {
          case 0 -> tick;
          case 3 -> Math.floorDiv(tick, 1000L);
          case 6 -> Math.floorDiv(tick, 1_000_000L);
          default -> Math.floorDiv(tick, 1_000_000_000L);
        };
    long day = Math.floorDiv(seconds, DAY_SECONDS);
    int second = (int) (seconds - day * DAY_SECONDS);
    printDate(day, bytes, start);
    bytes[start + DATE_WIDTH] = (byte) separator;
    SwarBytes.set(
        bytes,
        start + DATE_WIDTH + 1,
        pair(second / 3600)
            | ':' << 16
            | pair(second / 60 % 60) << 24
            | (long) ':' << 40
            | pair(second % 60) << 48);
    int end = start + SECONDS_WIDTH;
    if (digits > 0) {
      bytes[end] = '.';
      end += 1 + digits;
      int fraction = (int) (tick - seconds * ticksPerSecond());
      for (int at = end - 3; at >= start + FRACTION_START; at -= 3, fraction /= 1000) {
        int three = fraction % 1000;
        bytes[at] = (byte) ('0' + three / 100);
        bytes[at + 1] = (byte) ('0' + three / 10 % 10);
        bytes[at + 2] = (byte) ('0' + three % 10);
      }
    }
    if (ending == Ending.UTC) {
      bytes[end++] = 'Z';
    }
    while (ending == Ending.TRIMMED && end > start + FRACTION_START + 3 && bytes[end - 1] == '0') {
      end--;
    }
    return end;
  }

  private static void printDate(long day, byte[] bytes, int start) {
    int date = CivilCalendar.dateOfDay((int) day);
    int year = date >> 9;
    SwarBytes.set(
        bytes,
        start,
        pair(year / 100)
            | pair(year % 100) << 16
            | (long) '-' << 32
            | pair((date >> 5) & 15) << 40
            | (long) '-' << 56);
    SwarBytes.set(bytes, start + Long.BYTES, pair(date & 31));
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
