package dev.quiver.formats.csv;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The distinct names of a file's columns.
 *
 * @param unnamed the names made up for columns that have none, whose empty cells are left out
 * @param required how many cells a row needs, which leaves out unnamed columns at the end
 */
record CsvHeader(List<String> names, Set<String> unnamed, int required) {
  private static final Pattern OUTER_SPACE =
      Pattern.compile("^[\\s\\h\uFEFF\u200B]++|(?<![\\s\\h\u200B])[\\s\\h\u200B]++$");

  static CsvHeader of(
      List<String> cells, String place, Set<String> sources, Consumer<String> notes) {
    List<String> written =
        cells.stream().map(cell -> OUTER_SPACE.matcher(cell).replaceAll("")).toList();
    Set<String> taken = new HashSet<>(written);
    Map<String, Integer> uses = new HashMap<>();
    List<String> names = new ArrayList<>();
    Set<String> unnamed = new HashSet<>();
    int required = 0;
    for (String cell : written) {
      String name = cell;
      if (cell.isEmpty() || uses.merge(cell, 1, Integer::sum) > 1) {
        name = cell.isEmpty() ? "column" + (names.size() + 1) : cell + "_" + uses.get(cell);
        while (!taken.add(name)) {
          name += "_";
        }
        if (cell.isEmpty()) {
          unnamed.add(name);
        } else {
          notes.accept(place + ": another column is named " + cell + ", so this one is " + name);
        }
      }
      names.add(name.intern());
      required = cell.isEmpty() ? required : names.size();
    }
    if (required > 1 && written.subList(1, required).contains("")) {
      notes.accept(
          place
              + ": some columns have no name; if the header is a later line, --skip-lines says how"
              + " many stand above it");
    }
    for (String source : sources) {
      if (!taken.contains(source)) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            place
                + ": there is no column "
                + source
                + "; the columns are "
                + String.join(", ", names));
      }
    }
    return new CsvHeader(names, unnamed, required);
  }
}
