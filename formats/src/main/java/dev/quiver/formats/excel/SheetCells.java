package dev.quiver.formats.excel;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells the cells of a sheet as CSV. A formula gives the result that was saved with it. */
final class SheetCells {
  private static final DateTimeFormatter TIMESTAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT);
  private static final long MILLISECONDS_A_DAY = 86_400_000;

  /** The day after 9999-12-31. */
  private static final double DAYS_LIMIT = 2_958_466;

  /** Text that would be read as something else without quotes. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile(
          "(?i)[\",\r\n"
              + "]|^\\s*+(?:[-+]?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[-+]?\\d++)?|true|false)\\s*+$");

  /** The parts of a number format that are shown as they are, or name a colour or a locale. */
  private static final Pattern DECORATION =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|general");

  /** Excel stores dates as numbers of days, and only their format tells. */
  private enum Shown {
    NUMBER,
    DATE,
    TIME,
    TIMESTAMP
  }

  private final Map<Integer, Shown> formats = new HashMap<>();

  private final boolean decimalComma;

  /** Numbers are spelt with the decimal mark that the user named for those stored as text. */
  SheetCells(boolean decimalComma) {
    this.decimalComma = decimalComma;
  }

  String text(@Nullable Cell cell) {
    return switch (cell == null ? null : cell.getValue()) {
      case null -> "";
      case BigDecimal number -> number(requireNonNull(cell), number);
      case Boolean truth -> truth.toString();
      case Object other -> {
        String text = other.toString();
        yield NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
      }
    };
  }

  private String number(Cell cell, BigDecimal number) {
    double days = number.doubleValue();
    Shown shown =
        cell.getDataFormatId() == null || days < 0 || days >= DAYS_LIMIT
            ? Shown.NUMBER
            : formats.computeIfAbsent(
                cell.getDataFormatId(), id -> shown(id, cell.getDataFormatString()));
    if (shown == Shown.NUMBER) {
      String text = number.toString();
      return decimalComma && text.contains(".") ? '"' + text.replace('.', ',') + '"' : text;
    }
    long milliseconds = Math.round(days * MILLISECONDS_A_DAY);
    if (shown == Shown.TIME && milliseconds < MILLISECONDS_A_DAY) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(
          LocalTime.ofNanoOfDay(milliseconds * 1_000_000));
    }
    LocalDateTime time = cell.asDate();
    return shown == Shown.DATE && time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : TIMESTAMP.format(time);
  }

  /** The built-in formats go by number, as their text depends on the reader's country. */
  private static Shown shown(int id, @Nullable String format) {
    if ((id >= 14 && id <= 17) || (id >= 27 && id <= 31) || (id >= 50 && id <= 58)) {
      return Shown.DATE;
    }
    if ((id >= 18 && id <= 21) || id == 45 || id == 47) {
      return Shown.TIME;
    }
    if (id == 22) {
      return Shown.TIMESTAMP;
    }
    String lower = format == null ? "" : format.toLowerCase(Locale.ROOT);
    // A duration, such as [h]:mm, stays a number of days.
    if (lower.matches(".*\\[[hms]+].*")) {
      return Shown.NUMBER;
    }
    String letters = DECORATION.matcher(lower).replaceAll("");
    boolean time = letters.matches(".*[hs].*");
    if (letters.matches(".*([dy]|mmm).*")) {
      return time ? Shown.TIMESTAMP : Shown.DATE;
    }
    return time ? Shown.TIME : Shown.NUMBER;
  }
}
