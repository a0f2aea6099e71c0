package dev.quiver.exec.kernel.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.ScalarLoops;
import dev.quiver.functions.text.LikePattern;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kernels that look for text within strings. */
final class TextSearchKernels {
  /**
   * Each place tried may cost a needle's length, so longer needles go to the scalar definition,
   * which is linear.
   */
  private static final int NEEDLE_LIMIT = 64;

  /** In a longer text, the quicker search repays a copy of the row's needle. */
  private static final int LONG_TEXT = 256;

  /** A few rows do not repay the making of an automaton. */
  private static final int AUTOMATON_ROWS = 64;

  /**
   * A pattern, and text that every match holds.
   *
   * @param sufficient whether holding that text makes a match
   */
  private record Like(LikePattern pattern, byte[] required, boolean sufficient) {
    static Like of(Constant constant) {
      String pattern = Casts.toText(constant.value());
      String longest = "";
      // A pattern that starts with text fails at a string's first bytes anyway.
      if (pattern.startsWith("%") && !pattern.contains("\\")) {
        for (String piece : pattern.split("[%_]", -1)) {
          longest = piece.length() > longest.length() ? piece : longest;
        }
      }
      byte[] required = longest.getBytes(UTF_8);
      boolean sufficient = required.length <= NEEDLE_LIMIT && pattern.equals("%" + longest + "%");
      return new Like(
          LikePattern.of(pattern, false),
          Arrays.copyOf(required, Math.min(required.length, NEEDLE_LIMIT)),
          sufficient);
    }
  }

  private TextSearchKernels() {}

  static Kernel contains() {
    LastConstantCache<byte[]> needles =
        new LastConstantCache<>(constant -> Casts.toText(constant.value()).getBytes(UTF_8));
    return call -> {
      StringVector text = call.arity() == 2 ? call.text(0) : null;
      if (text != null && call.argument(1) instanceof ConstantVector constant) {
        byte[] needle = needles.of(constant);
        if (needle.length == 0) {
          return call.booleans(call.scratch().bitmap(call.size()));
        }
        return needle.length > NEEDLE_LIMIT
            ? null
            : call.booleans(holding(text, needle, call.scratch()));
      }
      StringVector wanted = text == null ? null : call.text(1);
      return text == null || wanted == null ? null : call.booleans(holding(text, wanted, call));
    };
  }

  static Kernel like() {
    LastConstantCache<Like> exact = new LastConstantCache<>(Like::of);
    LastConstantCache<Like> folded =
        new LastConstantCache<>(
            constant ->
                new Like(LikePattern.of(Casts.toText(constant.value()), true), new byte[0], false));
    return call -> {
      Value ignoreCase = call.arity() == 2 ? Value.of(false) : call.constant(2);
      StringVector text = call.text(0);
      if (text == null
          || ignoreCase == null
          || !(call.argument(1) instanceof ConstantVector pattern)) {
        return null;
      }
      Like like = (Casts.toBoolean(ignoreCase) ? folded : exact).of(pattern);
      long[] mask = holding(text, like.required(), call.scratch());
      for (int word = 0; !like.sufficient() && word < Bits.words(call.size()); word++) {
        call.context().checkCancelled();
        for (long bits = mask[word]; bits != 0; bits &= bits - 1) {
          int row = (word << 6) + Long.numberOfTrailingZeros(bits);
          mask[word] ^=
              (like.pattern().matches(text.bytes(), text.starts()[row], text.ends()[row]) ? 0L : 1L)
                  << row;
        }
      }
      return call.booleans(mask);
    };
  }

  static Kernel regex() {
    LastConstantCache<Optional<RegexDfa>> exact =
        new LastConstantCache<>(source -> RegexDfa.of(Casts.toText(source.value()), false));
    LastConstantCache<Optional<RegexDfa>> folded =
        new LastConstantCache<>(source -> RegexDfa.of(Casts.toText(source.value()), true));
    return call -> {
      Value ignoreCase = call.arity() == 2 ? Value.of(false) : call.constant(2);
      StringVector text = call.size() < AUTOMATON_ROWS ? null : call.text(0);
      if (text == null
          || ignoreCase == null
          || !(call.argument(1) instanceof ConstantVector source)) {
        return null;
      }
      RegexDfa automaton = (Casts.toBoolean(ignoreCase) ? folded : exact).of(source).orElse(null);
      return automaton == null ? null : call.booleans(matching(text, automaton, call));
    };
  }

