package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.text.DecimalDigits;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells what a cell holds, and leaves its value in a field. It belongs to one thread. */
final class CellParser {
  private static final int DIGITS_IN_A_LONG = 18;

  private static final int DIGITS_IN_A_PHONE_NUMBER = 7;
  private static final int LONGEST_NUMBER = 400;

  private static final long NA = pack("na");
  private static final long N_A = pack("n/a");
  private static final long EXCEL_N_A = pack("#n/a");
  private static final long NAN = pack("nan");
  private static final long NULL = pack("null");
  private static final long NONE = pack("none");
  private static final long TRUE = pack("true");
  private static final long FALSE = pack("false");
  private static final Pattern GROUPED_BY_POINTS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[. '\u00A0\u202F]\\d{3})+(,\\d+)?");
  private static final Pattern GROUPED_BY_COMMAS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(?:[, '\u00A0\u202F]\\d{3})+(\\.\\d+)?");

  /** The value of an integer, or 1 for true and 0 for false. */
  long integer;

  double decimal;

  private final byte[][] nulls;
  private final boolean points;
  private final boolean commas;
  private final boolean stated;
  private final char[] characters = new char[LONGEST_NUMBER];

  /** The first bytes of the cells that may be anything but a word. */
  private final boolean[] mayStartValue = new boolean[256];

  /** Whether a null marker starts as a number does, such as -999. */
  final boolean numbersMayBeNull;

  CellParser(CsvOptions options, byte separator) {
    Character mark = options.decimal();
    nulls = options.nulls().stream().map(text -> text.getBytes(UTF_8)).toArray(byte[][]::new);
    stated = mark != null;
    points = mark == null || mark == '.';
    commas = mark == null ? separator == ';' : mark == ',';

    for (char first : " +,-.0123456789?#tTfFnN".toCharArray()) {
      mayStartValue[first] = true;
    }
    boolean numeric = false;
    for (byte[] marker : nulls) {
      if (marker.length > 0) {
        mayStartValue[marker[0] & 0xFF] = true;
        numeric |=
            isDigit(marker[0]) || (marker[0] == '-' && marker.length > 1 && isDigit(marker[1]));
      }
    }
    numbersMayBeNull = numeric;
  }

  /**
   * Reads the cell, without the spaces around it. Its array must have {@link SwarBytes#PADDING}.
   */
  CellKind parse(byte[] bytes, int start, int end) {
    int length = end - start;
    if (length > 0 && !mayStartValue[bytes[start] & 0xFF]) {
      return CellKind.WORD;
    }
    CellKind plain = parsePlain(bytes, start, end);
    return plain == null ? parseAny(bytes, start, end) : plain;
  }

  /** As {@link #parse} for an empty cell and the usual spellings of numbers; otherwise null. */
  @Nullable CellKind parsePlain(byte[] bytes, int start, int end) {
    if (start == end) {
      return CellKind.NULL;
    }
    long word = SwarBytes.at(bytes, start);
    int length = end - start;
    if (numbersMayBeNull || !isShortInteger(word, length)) {
      return parseLonger(bytes, start, end);
    }
    integer = DecimalDigits.value(word, length);
    return CellKind.INTEGER;
  }

  /** Whether a cell that starts with this word is one to eight digits, with no zero before them. */
  static boolean isShortInteger(long word, int length) {
    // One branch, as short and long cells come in no order.
    int zeroPadded = ((((int) word & 0xFF) ^ '0') - 1) & (1 - length);
    return ((SwarBytes.first(SwarBytes.nonDigits(word)) ^ length)
            | ((zeroPadded | (length - 1)) >>> 31))
        == 0;
  }

  private @Nullable CellKind parseLonger(byte[] bytes, int start, int end) {
    boolean negative = bytes[start] == '-';
    int first = negative ? start + 1 : start;
    int point = DecimalDigits.digitsEnd(bytes, first);
    if (point == first
        || numbersMayBeNull
        || end - first > DecimalDigits.EXACT_DIGITS + 1
        || (bytes[first] == '0' && point > first + 1)) {
      return null;
    }
    if (point == end) {
      long digits = DecimalDigits.append(0, bytes, first, end);
      integer = negative ? -digits : digits;
      return CellKind.INTEGER;
    }
    if (bytes[point] != '.'
        || commas
        || point + 1 >= end
        || DecimalDigits.digitsEnd(bytes, point + 1) != end) {
      return null;
    }
    long digits =
        DecimalDigits.append(DecimalDigits.append(0, bytes, first, point), bytes, point + 1, end);
    decimal = DecimalDigits.scaled(negative ? -digits : digits, end - point - 1);
    return CellKind.POINT_DECIMAL;
  }

  private CellKind parseAny(byte[] bytes, int cellStart, int cellEnd) {
    int start = cellStart;
    int end = cellEnd;
    while (start < end && bytes[start] == ' ') {
      start++;
    }
    while (start < end && bytes[end - 1] == ' ') {
      end--;
    }
    if (start == end || isNullMarker(bytes, start, end)) {
      return CellKind.NULL;
    }
    byte first = bytes[start];
    return first >= '+' && first <= '9' ? number(bytes, start, end) : word(bytes, start, end);
  }

  private boolean isNullMarker(byte[] bytes, int start, int end) {
    for (byte[] marker : nulls) {
      if (marker.length > 0
          && marker[0] == bytes[start]
          && Arrays.equals(marker, 0, marker.length, bytes, start, end)) {
        return true;
      }
    }
    return false;
  }

  private CellKind word(byte[] bytes, int start, int end) {
    if (end - start > "false".length()) {
      return CellKind.WORD;
    }
    long word =
        (SwarBytes.at(bytes, start) | SwarBytes.pattern(' '))
            & ~(-1L << (Byte.SIZE * (end - start)));
    if (word == TRUE || word == FALSE) {
      integer = word == TRUE ? 1 : 0;
      return CellKind.BOOLEAN;
    }
    boolean placeholder =
        word == NA
            || word == N_A
            || word == EXCEL_N_A
            || word == NAN
            || word == NULL
            || word == NONE
            || word == '?'
            || word == '-'
            || word == '.';
    return placeholder ? CellKind.PLACEHOLDER : CellKind.WORD;
  }

  private CellKind number(byte[] bytes, int start, int end) {
    boolean negative = bytes[start] == '-';
    int digitsStart = negative || bytes[start] == '+' ? start + 1 : start;
    int at = digitsStart;
    long value = 0;
    for (; at < end && isDigit(bytes[at]); at++) {
      value = value * 10 + (bytes[at] - '0');
    }
    int digits = at - digitsStart;
    boolean zeroPadded = digits > 1 && bytes[digitsStart] == '0';
    if (at == end && digits > 0) {
      if (zeroPadded || (bytes[start] == '+' && digits >= DIGITS_IN_A_PHONE_NUMBER)) {
        return CellKind.CODE;
      }
      integer = negative ? -value : value;
      // Nineteen digits cannot wrap past 2^64, so the sign shows whether they fit.
      boolean fits =
          digits <= DIGITS_IN_A_LONG
              || (digits == DIGITS_IN_A_LONG + 1 && (integer < 0) == negative);
      return fits ? CellKind.INTEGER : CellKind.CODE;
    }
    boolean comma = commas && at < end && bytes[at] == ',';
    int fraction = 0;
    if (comma || (points && at < end && bytes[at] == '.')) {
      for (at++; at < end && isDigit(bytes[at]); at++, fraction++) {
        value = value * 10 + (bytes[at] - '0');
      }
      if (fraction == 0) {
        return word(bytes, start, end);
      }
    }
    if (digits + fraction == 0 || end - start > LONGEST_NUMBER) {
      return word(bytes, start, end);
    }
    if (at < end && !isExponent(bytes, at, end)) {
      return stated || commas
          ? grouped(new String(bytes, start, end - start, UTF_8))
          : CellKind.WORD;
    }
    if (at == end && digits + fraction <= DecimalDigits.EXACT_DIGITS) {
      decimal = DecimalDigits.scaled(negative ? -value : value, fraction);
    } else {
      decimal = parseDouble(bytes, start, end);
    }
    if (zeroPadded || !Double.isFinite(decimal)) {
      return CellKind.CODE;
    }
    if (points
        && commas
        && fraction == 3
        && at == end
        && digits >= 1
        && digits <= 3
        && bytes[digitsStart] != '0') {
      return comma ? CellKind.COMMA_OR_THOUSANDS : CellKind.POINT_OR_THOUSANDS;
    }
    return comma ? CellKind.COMMA_DECIMAL : CellKind.POINT_DECIMAL;
  }

  private double parseDouble(byte[] bytes, int start, int end) {
    for (int at = start; at < end; at++) {
      characters[at - start] = bytes[at] == ',' ? '.' : (char) bytes[at];
    }
    return NumberInput.parseDouble(characters, 0, end - start, true);
  }

  /**
   * A number with marks between its thousands. Unless the user named the mark, it needs a fraction.
   */
  private CellKind grouped(String text) {
    Matcher number = GROUPED_BY_POINTS.matcher(text);
    boolean comma = commas && number.matches();
    if (!comma && !(points && number.usePattern(GROUPED_BY_COMMAS).matches())) {
      return CellKind.WORD;
    }
    String fraction = number.group(1);
    String whole =
        text.substring(0, fraction == null ? text.length() : number.start(1))
            .replaceAll("[^-\\d]", "");
    if (fraction != null) {
      decimal = Double.parseDouble(whole + '.' + fraction.substring(1));
      return comma ? CellKind.COMMA_DECIMAL : CellKind.POINT_DECIMAL;
    }
    if (!stated || whole.length() > DIGITS_IN_A_LONG) {
      return CellKind.WORD;
    }
    integer = Long.parseLong(whole);
    return CellKind.INTEGER;
  }

  private static boolean isExponent(byte[] bytes, int start, int end) {
    int at = start + 1;
    if ((bytes[start] | ' ') != 'e' || at == end) {
      return false;
    }
    if ((bytes[at] == '-' || bytes[at] == '+') && at + 1 < end) {
      at++;
    }
    while (at < end && isDigit(bytes[at])) {
      at++;
    }
    return at == end;
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }

  private static long pack(String word) {
    return SwarBytes.at(Arrays.copyOf(word.getBytes(UTF_8), Long.BYTES), 0);
  }
}
