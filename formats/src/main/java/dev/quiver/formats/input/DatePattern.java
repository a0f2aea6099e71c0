package dev.quiver.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A spelling of dates, such as {@code DD/MM/YYYY} or {@code %d/%m/%Y}.
 *
 * @param text the pattern as it was given
 */
public record DatePattern(String text, List<Part> parts) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?i:%?(yyyy|yy|month|mon|mmmm?|mm|mi|ii|dd|hh24|hh|sss+|ss|ff+))|%-?(\\p{Alpha})|(X+|AM|[^'])|'");

  /** What a part of the pattern stands for. */
  public enum Field {
    YEAR,
    SHORT_YEAR,
    MONTH,
    MONTH_NAME,
    DAY,
    HOUR,
    MINUTE,
    SECOND,
    FRACTION,
    HALF_DAY,
    ZONE,
    LITERAL
  }

  /** A field, or one byte of the text between fields. */
  public record Part(Field field, byte literal) {}

  /** Fails with an {@link IllegalArgumentException} that says what a pattern looks like. */
  public static DatePattern of(String text) {
    List<Part> parts = new ArrayList<>();
    List<Field> fields = new ArrayList<>();
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      if (token.group().equals("'")) {
        continue;
      }
      Field field =
          token.group(2) != null ? directive(token.group(2), text) : letters(token.group(), text);
      // Spreadsheets write both months and minutes as mm.
      if (field == Field.MONTH && !fields.isEmpty() && fields.getLast() == Field.HOUR) {
        field = Field.MINUTE;
      }
      if (field == Field.LITERAL) {
        for (byte unit : token.group().getBytes(UTF_8)) {
          parts.add(new Part(field, unit));
        }
      } else {
        fields.add(field);
        parts.add(new Part(field, (byte) 0));
      }
    }
    if (!fields.contains(Field.DAY)
        || !(fields.contains(Field.MONTH) || fields.contains(Field.MONTH_NAME))
        || !(fields.contains(Field.YEAR) || fields.contains(Field.SHORT_YEAR))) {
      throw invalid(text);
    }
    return new DatePattern(text, List.copyOf(parts));
  }

  private static Field directive(String letter, String text) {
    return switch (letter) {
      case "Y" -> Field.YEAR;
      case "y" -> Field.SHORT_YEAR;
      case "m" -> Field.MONTH;
      case "b", "B" -> Field.MONTH_NAME;
      case "d", "e" -> Field.DAY;
      case "H", "I" -> Field.HOUR;
      case "M" -> Field.MINUTE;
      case "S" -> Field.SECOND;
      case "f" -> Field.FRACTION;
      case "p" -> Field.HALF_DAY;
      case "z", "Z" -> Field.ZONE;
      default -> throw invalid(text);
    };
  }

  private static Field letters(String token, String text) {
    String name = token.replace("%", "").toLowerCase(Locale.ROOT);
    return switch (name) {
      case "yyyy" -> Field.YEAR;
      case "yy" -> Field.SHORT_YEAR;
      case "m", "mm" -> Field.MONTH;
      case "mmm", "mmmm", "mon", "month" -> Field.MONTH_NAME;
      case "d", "dd" -> Field.DAY;
      case "h", "hh", "hh24" -> Field.HOUR;
      case "mi", "ii" -> Field.MINUTE;
      case "ss" -> Field.SECOND;
      case "a", "am" -> Field.HALF_DAY;
      case "z", "x", "xx", "xxx" -> Field.ZONE;
      default -> {
        if (name.matches("sss+|ff+")) {
          yield Field.FRACTION;
        }
        if (name.matches("[a-su-z]*")) {
          throw invalid(text);
        }
        yield Field.LITERAL;
      }
    };
  }

  private static IllegalArgumentException invalid(String text) {
    return new IllegalArgumentException(
        "'"
            + text
            + "' is not a date format; give a day, a month and a year, as in DD/MM/YYYY, D-MMM-YY"
            + " or %d.%m.%Y");
  }
}
