package dev.quiver.functions.text;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.EditDistance;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import java.util.Optional;

/** Functions that tell how alike two strings are. */
final class SimilarityFunctions implements FunctionFamily {
  /** The Soundex digit of each letter from A; 0 for those that only separate. */
  private static final String SOUNDEX_DIGITS = "01230120022455012623010202";

  private static final int SOUNDEX_LENGTH = 4;
  private static final int MAX_PLAIN_DISTANCE = 4;

  private SimilarityFunctions() {}

  @AqlFunction(
      name = "LEVENSHTEIN_DISTANCE",
      summary =
          "The number of insertions, deletions, replacements and swaps of neighbours between two"
              + " strings.",
      example = "LEVENSHTEIN_DISTANCE('quiver', 'qiuvers')")
  static long distance(FunctionContext context, String first, String second) {
    return EditDistance.between(first, second, true, context::checkCancelled);
  }

  @AqlFunction(
      name = "LEVENSHTEIN_MATCH",
      summary =
          "Whether the text is `prefix` and then within `distance` edits of the target. Without"
              + " `swaps` the distance is at most 4. `maxTerms` has no effect outside SEARCH.",
      example = "LEVENSHTEIN_MATCH('quiver', 'qiuver', 1)")
  static boolean isWithin(
      FunctionInvocation call,
      Value text,
      Value target,
      NumberValue distance,
      Optional<BooleanValue> swaps,
      Optional<NumberValue> maxTerms,
      Optional<String> prefix) {
    boolean withSwaps = swaps.orElse(BooleanValue.TRUE).value();
    if (distance.asLong() < 0 || (!withSwaps && distance.asLong() > MAX_PLAIN_DISTANCE)) {
      throw call.reject("the distance is out of range");
    }
    String start = prefix.orElse("");
    String whole = stringOrEmpty(text);
    return whole.startsWith(start)
        && EditDistance.between(
                whole.substring(start.length()),
                stringOrEmpty(target),
                withSwaps,
                call.context()::checkCancelled)
            <= distance.asLong();
  }

  @AqlFunction(
      name = "NGRAM_SIMILARITY",
      summary = "The share of the target's n-grams that the text has in the same order.",
      example = "NGRAM_SIMILARITY('quiver', 'quick', 2)")
  static double ngramSimilarity(
      FunctionInvocation call, StringValue text, StringValue target, NumberValue size) {
    return ngrams(call, text.value(), target.value(), size.asLong(), false);
  }

  @AqlFunction(
      name = "NGRAM_POSITIONAL_SIMILARITY",
      summary =
          "As NGRAM_SIMILARITY, but n-grams that agree in part count in part, and the share is of"
              + " the longer string.",
      example = "NGRAM_POSITIONAL_SIMILARITY('quiver', 'quick', 3)")
  static double positionalSimilarity(
      FunctionInvocation call, StringValue text, StringValue target, NumberValue size) {
    return ngrams(call, text.value(), target.value(), size.asLong(), true);
  }

  @AqlFunction(
      name = "SOUNDEX",
      summary = "The Soundex code of the text's ASCII letters.",
      example = "SOUNDEX('Robert')")
  static String soundex(String text) {
    StringBuilder code = new StringBuilder();
    char previous = '0';
    for (int index = 0; index < text.length() && code.length() < SOUNDEX_LENGTH; index++) {
      char character = text.charAt(index);
      boolean isLetter = character < 128 && Character.isLetter(character);
      char letter = Character.toUpperCase(character);
      char digit = isLetter ? SOUNDEX_DIGITS.charAt(letter - 'A') : '0';
      if (code.isEmpty() ? isLetter : digit != '0' && digit != previous) {
        code.append(code.isEmpty() ? letter : digit);
      }
      // Unlike the census rule, ArangoDB codes a second letter even if it sounds like the first.
      previous = code.length() > 1 ? digit : '0';
    }
    return code.isEmpty() ? "" : code + "0".repeat(SOUNDEX_LENGTH - code.length());
  }

  /**
   * Kondrak's n-gram similarity: the heaviest common subsequence of n-grams. ArangoDB's results
   * have single precision.
   */
  private static float ngrams(
      FunctionInvocation call, String text, String target, long size, boolean partial) {
    if (size < 1) {
      throw call.reject(ErrorCode.BAD_PARAMETER, "the n-gram size must be at least 1");
    }
    int[] rows = text.codePoints().toArray();
    int[] columns = target.codePoints().toArray();
    int shorter = Math.min(rows.length, columns.length);
    int longer = Math.max(rows.length, columns.length);
    if (shorter < size) {
      return text.equals(target)
          ? 1
          : partial ? (float) agreeing(rows, 0, columns, 0, shorter) / longer : 0;
    }
    int length = (int) size;
    float[] best = new float[columns.length - length + 2];
    for (int row = 0; row + length <= rows.length; row++) {
      float diagonal = 0;
      for (int column = 1; column < best.length; column++) {
        if (column % 1024 == 1) {
          call.context().checkCancelled();
        }
        int same = agreeing(rows, row, columns, column - 1, length);
        float extended = diagonal + (partial || same == length ? (float) same / length : 0);
        diagonal = best[column];
        best[column] = Math.max(extended, Math.max(diagonal, best[column - 1]));
      }
    }
    return best[best.length - 1] / ((partial ? longer : columns.length) - length + 1);
  }

  private static String stringOrEmpty(Value value) {
    return value instanceof StringValue(String text) ? text : "";
  }

  private static int agreeing(int[] left, int leftStart, int[] right, int rightStart, int length) {
    int same = 0;
    for (int index = 0; index < length; index++) {
      same += left[leftStart + index] == right[rightStart + index] ? 1 : 0;
    }
    return same;
  }
}
