package dev.quiver.store.column;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.store.encoding.FsstSymbolTable;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.lang.ref.Cleaner;
import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Strings that a {@link FsstSymbolTable} has compressed. Those that are scanned again and again are
 * kept expanded, in up to an eighth of the heap, which the garbage collector takes back when it is
 * short.
 */
final class CompressedText implements PlainStrings {
  private static final AtomicLong EXPANDED_BYTES = new AtomicLong();

  /** Starts its thread with the first expansion. */
  private static final class Accounts {
    static final Cleaner CLEANER = Cleaner.create();
  }

  private record Expanded(byte[] bytes, int[] offsets) {}

  final PlainStrings.Plain codes;
  final long table;
  private final int slotCount;
  private final int length;
  private final Lease lease;
  private volatile SoftReference<@Nullable Expanded> expanded = new SoftReference<>(null);

  /** Threads may lose each other's counts, which only delays the expansion. */
  private long slotsRead;

  /** {@code length} is that of all the strings together. */
  CompressedText(
      int length, int slotCount, PlainStrings.Plain codes, long table, DatabaseMemory memory) {
    lease = memory.lease(() -> expanded.clear());
    this.length = length;
    this.slotCount = slotCount;
    this.codes = codes;
    this.table = table;
  }

  @Override
  public int room(int slot) {
    return FsstSymbolTable.room(
        table, codes.address() + codes.offsets().get(slot), codes.room(slot));
  }

  @Override
  public int copy(int slot, byte[] target, int at) {
    return FsstSymbolTable.expand(
        table, codes.address() + codes.offsets().get(slot), codes.room(slot), target, at);
  }

  StringVector read(SlotSelection slots, long @Nullable [] validity, Scratch scratch) {
    int count = slots.count();
    lease.touch();
    Expanded whole = expanded.get();
    if (whole == null) {
      slotsRead += count;
      whole = slotsRead > slotCount ? expandAll() : null;
    }
    if (whole == null) {
      return expand(slots, validity, scratch);
    }
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    if (slots.isRun()) {
      System.arraycopy(whole.offsets(), slots.first(), starts, 0, count);
      System.arraycopy(whole.offsets(), slots.first() + 1, ends, 0, count);
    } else {
      for (int index = 0; index < count; index++) {
        starts[index] = whole.offsets()[slots.get(index)];
        ends[index] = whole.offsets()[slots.get(index) + 1];
      }
      MissingRows.empty(starts, ends, validity, count);
    }
    return new StringVector(whole.bytes(), starts, ends, validity, count);
  }

  private StringVector expand(SlotSelection slots, long @Nullable [] validity, Scratch scratch) {
    int count = slots.count();
    int[] starts = codes.offsets().read(slots, scratch);
    int[] ends = codes.offsets().ends(slots, starts, scratch);
    MissingRows.empty(starts, ends, validity, count);
    long room = PlainStrings.SLACK;
    long[] repeats = scratch.bitmap(count);
    for (int index = 0; index < count; index++) {
      // A loop repeats a row, whose string is then expanded only once.
      if (index > 0 && starts[index] == starts[index - 1] && ends[index] == ends[index - 1]) {
        Bits.set(repeats, index);
      } else {
        room +=
            FsstSymbolTable.room(
                table, codes.address() + starts[index], ends[index] - starts[index]);
      }
    }
    byte[] bytes =
        scratch.bytes(
            MissingRows.checkLength(
                slots.isRun() ? Math.min(room, (long) length + PlainStrings.SLACK) : room));
    for (int index = 0, at = 0; index < count; index++) {
      boolean repeat = Bits.isValid(repeats, index);
      ends[index] =
          repeat
              ? at
              : FsstSymbolTable.expand(
                  table, codes.address() + starts[index], ends[index] - starts[index], bytes, at);
      starts[index] = repeat ? starts[index - 1] : at;
      at = ends[index];
    }
    return new StringVector(bytes, starts, ends, validity, count);
  }

  /**
   * Null if other text has taken the share of the heap, or the database cannot spare the memory.
   */
  private synchronized @Nullable Expanded expandAll() {
    Expanded whole = expanded.get();
    long footprint = length + 4L * slotCount;
    slotsRead = 0;
    if (whole != null || EXPANDED_BYTES.get() + footprint > Runtime.getRuntime().maxMemory() / 8) {
      return whole;
    }
    lease.releaseAll();
    if (!lease.offer(footprint)) {
      return null;
    }
    whole = new Expanded(new byte[length + PlainStrings.SLACK], new int[slotCount + 1]);
    for (int slot = 0; slot < slotCount; slot++) {
      whole.offsets()[slot + 1] = copy(slot, whole.bytes(), whole.offsets()[slot]);
    }
    EXPANDED_BYTES.addAndGet(footprint);
    Accounts.CLEANER.register(whole, () -> EXPANDED_BYTES.addAndGet(-footprint));
    expanded = new SoftReference<>(whole);
    return whole;
  }
}
