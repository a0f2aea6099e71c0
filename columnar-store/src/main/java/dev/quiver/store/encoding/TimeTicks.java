package dev.quiver.store.encoding;

import dev.quiver.core.value.TimeFormat;
import org.jspecify.annotations.Nullable;

/** Strings that one format prints, as its ticks. */
record TimeTicks(TimeFormat format, long[] ticks) {
  /** Null unless every string comes back to the byte. There is at least one. */
  static @Nullable TimeTicks parse(byte[] text, TypedValues ends) {
    TimeFormat first = TimeFormat.suggestedBy(text, 0, ends.start(1));
    if (first == null) {
      return null;
    }
    TimeTicks parsed = parse(text, ends, first);
    // The first string need not show that fractions differ in length, nor how long they get.
    for (int digits = 6; parsed == null && !first.isDate() && digits <= 9; digits += 3) {
      parsed =
          parse(text, ends, new TimeFormat(first.separator(), digits, TimeFormat.Ending.TRIMMED));
    }
    return parsed;
  }

  private static @Nullable TimeTicks parse(byte[] text, TypedValues ends, TimeFormat format) {
    if (format.parse(text, 0, ends.start(1)) == TimeFormat.NOT_PRINTED) {
      return null;
    }
    long[] ticks = new long[ends.count];
    for (int index = 0; index < ticks.length; index++) {
      ticks[index] = format.parse(text, ends.start(index), ends.start(index + 1));
      if (ticks[index] == TimeFormat.NOT_PRINTED) {
        return null;
      }
    }
    return new TimeTicks(format, ticks);
  }

  /** The longest part of a day that divides the first so many ticks, as a second may. */
  long step(int count) {
    long step = format.ticksPerDay();
    for (int index = 0; index < count && step > 1; index++) {
      for (long rest = Math.floorMod(ticks[index], step); rest != 0; ) {
        long next = step % rest;
        step = rest;
        rest = next;
      }
    }
    return step;
  }
}
