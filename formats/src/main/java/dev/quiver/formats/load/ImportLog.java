package dev.quiver.formats.load;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What one pass over the files has to tell the user. Safe for many threads. */
public final class ImportLog {
  private static final int MOST_NOTES = 20;
  private static final int MOST_SKIPPED_SHOWN = 10;

  private final Set<String> notes = new LinkedHashSet<>();
  private final NavigableMap<Long, String> firstSkipped = new TreeMap<>();
  private long skipped;

  public synchronized void note(String message) {
    if (notes.size() < MOST_NOTES) {
      notes.add(message);
    }
  }

  synchronized void skip(int chunk, String message) {
    keep(((long) chunk << Integer.SIZE) + skipped++, "skipped " + message);
  }

  /** Adds the log of one chunk, which no thread writes any more. */
  synchronized void add(ImportLog chunk) {
    chunk.notes.forEach(this::note);
    chunk.firstSkipped.forEach((order, message) -> keep(order + skipped, message));
    skipped += chunk.skipped;
  }

  private void keep(long order, String message) {
    firstSkipped.put(order, message);
    if (firstSkipped.size() > MOST_SKIPPED_SHOWN) {
      firstSkipped.pollLastEntry();
    }
  }

  /** The number of broken rows that were left out. */
  public synchronized long skipped() {
    return skipped;
  }

  /** The guesses that were made, and the first rows that were left out. */
  public synchronized List<String> messages() {
    return Stream.concat(notes.stream(), firstSkipped.values().stream()).toList();
  }

  /** The note for a collection that is read in place, where no result has the count. */
  public static String skippedRows(long count) {
    return "skipped " + count + (count == 1 ? " broken row" : " broken rows");
  }
}
