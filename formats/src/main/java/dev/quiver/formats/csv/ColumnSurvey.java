package dev.quiver.formats.csv;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.ReadOptions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which columns of an import are text and which hold dates, from all their cells in all its
 * files.
 *
 * <p>A column is text if any cell is a {@link CellKind#CODE}, or if its words outnumber its numbers
 * and booleans. In any other column each cell has the type it looks like. A pass over the files
 * works with the last pass's decisions while it counts, so when a sample decided rightly, as it
 * mostly does, the files are read once.
 */
public final class ColumnSurvey {
  private final Map<String, Tally> tallies = new LinkedHashMap<>();
  private final Map<String, DateTally> dateTallies = new LinkedHashMap<>();
  private Set<String> textColumns = new HashSet<>();
  private Map<String, DateTally.Conversion> dateColumns = new HashMap<>();

  /** How often each kind of cell was seen in a column. */
  static final class Tally {
    private static final int KINDS = CellKind.values().length;

    final long[] counts = new long[KINDS];

    /** The first cell that may be either a fraction or thousands, with its place. */
    @Nullable String doubt;

    /** A word that would be a number if the user named the decimal mark. */
    @Nullable String markedNumber;

    /** A word that people would take for a number, such as $5. */
    @Nullable String amount;

    /** The first {@link CellKind#CODE}. */
    @Nullable String code;

    long count(CellKind kind) {
      return counts[kind.ordinal()];
    }

    long typed() {
      return Arrays.stream(CellKind.values())
          .filter(kind -> !kind.isText())
          .mapToLong(this::count)
          .sum();
    }

    /** The arguments say which marks count as decimal where the column itself does not show it. */
    private boolean isAmbiguous(boolean point, boolean comma) {
      return (!point
              && count(CellKind.POINT_OR_THOUSANDS) > 0
              && count(CellKind.POINT_DECIMAL) == 0)
          || (!comma
              && count(CellKind.COMMA_OR_THOUSANDS) > 0
              && count(CellKind.COMMA_DECIMAL) == 0);
    }

    private boolean isText() {
      return count(CellKind.CODE) > 0 || count(CellKind.WORD) > typed();
    }
  }

  /**
   * Whether a column's type is found from its cells, as neither the options nor its name say it.
   */
  public static boolean infers(String column, ReadOptions options) {
    return options.csv().convert()
        && !options.csv().dateFormats().containsKey(column)
        && !options.mapping().types().containsKey(column)
        && !options.mapping().isIdentifier(column)
        && !column.equals("_id")
        && !column.equals("_rev");
  }

  /** Takes over another survey's decisions for some columns. */
  void adopt(ColumnSurvey other, Predicate<String> columns) {
    Set<String> text;
    Map<String, DateTally.Conversion> dates;
    synchronized (other) {
      text = new HashSet<>(other.textColumns);
      dates = new HashMap<>(other.dateColumns);
    }
    text.removeIf(columns.negate());
    dates.keySet().removeIf(columns.negate());
    synchronized (this) {
      textColumns.removeIf(columns);
      textColumns.addAll(text);
      dateColumns.keySet().removeIf(columns);
      dateColumns.putAll(dates);
    }
  }

  synchronized boolean isText(String column) {
    return textColumns.contains(column);
  }

  synchronized void add(String column, Tally part) {
    Tally tally = tallies.computeIfAbsent(column, _ -> new Tally());
    Arrays.setAll(tally.counts, kind -> tally.counts[kind] + part.counts[kind]);
    tally.amount = tally.amount == null ? part.amount : tally.amount;
    tally.code = tally.code == null ? part.code : tally.code;
    tally.doubt = tally.doubt == null ? part.doubt : tally.doubt;
    tally.markedNumber = tally.markedNumber == null ? part.markedNumber : tally.markedNumber;
  }

  synchronized DateTally.@Nullable Conversion dateConversion(String column) {
    return dateColumns.get(column);
  }

  synchronized void add(String column, DateTally part) {
    DateTally earlier = dateTallies.putIfAbsent(column, part);
    if (earlier != null) {
      earlier.merge(part);
    }
  }

  /** Forgets the counts, and keeps the decisions. */
  public synchronized void startPass() {
    tallies.clear();
    dateTallies.clear();
  }

  /** Decides from this pass's counts, and says whether the pass gave each cell its right type. */
  public synchronized boolean finishPass() {
    boolean right = true;
    Set<String> decided = new HashSet<>();
    for (Map.Entry<String, Tally> column : tallies.entrySet()) {
      Tally tally = column.getValue();
      if (tally.isText()) {
        decided.add(column.getKey());
      }
      right &= tally.typed() == 0 || tally.isText() == textColumns.contains(column.getKey());
    }
    textColumns = decided;
    Map<String, DateTally.Conversion> conversions = new HashMap<>();
    dateTallies.forEach(
        (column, tally) -> conversions.compute(column, (_, _) -> tally.conversion()));
    right &= conversions.equals(dateColumns);
    dateColumns = conversions;
    return right;
  }

  /** Whether a column has numbers such as 1.234, and none that shows its decimal mark. */
  public synchronized boolean needsOtherColumns() {
    for (Tally tally : tallies.values()) {
      if (!tally.isText() && tally.isAmbiguous(false, false)) {
        return true;
      }
    }
    return false;
  }

  /** Whether any column of numbers has such a cell. */
  private synchronized boolean has(CellKind kind) {
    for (Tally tally : tallies.values()) {
      if (!tally.isText() && tally.count(kind) > 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * After a whole pass, refuses numbers that can be read in two ways and reports mixed columns.
   *
   * @param whole a survey of all columns, if this one {@link #needsOtherColumns}
   */
  public synchronized void review(ColumnSurvey whole, Consumer<String> notes) {
    boolean points = whole.has(CellKind.POINT_DECIMAL);
    boolean commas = whole.has(CellKind.COMMA_DECIMAL);
    dateTallies.forEach((name, tally) -> Optional.ofNullable(tally.note(name)).ifPresent(notes));
    tallies.forEach(
        (name, tally) -> {
          if (tally.markedNumber != null) {
            notes.accept(
                "column "
                    + name
                    + " holds text such as "
                    + tally.markedNumber
                    + "; to read it as a number, name the decimal mark with --decimal , or"
                    + " --decimal .");
          }
          if (tally.isText()) {
            if (tally.typed() > tally.count(CellKind.CODE) + tally.count(CellKind.WORD)) {
              notes.accept(
                  "column "
                      + name
                      + " is text, as a number would not keep the digits of "
                      + tally.code
                      + "; --datatype "
                      + name
                      + "=number makes numbers of it");
            }
            if (tally.amount != null) {
              notes.accept(
                  "column "
                      + name
                      + " is text, as cells such as "
                      + tally.amount
                      + " are not plain numbers; to compute with it, save it without their format");
            }
            return;
          }
          if (tally.isAmbiguous(points && !commas, !points)) {
            throw new AqlException(
                ErrorCode.CORRUPTED_CSV,
                tally.doubt
                    + " in column "
                    + name
                    + " may be a fraction or thousands; name the decimal mark with --decimal , or"
                    + " --decimal .");
          }
          long texts = tally.count(CellKind.WORD) + tally.count(CellKind.PLACEHOLDER);
          if (texts > 0 && tally.typed() > 0) {
            notes.accept(
                "column "
                    + name
                    + " is text in "
                    + texts
                    + " of "
                    + (texts + tally.typed())
                    + " cells; --null names a text that means null, and --datatype gives a column"
                    + " one type");
          }
        });
  }
}
