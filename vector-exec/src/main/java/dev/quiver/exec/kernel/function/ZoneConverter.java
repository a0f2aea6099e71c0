package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.CivilCalendar;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.functions.date.IsoDates;
import dev.quiver.functions.date.Zone;
import java.time.Instant;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads dates on the clocks of the zone that one place in a query names, if it names one. */
final class ZoneConverter {
  /** The days of about 45 years each have a slot. */
  private static final int SLOTS = 1 << 14;

  /** A zone, and its offsets on days that have only one: the day above the offset's 32 bits. */
  private record Table(Zone zone, AtomicLongArray days) {
    Table(Zone zone) {
      long[] empty = new long[SLOTS];
      Arrays.fill(empty, Long.MIN_VALUE);
      this(zone, new AtomicLongArray(empty));
    }

    long toLocal(long utc) {
      long day = Math.floorDiv(utc, CivilCalendar.MILLIS_PER_DAY);
      int slot = (int) day & (SLOTS - 1);
      long known = days.getOpaque(slot);
      if (known >> Integer.SIZE == day) {
        return utc + (int) known;
      }
      long start = day * CivilCalendar.MILLIS_PER_DAY;
      long local = zone.toLocal(utc);
      ZoneOffsetTransition change = zone.rules().nextTransition(Instant.ofEpochMilli(start));
      if (change == null || 1000 * change.toEpochSecond() >= start + CivilCalendar.MILLIS_PER_DAY) {
        days.setOpaque(slot, day << Integer.SIZE | Integer.toUnsignedLong((int) (local - utc)));
      }
      return local;
    }
  }

  private final int position;
  private final LastConstantCache<Optional<Table>> tables =
      new LastConstantCache<>(
          name ->
              name.value() instanceof StringValue(String text)
                  ? Zone.named(text).map(Table::new)
                  : Optional.empty());

  /** The zone is the last argument, at this position. */
  ZoneConverter(int position) {
    this.position = position;
  }

  boolean hasZone(KernelArguments call) {
    return call.arity() > position;
  }

  /** The first argument's local times, as {@link Timestamps#of} gives dates. */
  long @Nullable [] local(KernelArguments call) {
    if (!hasZone(call)) {
      return Timestamps.of(call, 0);
    }
    Table table = table(call);
    long[] utc = table == null ? null : Timestamps.of(call, 0);
    if (table == null || utc == null) {
      return null;
    }
    long[] local = call.scratch().longs(call.size());
    for (int row = 0; row < call.size(); row++) {
      local[row] = table.toLocal(utc[row]);
    }
    return Timestamps.valid(local, call);
  }

  /** The ISO text in UTC of each row's local time after a change. */
  Vector format(long[] local, LongUnaryOperator change, KernelArguments call) {
    Table table = hasZone(call) ? table(call) : null;
    long[] utc = call.scratch().longs(call.size());
    long previous = IsoDates.INVALID;
    for (int row = 0; row < call.size(); row++) {
      long changed = change.applyAsLong(local[row]);
      utc[row] =
          table == null
              ? changed
              : changed == previous ? utc[row - 1] : table.zone().toUtc(changed);
      previous = changed;
    }
    return Timestamps.format(utc, call);
  }

  private @Nullable Table table(KernelArguments call) {
    return call.arity() == position + 1 && call.argument(position) instanceof ConstantVector name
        ? tables.of(name).orElse(null)
        : null;
  }
}
