package dev.quiver.cli.terminal;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Draws rows as a table: a column for each attribute of objects, or else the one column "value".
 */
final class TextTable {
  /** Columns that would get less than this are left out instead. */
  private static final int NARROWEST_CUT = 8;

  /** A column's border and the spaces around its text. */
  private static final int FRAME = 3;

  private final List<String> names;
  private final List<Value> rows;
  private final boolean objects;

  public TextTable(List<Value> rows) {
    this.rows = rows;
    Set<String> attributes = new LinkedHashSet<>();
    rows.forEach(
        row ->
            attributes.addAll(
                row instanceof ObjectValue object ? object.shape().names() : List.of()));
    objects = !attributes.isEmpty() && rows.stream().allMatch(ObjectValue.class::isInstance);
    names = objects ? List.copyOf(attributes) : List.of("value");
  }

  /**
   * Draws the table in at most this many terminal columns, with a last line that counts the rows.
   *
   * @param total the number of rows, shown or not
   */
  String draw(int columns, long total) {
    String footer =
        Console.count(total, "row") + (rows.size() < total ? ", " + rows.size() + " shown" : "");
    if (rows.isEmpty()) {
      return footer;
    }
    int[] widths = fit(names.stream().mapToInt(this::naturalWidth).toArray(), columns);
    StringBuilder text = new StringBuilder(rule("┌", "┬", "┐", widths));
    for (int column = 0; column < widths.length; column++) {
      text.append("│ ")
          .append(
              TerminalCells.fit(TerminalCells.printable(names.get(column)), widths[column], false))
          .append(' ');
    }
    text.append("│\n").append(rule("├", "┼", "┤", widths));
    for (Value row : rows) {
      for (int column = 0; column < widths.length; column++) {
        Value value = value(row, names.get(column));
        text.append("│ ")
            .append(TerminalCells.fit(text(value), widths[column], value instanceof NumberValue))
            .append(' ');
      }
      text.append("│\n");
    }
    text.append(rule("└", "┴", "┘", widths)).append(footer);
    return text
        + (widths.length < names.size()
            ? "; " + widths.length + " of " + names.size() + " columns fit"
            : "");
  }

  /** Keeps the columns that there is room for, then narrows the widest until all fit. */
  private static int[] fit(int[] natural, int columns) {
    int count = 0;
    for (long used = 1; count < natural.length; count++) {
      used += Math.min(natural[count], NARROWEST_CUT) + FRAME;
      if (used > columns && count > 0) {
        break;
      }
    }
    int[] widths = Arrays.copyOf(natural, count);
    long room = columns - 1L - (long) FRAME * count;
    int[] sorted = Arrays.stream(widths).sorted().toArray();
    for (int index = 0; index < count; room -= sorted[index++]) {
      int share = Math.clamp(room / (count - index), 1, Integer.MAX_VALUE);
      if (sorted[index] > share) {
        return Arrays.stream(widths).map(width -> Math.min(width, share)).toArray();
      }
    }
    return widths;
  }

  private int naturalWidth(String name) {
    int widest =
        rows.stream().mapToInt(row -> TerminalCells.width(text(value(row, name)))).max().orElse(0);
    return Math.max(1, Math.max(widest, TerminalCells.width(TerminalCells.printable(name))));
  }

  /** Absent for a missing attribute, which shows as an empty cell. */
  private @Nullable Value value(Value row, String name) {
    return !objects ? row : ((ObjectValue) row).has(name) ? row.attribute(name) : null;
  }

  private static String text(@Nullable Value value) {
    return value == null
        ? ""
        : TerminalCells.printable(
            value instanceof StringValue(String text) ? text : value.toString());
  }

  private static String rule(String left, String middle, String right, int[] widths) {
    return Arrays.stream(widths)
        .mapToObj(width -> "─".repeat(width + 2))
        .collect(Collectors.joining(middle, left, right + '\n'));
  }
}
