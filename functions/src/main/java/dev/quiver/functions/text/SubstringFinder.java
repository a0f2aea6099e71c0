package dev.quiver.functions.text;

import dev.quiver.core.error.CancellationScope;
import org.jspecify.annotations.Nullable;

/** Finds one string in others in linear time, which {@link String#indexOf} does not promise. */
final class SubstringFinder {
  /** Up to this length the JDK's vectorized search wins, and its worst case is mild. */
  private static final int SHORT = 64;

  private final String needle;

  /**
   * For each prefix of a long needle, the length of its longest border (Knuth, Morris and Pratt).
   */
  private final int @Nullable [] borders;

  SubstringFinder(String needle) {
    this.needle = needle;
    int[] table = needle.length() > SHORT ? new int[needle.length()] : null;
    for (int index = 1; table != null && index < table.length; index++) {
      table[index] = advance(table, table[index - 1], needle.charAt(index));
    }
    borders = table;
  }

  /** The offset of the first match at or after {@code from}, or -1. */
  int find(String text, int from) {
    int found = search(text, from);
    CancellationScope.poll(1L + Math.max(0, (found < 0 ? text.length() : found) - from));
    return found;
  }

  private int search(String text, int from) {
    if (borders == null) {
      return from > text.length() ? -1 : text.indexOf(needle, from);
    }
    int matched = 0;
    for (int index = from; index < text.length(); index++) {
      matched = advance(borders, matched, text.charAt(index));
      if (matched == needle.length()) {
        return index + 1 - matched;
      }
    }
    return -1;
  }

  private int advance(int[] table, int matched, char next) {
    int length = matched;
    while (length > 0 && needle.charAt(length) != next) {
      length = table[length - 1];
    }
    return needle.charAt(length) == next ? length + 1 : 0;
  }
}
