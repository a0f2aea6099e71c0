package dev.quiver.search.analysis;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.util.ULocale;
import dev.quiver.search.definition.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/** The {@code segmentation} analyzer: the word boundaries of Unicode's Annex 29. */
final class Segmenter implements Tokenizer {
  private static final ThreadLocal<BreakIterator> BREAKS =
      ThreadLocal.withInitial(() -> BreakIterator.getWordInstance(ULocale.ROOT));

  private final IntPredicate wanted;
  private final Normalization normalization;

  Segmenter(Settings properties) {
    wanted =
        switch (properties.choice("break", "alpha", "all", "graphic")) {
          case "alpha" -> Segmenter::isAlphanumeric;
          case "graphic" -> point -> !isBlank(point);
          default -> _ -> true;
        };
    normalization =
        new Normalization(ULocale.ROOT, Normalization.letterCase(properties, "lower"), true);
  }

  private static boolean isAlphanumeric(int point) {
    int type = Character.getType(point);
    return Character.isLetterOrDigit(point)
        || type == Character.LETTER_NUMBER
        || type == Character.OTHER_NUMBER;
  }

  /** A line feed is not among ArangoDB's blanks. */
  private static boolean isBlank(int point) {
    return point == '\t' || point == 0x85 || Character.isSpaceChar(point);
  }

  @Override
  public List<AnalyzedToken> tokens(String text) {
    List<AnalyzedToken> tokens = new ArrayList<>();
    BreakIterator words = BREAKS.get();
    words.setText(text);
    int start = 0;
    for (int end = words.next(); end != BreakIterator.DONE; end = words.next()) {
      // ICU joins Chinese, Japanese and Thai characters by a dictionary, which the annex does not.
      boolean lone = false;
      for (int at = start; at < end; at += Character.charCount(text.codePointAt(at))) {
        int point = text.codePointAt(at);
        int kind = UCharacter.getIntPropertyValue(point, UProperty.WORD_BREAK);
        if (kind != UCharacter.WordBreak.EXTEND
            && kind != UCharacter.WordBreak.FORMAT
            && kind != UCharacter.WordBreak.ZWJ) {
          boolean alone = kind == UCharacter.WordBreak.OTHER && Character.isLetter(point);
          if (at > start && (alone || lone)) {
            add(text, start, at, tokens);
            start = at;
          }
          lone = alone;
        }
      }
      add(text, start, end, tokens);
      start = end;
    }
    return tokens;
  }

  private void add(String text, int start, int end, List<AnalyzedToken> tokens) {
    String segment = text.substring(start, end);
    if (segment.codePoints().anyMatch(wanted)) {
      tokens.add(new AnalyzedToken(normalization.changeCase(segment), tokens.size(), start, end));
    }
  }
}
