package dev.quiver.functions.text;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.functions.PreparedArgumentCache;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A compiled regular expression in ICU's dialect, which ArangoDB uses.
 *
 * <p>The JDK's engine is the nearest to ICU's, and quick on common patterns, but it backtracks. So
 * its steps are counted. When they mount up, RE2/J, which takes linear time, starts over if it is
 * sure to agree; otherwise a larger count ends in error 32.
 */
public final class Regex {
  private static final int STEPS_BETWEEN_CHECKS = 1 << 18;
  private static final int STEPS_PER_CHARACTER = 64;
  private static final long MAX_EXTRA_STEPS = 1L << 27;

  /** RE2/J unrolls counted repetitions, and recurses over the pattern. */
  private static final int MAX_LINEAR_SIZE = 20_000;

  private static final int MAX_LINEAR_LENGTH = 1_000;

  /**
   * A quotation, an escape, a POSIX class, a comment, the opening of a group, a bracket or an
   * operator on sets.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\\\Q.*?(?:\\\\E|\\z)|\\\\[pP]\\{(?!I[sn]|java)\\w++}|\\\\U\\p{XDigit}{8}|\\\\.|\\[:(\\^?)(\\w++):]|\\(\\?#[^)]*+\\)|\\((?:\\?(?:<?[=!]|>|<\\w++>|[a-z-]*+:)|(?![?*+]))|\\[\\^?+]?+|]|--|&&|(?<=[]}])-(?=\\[[^\\[\\]]*+]])");

  private static final Pattern COUNT = Pattern.compile("(\\d++),?+}");

  /** Sets within sets and possessive or stacked repetition, which RE2/J reads otherwise. */
  private static final Pattern NOT_LINEAR =
      Pattern.compile("\\[[^]]*(?:\\[|&&|--)|[*+?}][+{]|\\\\v");

  /** What the two engines agree on only for ASCII text without unusual or final line ends. */
  private static final Pattern UNICODE_AWARE =
      Pattern.compile("\\\\[wWdDsSbBpP]|[.$^]|\\(\\?[a-z]");

  private static final Pattern PLAIN_TEXT = Pattern.compile("[\\t\\n -~]*+(?<!\\n)");

  private static final PreparedArgumentCache<String, Regex> COMPILED =
      PreparedArgumentCache.ofText(Regex::new);

  private final String source;
  private final Pattern pattern;
  private volatile Map.@Nullable Entry<String, Replacement> latestReplacement;

  private Regex(String source) {
    this.source = source;
    pattern = Pattern.compile(translate(source), Pattern.UNICODE_CHARACTER_CLASS);
  }

  /**
   * The compiled expression; recent ones are remembered.
   *
   * @throws PatternSyntaxException if it is malformed
   */
  public static Regex of(String source, boolean ignoreCase) {
    return COMPILED.get(ignoreCase ? "(?i)" + source : source);
  }

  /** Whether the expression matches somewhere in the text. */
  public boolean test(String text) {
    return !find(text, 1, () -> {}).isEmpty();
  }

  /**
   * Prepares a replacement, in which {@code $1} and <code>${name}</code> stand for groups.
   *
   * @throws IllegalArgumentException if it names a group that there is not
   */
  public Replacement replacement(String template) {
    Map.Entry<String, Replacement> known = latestReplacement;
    if (known == null || !known.getKey().equals(template)) {
      known = Map.entry(template, new Replacement(this, template));
      latestReplacement = known;
    }
    return known.getValue();
  }

  int groupCount() {
    return pattern.matcher("").groupCount();
  }

  Map<String, Integer> namedGroups() {
    return pattern.namedGroups();
  }

  /** The first matches. {@code checkpoint} runs now and then, and may throw. */
  List<Match> find(String text, long limit, Runnable checkpoint) {
    List<Match> matches = new ArrayList<>();
    try {
      Matcher matcher =
          pattern.matcher(new CountedText(text, checkpoint)).useTransparentBounds(true);
      while (matches.size() < limit && findBetweenCharacters(matcher, text)) {
        matches.add(Match.of(text, matcher.groupCount(), matcher::start, matcher::end));
      }
    } catch (TooSlow | StackOverflowError _) {
      com.google.re2j.Matcher matcher =
          linear(text)
              .orElseThrow(
                  () ->
                      new AqlException(
                          ErrorCode.RESOURCE_LIMIT,
                          "the regular expression backtracks too much on this text; avoid nested or"
                              + " overlapping repetition"))
              .matcher(text);
      matches.clear();
      while (matches.size() < limit && matcher.find()) {
        checkpoint.run();
        if (!splitsCharacter(text, matcher.start())) {
          matches.add(Match.of(text, matcher.groupCount(), matcher::start, matcher::end));
        }
      }
    }
    return matches;
  }

