package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryCache;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.functions.date.IsoDates;
import org.jspecify.annotations.Nullable;

/** Dates as kernels take and give them. */
final class Timestamps {
  private static final int ENTRIES_PER_ROW = 8;

  private Timestamps() {}

  /** An argument's timestamps. Rows that are no valid dates are deferred, and hold zero. */
  static long @Nullable [] of(KernelArguments call, int position) {
    Vector dates =
        call.argument(position) instanceof ConstantVector constant
            ? Vectors.flatten(constant, call.scratch())
            : call.argument(position);

    if (dates instanceof StringVector strings) {
      return valid(parse(strings, call.scratch()), call);
    }
    if (dates instanceof LongVector || dates instanceof DoubleVector) {
      call.deferNulls((FlatVector) dates);
      return valid(NumberCasts.longs(dates, call.scratch()), call);
    }
    return null;
  }

  /** As {@link #of}; the entries of a small dictionary are parsed once, into {@code parsed}. */
  static long @Nullable [] of(KernelArguments call, int position, DictionaryCache<long[]> parsed) {
    if (call.argument(position) instanceof DictionaryVector coded
        && coded.dictionary().entries() instanceof StringVector entries
        && entries.size() <= ENTRIES_PER_ROW * call.size()) {
      long[] table = parsed.get(coded.dictionary(), _ -> parse(entries, Scratch.HEAP));
      return valid(Gather.longs(table, coded.codes(), call.size(), call.scratch()), call);
    }
    return of(call, position);
  }

  private static long[] parse(StringVector strings, Scratch scratch) {
    long[] timestamps = scratch.longs(strings.size());
    if (strings instanceof TemporalVector times) {
      TimeFormat format = times.format();
      long[] ticks = times.ticks();
      for (int row = 0; row < times.size(); row++) {
        timestamps[row] = format.millis(ticks[row]);
      }
      for (int row = 0; times.validity() != null && row < times.size(); row++) {
        timestamps[row] = times.isNull(row) ? IsoDates.INVALID : timestamps[row];
      }
      return timestamps;
    }
    for (int row = 0; row < strings.size(); row++) {
      timestamps[row] = IsoDates.parse(strings.bytes(), strings.starts()[row], strings.ends()[row]);
    }
    return timestamps;
  }

  /** With zero in place of each that lies outside the valid years, whose row is deferred. */
  static long[] valid(long[] timestamps, KernelArguments call) {
    int size = call.size();
    if (areValid(timestamps, size)) {
      return timestamps;
    }
    long[] cleaned = call.scratch().longs(size);
    for (int row = 0; row < size; row++) {
      cleaned[row] = IsoDates.isValid(timestamps[row]) ? timestamps[row] : 0;
      if (cleaned[row] != timestamps[row]) {
        call.defer(row);
      }
    }
    return cleaned;
  }

  /**
   * Without a mask, so that the JIT vectorizes it. A difference that overflows makes the other
   * negative.
   */
  private static boolean areValid(long[] timestamps, int size) {
    long signs = 0;
    for (int row = 0; row < size; row++) {
      signs |= (timestamps[row] - IsoDates.FIRST) | (IsoDates.LAST - timestamps[row]);
    }
    return signs >= 0;
  }

  /** ISO text, which is printed on need. */
  static Vector format(long[] timestamps, KernelArguments call) {
    return new TemporalVector(TimeFormat.AQL, valid(timestamps, call), null, call.size());
  }
}
