package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quiver.formats.input.DatePattern;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The spellings of dates that fit every cell seen so far in one column.
 *
 * <p>{@code 03/04/2026} leaves {@code DD/MM/YYYY} and {@code MM/DD/YYYY}. A later {@code
 * 25/12/2025} leaves only the first, which settles the column. A cell that is no date leaves none,
 * and the column is not looked at again, so ordinary text costs one cell a chunk. So do dates that
 * are ISO 8601 already.
 */
final class DateTally {
  /** Patterns go by number: 0 is the one that the user stated, and these count from 1. */
  private static final List<DatePattern> PATTERNS =
      Stream.of(
              "YYYY-MM-DD",
              "DD/MM/YYYY",
              "MM/DD/YYYY",
              "DD.MM.YYYY",
              "MM.DD.YYYY",
              "DD-MM-YYYY",
              "MM-DD-YYYY",
              "YYYY/MM/DD",
              "YYYY.MM.DD",
              "DD-MMM-YYYY",
              "DD MMM YYYY",
              "MMM DD, YYYY",
              "DD/MM/YY",
              "MM/DD/YY",
              "DD-MMM-YY")
          .map(DatePattern::of)
          .toList();

  private static final int ISO = 1;

  /** From here on years have two digits, which no cell can tell from a day. */
  private static final int FIRST_SHORT_YEAR = 13;

  private final @Nullable DatePattern stated;

  /** A bit for each pattern that still fits. */
  private int fitting;

  private boolean dayDiffersFromMonth;
  private int fractionDigits;

  /** The first date that is not ISO 8601, and the first cell that fits no spelling left. */
  private @Nullable String example;

  private @Nullable String misfit;

  /** How the dates of a column are rewritten. All have one length, so that they sort by time. */
  record Conversion(DatePattern pattern, int fractionDigits) {}

  /** With {@code only}, no other spelling than the stated one is tried. */
  DateTally(@Nullable DatePattern stated, boolean only) {
    this.stated = stated;
    this.fitting = only ? 1 : (2 << PATTERNS.size()) - (stated == null ? 2 : 1);
  }

  /** Whether a column that holds only this text would be taken for dates that are not ISO 8601. */
  static boolean isDate(DateParser parser, byte[] bytes, int end) {
    // Every spelling has a digit in its first eleven bytes, which rules out most text at once.
    int digit = 0;
    while (digit < Math.min(end, 11) && (bytes[digit] < '0' || bytes[digit] > '9')) {
      digit++;
    }
    if (end < "1/1/26".length() || digit == Math.min(end, 11)) {
      return false;
    }
    DateTally tally = new DateTally(null, false);
    return tally.add(parser, bytes, 0, end) && tally.example != null;
  }

  /** Takes a cell into account, and says whether any spelling is left. */
  boolean add(DateParser parser, byte[] bytes, int start, int end) {
    for (int rest = fitting; rest != 0; rest &= rest - 1) {
      int index = Integer.numberOfTrailingZeros(rest);
      if (!parser.parse(pattern(index), bytes, start, end)
          || (index == ISO
              && (parser.zone == DateParser.Zone.NONE || parser.zone == DateParser.Zone.Z))) {
        fitting &= ~(1 << index);
        continue;
      }
      dayDiffersFromMonth |= parser.day != parser.month;
      fractionDigits = Math.max(fractionDigits, parser.fractionDigits);
      if (example == null && (index != ISO || parser.zone == DateParser.Zone.OTHER)) {
        example = new String(bytes, start, end - start, UTF_8).strip();
      }
    }
    if (fitting == 0 && example != null) {
      misfit = new String(bytes, start, Math.min(end - start, 40), UTF_8);
    }
    return fitting != 0;
  }

  /** The column holds something else than dates, such as a number. */
  void ruleOut() {
    fitting = 0;
  }

  void merge(DateTally part) {
    fitting &= part.fitting;
    dayDiffersFromMonth |= part.dayDiffersFromMonth;
    fractionDigits = Math.max(fractionDigits, part.fractionDigits);
    example = example == null ? part.example : example;
    misfit = misfit == null ? part.misfit : misfit;
  }

  /** The conversion that the cells settle, if any. */
  @Nullable Conversion conversion() {
    int first = Integer.numberOfTrailingZeros(fitting);
    boolean settled =
        first == 0
            || (first < FIRST_SHORT_YEAR
                && (Integer.bitCount(fitting) == 1 || !dayDiffersFromMonth));
    return example != null && settled
        ? new Conversion(pattern(first), Math.max(3, 3 * Math.ceilDiv(fractionDigits, 3)))
        : null;
  }

  /** What the user should know of the column, if anything. */
  @Nullable String note(String column) {
    if (example == null) {
      return null;
    }
    String dates = "column " + column + " holds dates such as " + example;
    if (fitting == 0) {
      return dates
          + ", but stays text, as "
          + (misfit == null ? "other cells are" : misfit + " is")
          + " no date in that spelling; --null names a text that means null";
    }
    int first = Integer.numberOfTrailingZeros(fitting);
    if (conversion() == null) {
      return dates
          + ", but stays text, as "
          + (first < FIRST_SHORT_YEAR ? "day and month could swap" : "the year has two digits")
          + "; name the spelling, as in --date-format "
          + pattern(first).text();
    }
    return first == 0
        ? null
        : dates
            + ", which were read as "
            + pattern(first).text()
            + " and are now ISO 8601; --datatype "
            + column
            + "=string keeps the text";
  }

  private DatePattern pattern(int index) {
    return index == 0 ? requireNonNull(stated) : PATTERNS.get(index - 1);
  }
}
