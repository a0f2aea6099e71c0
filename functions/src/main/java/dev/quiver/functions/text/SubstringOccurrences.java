package dev.quiver.functions.text;

import java.util.ArrayList;
import java.util.List;

/**
 * Walks the places in a text where one of several strings stands. They do not overlap, and at one
 * place the first string listed wins.
 */
final class SubstringOccurrences {
  private final String text;
  private final List<String> needles;
  private final List<SubstringFinder> finders;

  /** Each needle's next known match, or -1 if it has no more. */
  private final int[] next;

  private int which = -1;
  private int start;
  private int end;

  SubstringOccurrences(String text, List<String> needles) {
    this.text = text;
    this.needles = needles;
    finders = new ArrayList<>();
    next = new int[needles.size()];
    for (int index = 0; index < next.length; index++) {
      finders.add(new SubstringFinder(needles.get(index)));
      next[index] = finders.get(index).find(text, 0);
    }
  }

  /** Moves to the next occurrence, and tells whether there is one. */
  boolean advance() {
    if (which >= 0 && start == end) {
      // An empty needle stands between any two characters, once.
      next[which] = end == text.length() ? -1 : text.offsetByCodePoints(end, 1);
    }
    which = -1;
    for (int index = 0; index < next.length; index++) {
      if (next[index] >= 0 && next[index] < end) {
        next[index] = finders.get(index).find(text, end);
      }
      if (next[index] >= 0 && (which < 0 || next[index] < next[which])) {
        which = index;
      }
    }
    if (which >= 0) {
      start = next[which];
      end = start + needles.get(which).length();
    }
    return which >= 0;
  }

  /** The position of the string found among the needles. */
  int which() {
    return which;
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }
}