  private static long[] matching(StringVector text, RegexDfa automaton, KernelArguments call) {
    long[] mask = call.scratch().bitmap(call.size());
    int[] outcomes = call.scratch().ints(call.size());
    automaton.testAll(text, outcomes);
    for (int row = 0; row < call.size(); row++) {
      int outcome = outcomes[row];
      mask[row >>> 6] |= (outcome & 1L) << row;
      if (outcome == RegexDfa.UNKNOWN) {
        call.defer(row);
      }
    }
    return mask;
  }

  static @Nullable Vector split(KernelArguments call) {
    return call.arity() == 2 ? parts(call) : null;
  }

  /** The first argument, cut at the second if that is one constant string. The parts are views. */
  static @Nullable Vector parts(KernelArguments call) {
    StringVector text = call.text(0);
    if (text == null || !(call.constant(1) instanceof StringValue(String separator))) {
      return null;
    }
    byte[] needle = separator.getBytes(UTF_8);
    if (needle.length == 0
        || needle.length > NEEDLE_LIMIT
        || StringCasts.length(text) > StringCasts.LIMIT / Long.BYTES) {
      return null;
    }
    int size = call.size();
    Scratch scratch = call.scratch();
    int[] offsets = scratch.ints(size + 1);
    int[] starts = scratch.ints(8 * size);
    int[] ends = scratch.ints(8 * size);
    int count = 0;
    for (int row = 0; row < size; row++) {
      offsets[row] = count;
      int end = text.ends()[row];
      for (int start = text.starts()[row]; start <= end; count++) {
        if (count == starts.length) {
          starts = Arrays.copyOf(starts, 2 * count);
          ends = Arrays.copyOf(ends, 2 * count);
        }
        // Parts are mostly short, and a word at a time finds their ends sooner than a vector does.
        int found = LoopDispatch.scalar().indexOf(text.bytes(), start, end, needle);
        starts[count] = start;
        ends[count] = found < 0 ? end : found;
        start = ends[count] + needle.length;
      }
    }
    offsets[size] = count;
    return new FlattenedArrays(
            new StringVector(text.bytes(), starts, ends, null, count), offsets, size)
        .toList(scratch);
  }

  /**
   * For a constant needle and no end. Positions count characters, so only ASCII is searched here.
   */
  static @Nullable Vector findFirst(KernelArguments call) {
    StringVector text = call.arity() > 3 ? null : call.text(0);
    long[] offsets = call.arity() == 3 ? call.longs(2) : null;
    byte[] needle =
        call.constant(1) instanceof StringValue(String wanted)
            ? wanted.getBytes(UTF_8)
            : new byte[0];
    if (text == null
        || (offsets == null && call.arity() == 3)
        || needle.length == 0
        || needle.length > NEEDLE_LIMIT) {
      return null;
    }
    boolean ascii = StringCasts.isSurelyAscii(text);
    long[] places = call.scratch().longs(call.size());
    for (int row = 0; row < call.size(); row++) {
      int start = text.starts()[row];
      int end = text.ends()[row];
      long offset = offsets == null ? 0 : offsets[row];
      places[row] = 0;
      if (offset < 0
          || offset > end - start
          || !(ascii || StringCasts.isAscii(text.bytes(), start, end))) {
        call.defer(row);
      } else {
        int found = LoopDispatch.scalar().indexOf(text.bytes(), start + (int) offset, end, needle);
        places[row] = found < 0 ? -1 : found - start;
      }
    }
    return new LongVector(places, null, call.size());
  }

