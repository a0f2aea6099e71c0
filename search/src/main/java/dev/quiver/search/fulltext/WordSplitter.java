package dev.quiver.search.fulltext;

import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.util.ULocale;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts text into the words of a full-text index. For one thread. */
final class WordSplitter {
  private static final int MAX_LENGTH = 40;

  private final int minLength;
  private @Nullable BreakIterator breaks;

  WordSplitter(int minLength) {
    this.minLength = minLength;
  }

  /** A word as it is indexed and sought. */
  static String normalize(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    return lower.codePointCount(0, lower.length()) <= MAX_LENGTH
        ? lower
        : lower.substring(0, lower.offsetByCodePoints(0, MAX_LENGTH));
  }

  /** The words of a string, or of the strings directly within an array or an object. */
  void forEach(Value value, Consumer<String> action) {
    for (Value part :
        value instanceof ArrayValue array
            ? array.elements()
            : value instanceof ObjectValue object ? object.values() : List.of(value)) {
      if (part instanceof StringValue(String text)) {
        split(text, action);
      }
    }
  }

  /** ICU is slow, and breaks plain letters and digits only at the spaces between them. */
  private void split(String text, Consumer<String> action) {
    if (text.chars()
        .allMatch(unit -> unit == ' ' || (unit < 128 && Character.isLetterOrDigit(unit)))) {
      for (String word : text.split(" ", -1)) {
        offer(word, action);
      }
      return;
    }
    if (breaks == null) {
      breaks = BreakIterator.getWordInstance(ULocale.ENGLISH);
    }
    breaks.setText(text);
    for (int start = 0, end = breaks.next();
        end != BreakIterator.DONE;
        start = end, end = breaks.next()) {
      if (text.charAt(start) != ' ') {
        offer(text.substring(start, end), action);
      }
    }
  }

  private void offer(String word, Consumer<String> action) {
    if (word.length() >= minLength) {
      action.accept(normalize(word));
    }
  }
}
