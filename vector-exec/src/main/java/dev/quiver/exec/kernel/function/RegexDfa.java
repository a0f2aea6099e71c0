package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.StringVector;
import dev.quiver.functions.text.Regex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A table that tests printable ASCII against a plain regular expression, at one step for each byte.
 * It knows characters, classes, groups, alternatives, repetition and outer anchors; for anything
 * else there is no table. What a class holds is asked of {@link Regex}, so the two agree.
 */
final class RegexDfa {
  /** What {@link #test} gives for text that is not printable ASCII. */
  static final int UNKNOWN = -1;

  private static final int STATE_LIMIT = 512;
  private static final int PATTERN_LIMIT = 256;
  private static final int SYMBOLS = 256;

  // Control characters never reach the table as text, so two stand for the text's ends.
  private static final int BEGINNING = 0;
  private static final int END = 1;

  // States are offsets into the table. The first two never change.
  private static final int MATCHED = 0;
  private static final int FOREIGN = SYMBOLS;
  private static final int INITIAL = 2 * SYMBOLS;

  private static final Pattern ATOM =
      Pattern.compile(
          "\\[\\^?+(?:[^\\[\\]\\\\&]|\\\\[dDwWsS\\p{Punct}])++]|\\\\[dDwWsS\\p{Punct}]|[^\\\\\\[\\]{}()|*+?^$]");
  private static final Pattern REPETITION =
      Pattern.compile("(?:([*+?])|\\{(\\d{1,2})(,(\\d{0,2}))?})\\??");

  private final int[] table;

  private RegexDfa(int[] table) {
    this.table = table;
  }

  static Optional<RegexDfa> of(String source, boolean ignoreCase) {
    if (source.length() > PATTERN_LIMIT || !source.chars().allMatch(RegexDfa::isPrintable)) {
      return Optional.empty();
    }
    try {
      // A pattern that is malformed must be left to warn.
      Regex.of(source, ignoreCase);
      return Optional.of(new RegexDfa(new Builder(source, ignoreCase).build()));
    } catch (IllegalArgumentException _) {
      return Optional.empty();
    }
  }

  private static boolean isPrintable(int character) {
    return character >= ' ' && character <= '~';
  }

  /** Gives 1 for a match, 0 for none, or {@link #UNKNOWN}. */
  int test(byte[] bytes, int start, int end) {
    return finish(table[INITIAL + BEGINNING], bytes, start, end);
  }

  /** Writes {@link #test} of each row. Four go in step, as each lookup waits for the one before. */
  void testAll(StringVector text, int[] outcomes) {
    byte[] bytes = text.bytes();
    int[] starts = text.starts();
    int[] ends = text.ends();
    int row = 0;
    for (; row <= text.size() - 4; row += 4) {
      int a = starts[row];
      int b = starts[row + 1];
      int c = starts[row + 2];
      int d = starts[row + 3];
      int common =
          Math.min(
              Math.min(ends[row] - a, ends[row + 1] - b),
              Math.min(ends[row + 2] - c, ends[row + 3] - d));
      int first = table[INITIAL + BEGINNING];
      int second = first;
      int third = first;
      int fourth = first;
      for (int place = 0; place < common; place++) {
        first = step(first, bytes[a + place]);
        second = step(second, bytes[b + place]);
        third = step(third, bytes[c + place]);
        fourth = step(fourth, bytes[d + place]);
      }
      outcomes[row] = finish(first, bytes, a + common, ends[row]);
      outcomes[row + 1] = finish(second, bytes, b + common, ends[row + 1]);
      outcomes[row + 2] = finish(third, bytes, c + common, ends[row + 2]);
      outcomes[row + 3] = finish(fourth, bytes, d + common, ends[row + 3]);
    }
    for (; row < text.size(); row++) {
      outcomes[row] = test(bytes, starts[row], ends[row]);
    }
  }

  /** Control characters are moved out of the way of the two that are borrowed. */
  private int step(int state, byte symbol) {
    return table[state + Math.max(symbol & 0xFF, END + 1)];
  }

  private int finish(int reached, byte[] bytes, int start, int end) {
    int state = reached;
    for (int place = start; place < end; place++) {
      state = step(state, bytes[place]);
    }
    state = table[state + END];
    return state == MATCHED ? 1 : state == FOREIGN ? UNKNOWN : 0;
  }

  /**
   * The atoms with which a part of a pattern can start and end, a bit each, and whether it can be
   * empty.
   */
  private record Part(long first, long last, boolean optional) {
    static final Part EMPTY = new Part(0, 0, true);
  }