  /** For a constant needle in the whole text. */
  static @Nullable Vector findLast(KernelArguments call) {
    StringVector text = call.arity() == 2 ? call.text(0) : null;
    StringVector needles =
        call.constant(1) instanceof StringValue(String wanted)
                && !wanted.isEmpty()
                && wanted.length() <= NEEDLE_LIMIT
            ? call.text(1)
            : null;
    if (text == null || needles == null) {
      return null;
    }
    boolean ascii = StringCasts.isSurelyAscii(text);
    byte first = needles.bytes()[needles.starts()[0]];
    long[] places = call.scratch().longs(call.size());
    for (int row = 0; row < call.size(); row++) {
      int start = text.starts()[row];
      int place = text.ends()[row] - 1;
      while (place >= start
          && !(text.bytes()[place] == first && liesAt(text, place, needles, row))) {
        place--;
      }
      places[row] = (long) place - start;
      if (!ascii && !StringCasts.isAscii(text.bytes(), start, text.ends()[row])) {
        call.defer(row);
      }
    }
    return new LongVector(places, null, call.size());
  }

  static @Nullable Vector startsWith(KernelArguments call) {
    if (call.arity() != 2) {
      return null;
    }
    StringVector text = call.text(0);
    StringVector prefixes =
        call.argument(1) instanceof StringVector || call.constant(1) instanceof StringValue
            ? call.text(1)
            : null;
    if (text == null || prefixes == null) {
      return null;
    }
    call.deferOthers(TypeKernels.ofType(ValueType.STRING, call.argument(0), call.scratch()));
    call.deferOthers(TypeKernels.ofType(ValueType.STRING, call.argument(1), call.scratch()));
    long[] mask = call.scratch().bitmap(call.size());
    for (int row = 0; row < call.size(); row++) {
      mask[row >>> 6] |= (liesAt(text, text.starts()[row], prefixes, row) ? 1L : 0L) << row;
    }
    return call.booleans(mask);
  }

  private static boolean liesAt(StringVector text, int place, StringVector needles, int row) {
    int length = needles.ends()[row] - needles.starts()[row];
    return length <= text.ends()[row] - place
        && Arrays.equals(
            text.bytes(),
            place,
            place + length,
            needles.bytes(),
            needles.starts()[row],
            needles.ends()[row]);
  }

  private static long[] holding(StringVector text, StringVector needles, KernelArguments call) {
    long[] mask = call.scratch().bitmap(call.size());
    for (int row = 0; row < call.size(); row++) {
      CancellationScope.poll(text.ends()[row] - text.starts()[row]);
      int length = needles.ends()[row] - needles.starts()[row];
      if (length > NEEDLE_LIMIT) {
        call.defer(row);
        continue;
      }
      if (length > 0 && text.ends()[row] - text.starts()[row] > LONG_TEXT) {
        byte[] needle =
            Arrays.copyOfRange(needles.bytes(), needles.starts()[row], needles.ends()[row]);
        int found =
            LoopDispatch.scalar()
                .indexOf(text.bytes(), text.starts()[row], text.ends()[row], needle);
        mask[row >>> 6] |= (found < 0 ? 0L : 1L) << row;
        continue;
      }
      for (int place = text.starts()[row]; length > 0 && place <= text.ends()[row]; place++) {
        if (liesAt(text, place, needles, row)) {
          Bits.set(mask, row);
          break;
        }
      }
    }
    return mask;
  }

  /** The rows that hold the needle. Strings that lie one after another are searched as one text. */
  private static long[] holding(StringVector text, byte[] needle, Scratch scratch) {
    int size = text.size();
    if (needle.length == 0) {
      return Bits.ones(size, scratch);
    }
    long[] mask = scratch.bitmap(size);
    byte[] bytes = text.bytes();
    int[] starts = text.starts();
    int[] ends = text.ends();
    ScalarLoops loops = LoopDispatch.forSize(size);
    if (!StringCasts.isRun(text)) {
      for (int row = 0; row < size; row++) {
        mask[row >>> 6] |=
            (long) (~loops.indexOf(bytes, starts[row], ends[row], needle) >>> 31) << row;
      }
      return mask;
    }
    int row = 0;
    for (int place = loops.indexOf(bytes, starts[0], ends[size - 1], needle); place >= 0; ) {
      int end = place + needle.length;
      while (row + 16 < size && ends[row + 16] < end) {
        row += 16;
      }
      while (ends[row] < end) {
        row++;
      }
      boolean within = starts[row] <= place;
      mask[row >>> 6] |= (within ? 1L : 0L) << row;
      place = loops.indexOf(bytes, within ? ends[row] : starts[row], ends[size - 1], needle);
    }
    return mask;
  }
}
