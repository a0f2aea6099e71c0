package dev.quiver.core.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How many columns, files, row groups and the like a scan has, and how many of them it read. */
public final class ScanCounters {
  private static final int READ = 0;
  private static final int PRESENT = 1;

  private final Map<String, long[]> counts = new LinkedHashMap<>();
  private final Map<List<String>, Boolean> columns = new HashMap<>();

  /** Counts a column once, however many files have it. */
  public synchronized void addColumn(List<String> path, boolean read) {
    columns.merge(path, read, Boolean::logicalOr);
  }

  /** Counts things that the scan may read. The unit is a plural. */
  public synchronized void addPresent(String unit, long count) {
    counts.computeIfAbsent(unit, _ -> new long[2])[PRESENT] += count;
  }

  public synchronized void addRead(String unit, long count) {
    counts.computeIfAbsent(unit, _ -> new long[2])[READ] += count;
  }

  /** A line for each unit, such as {@code row groups: 3 of 41 read, 38 skipped}. */
  public synchronized List<String> describe() {
    List<String> lines = new ArrayList<>();
    if (!columns.isEmpty()) {
      lines.add(line("columns", Collections.frequency(columns.values(), true), columns.size()));
    }
    counts.forEach((unit, count) -> lines.add(line(unit, count[READ], count[PRESENT])));
    return lines;
  }

  private static String line(String unit, long read, long present) {
    return unit + ": " + read + " of " + present + " read, " + (present - read) + " skipped";
  }
}
