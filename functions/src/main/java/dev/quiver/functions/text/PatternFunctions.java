package dev.quiver.functions.text;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ResultSizeLimits;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;

/** Functions that match wildcards and regular expressions. */
final class PatternFunctions implements FunctionFamily {
  private PatternFunctions() {}

  @AqlFunction(
      name = "LIKE",
      kernel = TypedKernel.LIKE,
      summary =
          "Whether the whole text fits a pattern, in which `_` is any character, `%` any run of"
              + " them, and a backslash escapes both.",
      example = "LIKE('Quiver', 'q_i%', true)")
  static boolean like(String text, String pattern, Optional<Boolean> ignoreCase) {
    return LikePattern.of(pattern, ignoreCase.orElse(false)).matches(text);
  }

  @AqlFunction(
      name = "REGEX_TEST",
      kernel = TypedKernel.REGEX_TEST,
      summary = "Whether a regular expression matches somewhere in the text.",
      example = "REGEX_TEST('quiver', '^q.*r$')")
  static boolean test(
      FunctionInvocation call, String text, String regex, Optional<Boolean> ignoreCase) {
    return !compile(call, regex, ignoreCase)
        .find(text, 1, call.context()::checkCancelled)
        .isEmpty();
  }

  @AqlFunction(
      name = "REGEX_MATCHES",
      summary = "The first match followed by its groups, or null.",
      example = "REGEX_MATCHES('id 12-34', '([0-9]+)-([0-9]+)')")
  static Value matches(
      FunctionInvocation call, String text, String regex, Optional<Boolean> ignoreCase) {
    List<Regex.Match> matches =
        compile(call, regex, ignoreCase).find(text, 1, call.context()::checkCancelled);
    return matches.isEmpty() ? Value.NULL : new ArrayValue(groups(matches.getFirst(), 0));
  }

  @AqlFunction(
      name = "REGEX_SPLIT",
      summary =
          "The parts between the matches, and the groups that these capture; at most `limit`.",
      example = "REGEX_SPLIT('a1b22c', '[0-9]+')")
  static Value split(
      FunctionInvocation call,
      String text,
      String regex,
      Optional<Boolean> ignoreCase,
      Optional<NumberValue> limit) {
    long most = limit.map(NumberValue::asLong).orElse(Long.MAX_VALUE);
    if (most < 0) {
      return Value.NULL;
    }
    if (regex.isEmpty()) {
      return StringFunctions.characters(call.context(), text, most);
    }
    List<Value> parts = new ArrayList<>();
    int done = 0;
    for (Regex.Match match : findAll(call, compile(call, regex, ignoreCase), text, most)) {
      if (done < text.length()) {
        parts.add(Value.of(text.substring(done, match.start())));
        parts.addAll(groups(match, 1));
        done = match.end();
      }
    }
    parts.add(Value.of(text.substring(done)));
    return new ArrayValue(parts.subList(0, (int) Math.min(most, parts.size())));
  }

  @AqlFunction(
      name = "REGEX_REPLACE",
      kernel = TypedKernel.REGEX_REPLACE,
      summary =
          "The text with every match replaced. In the replacement, `$1` and `${name}` stand for"
              + " groups.",
      example = "REGEX_REPLACE('ada lovelace', '(.+) (.+)', '$2, $1')")
  static String replace(
      FunctionInvocation call,
      String text,
      String regex,
      String replacement,
      Optional<Boolean> ignoreCase) {
    Regex compiled = compile(call, regex, ignoreCase);
    Replacement prepared;
    try {
      prepared = compiled.replacement(replacement);
    } catch (IllegalArgumentException e) {
      if (findAll(call, compiled, text, 1).isEmpty()) {
        return text;
      }
      throw call.reject(ErrorCode.INVALID_REGEX, String.valueOf(e.getMessage()));
    }
    return prepared.applyTo(text, call.context());
  }

  private static List<Regex.Match> findAll(
      FunctionInvocation call, Regex regex, String text, long limit) {
    // Each character may be a match, which takes the room of an element.
    ResultSizeLimits.checkArray(call.context(), (double) Math.min(limit, text.length()));
    return regex.find(text, limit, call.context()::checkCancelled);
  }

  private static List<Value> groups(Regex.Match match, int first) {
    return IntStream.rangeClosed(first, match.groupCount())
        .<Value>mapToObj(group -> Value.of(match.group(group)))
        .toList();
  }

  private static Regex compile(
      FunctionInvocation call, String regex, Optional<Boolean> ignoreCase) {
    try {
      return Regex.of(regex, ignoreCase.orElse(false));
    } catch (PatternSyntaxException e) {
      throw call.reject(
          ErrorCode.INVALID_REGEX, "invalid regular expression: " + e.getDescription());
    }
  }
}
