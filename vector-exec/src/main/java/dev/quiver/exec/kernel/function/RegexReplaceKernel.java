package dev.quiver.exec.kernel.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.functions.text.Regex;
import dev.quiver.functions.text.Replacement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * REGEX_REPLACE with a constant expression and replacement. An automaton finds the strings that
 * have no match, which are then never decoded.
 */
final class RegexReplaceKernel implements Kernel {
  private final Kernel test = TextSearchKernels.regex();

  @Override
  public @Nullable Vector apply(KernelArguments call) {
    Value ignoreCase = call.arity() == 3 ? Value.of(false) : call.constant(3);
    if (!(call.argument(0) instanceof StringVector text)
        || !(call.constant(1) instanceof StringValue(String source))
        || !(call.constant(2) instanceof StringValue(String template))
        || ignoreCase == null
        || StringCasts.length(text) > StringCasts.LIMIT / 2) {
      return null;
    }
    Replacement replacement;
    try {
      replacement = Regex.of(source, Casts.toBoolean(ignoreCase)).replacement(template);
    } catch (IllegalArgumentException _) {
      // The function warns of each row.
      return null;
    }
    call.deferNulls(text);
    return replace(text, candidates(call), replacement, call);
  }

  /** The rows that may have a match. */
  private long[] candidates(KernelArguments call) {
    Vector[] arguments =
        call.arity() == 3
            ? new Vector[] {call.argument(0), call.argument(1)}
            : new Vector[] {call.argument(0), call.argument(1), call.argument(3)};
    KernelArguments search =
        new KernelArguments(arguments, call.size(), call.scratch(), call.context());
    if (!(test.apply(search) instanceof BooleanVector matching)) {
      return Bits.ones(call.size(), call.scratch());
    }
    long[] unknown = search.deferred();
    for (int word = 0; unknown != null && word < Bits.words(call.size()); word++) {
      matching.bits()[word] |= unknown[word];
    }
    return matching.bits();
  }

  private static @Nullable Vector replace(
      StringVector text, long[] candidates, Replacement replacement, KernelArguments call) {
    Scratch scratch = call.scratch();
    byte[] bytes = scratch.bytes((int) StringCasts.length(text) + StringCasts.SLACK);
    int[] starts = scratch.ints(call.size());
    int[] ends = scratch.ints(call.size());
    int used = 0;
    for (int row = 0; row < call.size(); row++) {
      byte[] result = text.bytes();
      int start = text.starts()[row];
      int length = text.ends()[row] - start;
      if (Bits.get(candidates, row) && !text.isNull(row)) {
        result =
            replacement
                .applyTo(new String(result, start, length, UTF_8), call.context())
                .getBytes(UTF_8);
        start = 0;
        length = result.length;
      }
      long needed = (long) used + length + StringCasts.SLACK;
      if (needed > StringCasts.LIMIT) {
        return null;
      }
      if (needed > bytes.length) {
        bytes = Arrays.copyOf(bytes, (int) Math.min(2 * needed, StringCasts.LIMIT));
      }
      System.arraycopy(result, start, bytes, used, length);
      starts[row] = used;
      used += length;
      ends[row] = used;
    }
    return new StringVector(bytes, starts, ends, null, call.size());
  }
}
