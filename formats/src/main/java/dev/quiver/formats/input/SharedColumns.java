package dev.quiver.formats.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What all files of one table or import must agree on, for each column. Safe for many threads. */
public final class SharedColumns {

  private final Supplier<Stream<ColumnarFile>> files;
  private final Map<List<String>, DictionaryUnifier> dictionaries = new ConcurrentHashMap<>();
  private final Map<List<String>, Integer> digits = new HashMap<>();

  public SharedColumns(Supplier<Stream<ColumnarFile>> files) {
    this.files = files;
  }

  public DictionaryUnifier dictionaries(List<String> path) {
    return dictionaries.computeIfAbsent(path, _ -> new DictionaryUnifier());
  }

  /** The most that any file needs. The first call for a path reads that column of each. */
  public synchronized int timestampDigits(List<String> path, Runnable checkCancelled) {
    Integer known = digits.get(path);
    if (known == null) {
      known =
          files.get().mapToInt(file -> file.timestampDigits(path, checkCancelled)).max().orElse(3);
      digits.put(path, known);
    }
    return known;
  }
}