  /** After an empty match the engines go on by one char, which may be half a character. */
  private static boolean findBetweenCharacters(Matcher matcher, String text) {
    boolean found = matcher.find();
    while (found && splitsCharacter(text, matcher.start())) {
      found = matcher.find(matcher.start() + 1);
    }
    return found;
  }

  private static boolean splitsCharacter(String text, int offset) {
    return offset < text.length() && Character.isLowSurrogate(text.charAt(offset));
  }

  /** The expression for RE2/J, if that gives the same matches in this text. */
  private Optional<com.google.re2j.Pattern> linear(String text) {
    double size =
        COUNT
            .matcher(source)
            .results()
            .mapToDouble(count -> Math.max(1, Double.parseDouble(count.group(1))))
            .reduce(source.length(), (left, right) -> left * right);
    if (source.length() > MAX_LINEAR_LENGTH
        || size > MAX_LINEAR_SIZE
        || NOT_LINEAR.matcher(source).find()
        || (UNICODE_AWARE.matcher(source).find() && !PLAIN_TEXT.matcher(text).matches())) {
      return Optional.empty();
    }
    try {
      return Optional.of(com.google.re2j.Pattern.compile(source));
    } catch (com.google.re2j.PatternSyntaxException _) {
      return Optional.empty();
    }
  }

  /**
   * Respells what only ICU has. Each group also gets an empty look-ahead, which asks the text for
   * its length, so that backtracking which reads no character is counted too.
   */
  private static String translate(String source) {
    Deque<Boolean> openSets = new ArrayDeque<>();
    return TOKEN
        .matcher(source)
        .replaceAll(token -> Matcher.quoteReplacement(translate(token, openSets)));
  }

  /** The stack says for each set that is open whether it is subtracting, which the JDK cannot. */
  private static String translate(MatchResult token, Deque<Boolean> openSets) {
    String text = token.group();
    if (token.group(2) != null) {
      return (token.group(1).isEmpty() ? "\\p{Is" : "\\P{Is") + token.group(2) + "}";
    }
    if (text.startsWith("\\p{") || text.startsWith("\\P{")) {
      // The JDK knows scripts and binary properties only with this prefix.
      return text.replace("{", "{Is");
    }
    if (text.startsWith("\\U") && text.length() > 2) {
      return "\\x{" + text.substring(2) + "}";
    }
    if (text.startsWith("(") && openSets.isEmpty()) {
      return text.startsWith("(?#") ? "" : text + "(?=)";
    }
    if (text.startsWith("[")) {
      openSets.push(false);
      return text;
    }
    if (openSets.isEmpty() || !Set.of("]", "&&", "--", "-").contains(text)) {
      return text;
    }
    String closing = openSets.pop() ? "]" : "";
    if (!text.equals("]")) {
      openSets.push(text.startsWith("-"));
    }
    return closing + (text.startsWith("-") ? "&&[^" : text);
  }

  /** One match: the start and end of each group, the whole match being group 0. */
  record Match(String text, int[] bounds) {
    static Match of(String text, int groupCount, IntUnaryOperator start, IntUnaryOperator end) {
      int[] bounds = new int[2 * groupCount + 2];
      for (int group = 0; group <= groupCount; group++) {
        bounds[2 * group] = start.applyAsInt(group);
        bounds[2 * group + 1] = end.applyAsInt(group);
      }
      return new Match(text, bounds);
    }

    int start() {
      return bounds[0];
    }

    int end() {
      return bounds[1];
    }

    int groupCount() {
      return bounds.length / 2 - 1;
    }

    /** The group's text, which is empty if it took no part. */
    String group(int group) {
      return bounds[2 * group] < 0 ? "" : text.substring(bounds[2 * group], bounds[2 * group + 1]);
    }
  }

  private static final class TooSlow extends RuntimeException {
    TooSlow() {
      super(null, null, false, false);
    }
  }

  /** Text that counts how often it is read. */
  private final class CountedText implements CharSequence {
    private final String text;
    private final Runnable checkpoint;
    private long steps;
    private boolean mustBacktrack;

    CountedText(String text, Runnable checkpoint) {
      this.text = text;
      this.checkpoint = checkpoint;
    }

    @Override
    public char charAt(int index) {
      step();
      return text.charAt(index);
    }

    @Override
    public int length() {
      step();
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }

    private void step() {
      if (++steps % STEPS_BETWEEN_CHECKS == 0) {
        check();
      }
    }

    private void check() {
      checkpoint.run();
      long extra = steps - (long) STEPS_PER_CHARACTER * text.length();
      if (extra > MAX_EXTRA_STEPS || (extra > 0 && !mustBacktrack && linear(text).isPresent())) {
        throw new TooSlow();
      }
      mustBacktrack = extra > 0;
    }
  }
}
