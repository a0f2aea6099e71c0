package dev.quiver.search.analysis;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The {@code wildcard} analyzer: the n-grams of another's tokens, each between two markers. */
public record WildcardTokenizer(int size, Tokenizer inner) implements Tokenizer {
  private static final String MARKER = "\uFFFD";

  @Override
  public List<AnalyzedToken> tokens(String text) {
    List<AnalyzedToken> tokens = new ArrayList<>();
    for (AnalyzedToken word : inner.tokens(text)) {
      int[] points = (MARKER + word.text() + MARKER).codePoints().toArray();
      for (int from = 0; from < points.length - 1; from++) {
        AnalyzedToken.checkSize(tokens.size(), Math.min(size, points.length));
        String gram = new String(points, from, Math.min(size, points.length - from));
        tokens.add(new AnalyzedToken(gram, tokens.size(), word.start(), word.end()));
      }
    }
    return tokens;
  }

  /** Strings with each of which some n-gram starts, in any token that is LIKE the pattern. */
  public Set<String> prefixes(String pattern) {
    Set<String> prefixes = new LinkedHashSet<>();
    // Escapes end a run too, which only makes the test weaker.
    for (String run : (MARKER + pattern + MARKER).split("\\\\.?|[%_]", -1)) {
      int[] points = run.codePoints().toArray();
      if (!run.isEmpty() && !run.equals(MARKER)) {
        for (int from = 0; from <= Math.max(0, points.length - size); from++) {
          prefixes.add(new String(points, from, Math.min(size, points.length)));
        }
      }
    }
    return prefixes;
  }
}
