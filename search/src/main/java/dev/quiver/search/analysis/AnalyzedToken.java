package dev.quiver.search.analysis;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import java.util.List;

/**
 * A term of a text.
 *
 * @param term a string, unless an {@code aql} analyzer gives numbers or booleans
 * @param position counts from 0, and never falls from one token to the next
 * @param start where in the text the token starts, in chars
 */
public record AnalyzedToken(Value term, int position, int start, int end) {
  private static final int OVERHEAD = 96;
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 4;

  AnalyzedToken(String term, int position, int start, int end) {
    this(Value.of(term), position, start, end);
  }

  /** The only token of a text. */
  static List<AnalyzedToken> whole(String term, String text) {
    return List.of(new AnalyzedToken(term, 0, 0, text.length()));
  }

  /** Stops n-grams, which grow with the square of a text, before they exhaust the heap. */
  static void checkSize(long tokens, long longest) {
    if (tokens * (longest + OVERHEAD) > MAX_BYTES) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "an analyzer makes too many n-grams of one value; lower its 'max'");
    }
  }

  public String text() {
    return Casts.toText(term);
  }
}