  /**
   * Glushkov's construction and then that of subsets. It throws {@link IllegalArgumentException} at
   * what it does not know.
   */
  private static final class Builder {
    private final String source;
    private final boolean ignoreCase;
    private final long[] followers = new long[Long.SIZE];
    private final long[] takers = new long[SYMBOLS];
    private int atoms;
    private int place;

    Builder(String source, boolean ignoreCase) {
      this.source = source;
      this.ignoreCase = ignoreCase;
    }

    int[] build() {
      Part whole = alternatives(true);
      require(place == source.length() && !whole.optional());
      List<Long> states = new ArrayList<>(List.of(0L));
      Map<Long, Integer> offsets = new HashMap<>(Map.of(0L, INITIAL));
      int[] table = new int[2 * INITIAL];
      Arrays.fill(table, FOREIGN, INITIAL, FOREIGN);
      for (int number = 0; number < states.size(); number++) {
        require(number < STATE_LIMIT);
        int offset = INITIAL + number * SYMBOLS;
        table = offset < table.length ? table : Arrays.copyOf(table, 2 * offset);
        long possible = whole.first();
        for (long bits = states.get(number); bits != 0; bits &= bits - 1) {
          possible |= followers[Long.numberOfTrailingZeros(bits)];
        }
        for (int symbol = 0; symbol < SYMBOLS; symbol++) {
          long next = possible & takers[symbol];
          table[offset + symbol] =
              symbol > END && !isPrintable(symbol)
                  ? FOREIGN
                  : (next & whole.last()) != 0
                      ? MATCHED
                      : offsets.computeIfAbsent(
                          next,
                          added -> {
                            states.add(added);
                            return INITIAL + (states.size() - 1) * SYMBOLS;
                          });
        }
      }
      return table;
    }

    private static void require(boolean known) {
      if (!known) {
        throw new IllegalArgumentException();
      }
    }

    private boolean take(String text) {
      boolean there = source.startsWith(text, place);
      place += there ? text.length() : 0;
      return there;
    }

    private Part alternatives(boolean outermost) {
      Part all = new Part(0, 0, false);
      do {
        Part part = outermost && take("^") ? atom(symbol -> symbol == BEGINNING) : Part.EMPTY;
        while (place < source.length() && "|)$".indexOf(source.charAt(place)) < 0) {
          part = join(part, repeated());
        }
        part = outermost && take("$") ? join(part, atom(symbol -> symbol == END)) : part;
        all =
            new Part(
                all.first() | part.first(),
                all.last() | part.last(),
                all.optional() || part.optional());
      } while (take("|"));
      return all;
    }

    /** A counted repetition is spelt out, by reading its unit again for each copy. */
    private Part repeated() {
      int start = place;
      Part unit = unit();
      Matcher repetition = REPETITION.matcher(source).region(place, source.length());
      if (!repetition.lookingAt()) {
        return unit;
      }
      String sign = repetition.group(1);
      boolean endless = sign == null ? "".equals(repetition.group(4)) : !sign.equals("?");
      int least = sign == null ? Integer.parseInt(repetition.group(2)) : sign.equals("+") ? 1 : 0;
      int copies =
          endless || sign != null
              ? Math.max(1, least)
              : repetition.group(4) == null ? least : Integer.parseInt(repetition.group(4));
      require(copies > 0 && !unit.optional());
      Part all = Part.EMPTY;
      for (int copy = 0; copy < copies; copy++) {
        if (copy > 0) {
          place = start;
          unit = unit();
        }
        all = join(all, new Part(unit.first(), unit.last(), copy >= least));
      }
      link(endless ? unit.last() : 0, unit.first());
      place = repetition.end();
      return all;
    }

    private Part unit() {
      if (take("(?:") || take("(")) {
        Part group = alternatives(false);
        require(take(")"));
        return group;
      }
      Matcher atom = ATOM.matcher(source).region(place, source.length());
      require(atom.lookingAt() && !atom.group().startsWith("[:"));
      place = atom.end();
      Regex regex = Regex.of(atom.group(), ignoreCase);
      return atom(symbol -> isPrintable(symbol) && regex.test(Character.toString(symbol)));
    }

    private Part atom(IntPredicate takes) {
      require(atoms < Long.SIZE);
      long bit = 1L << atoms++;
      for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        takers[symbol] |= takes.test(symbol) ? bit : 0;
      }
      return new Part(bit, bit, false);
    }

    private Part join(Part left, Part right) {
      link(left.last(), right.first());
      return new Part(
          left.first() | (left.optional() ? right.first() : 0),
          right.last() | (right.optional() ? left.last() : 0),
          left.optional() && right.optional());
    }

    private void link(long from, long to) {
      for (long bits = from; bits != 0; bits &= bits - 1) {
        followers[Long.numberOfTrailingZeros(bits)] |= to;
      }
    }
  }
}
