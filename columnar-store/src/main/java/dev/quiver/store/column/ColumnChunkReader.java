package dev.quiver.store.column;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.block.RawMemory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows that all lie in one chunk. The fullest part is read for every row, and each further
 * part only for the rows that are still without a value, so values of rare types cost in proportion
 * to their number.
 */
record ColumnChunkReader(StoredColumn column, ColumnChunk chunk, int group, Scratch scratch) {
  Vector read(ReferenceVector rows, int partIndex) {
    TypedPart[] parts = chunk.parts();
    int count = rows.size();
    if (partIndex == parts.length) {
      return Constant.NULL.repeat(count);
    }
    TypedPart part = parts[partIndex];
    PartValidity presence = part.presence();
    SlotSelection slots = SlotSelection.of(rows, column.space().firstRows()[group]);
    long[] validity = null;
    if (presence.isSparse()) {
      int[] located = scratch.ints(count);
      validity = presence.locate(slots, located, scratch);
      slots = new SlotSelection(false, located, 0, count);
    } else if (!presence.isFull()
        && !(parts.length == 1 && part.data() instanceof PartData.Codes)) {
      validity = WideningLoops.bits(presence.address(), slots, scratch);
    }
    int found = validity == null ? count : Bits.count(validity, count);
    if (found == 0) {
      return read(rows, partIndex + 1);
    }
    if (validity == null || found == count) {
      return values(part, rows, slots, null);
    }
    Vector values = values(part, rows, slots, validity);
    if (partIndex + 1 == parts.length) {
      return values;
    }
    int[] gaps = MissingRows.list(validity, count, scratch);
    return MissingRows.fill(
        values, gaps, read(rows.take(gaps, count - found, scratch), partIndex + 1), scratch);
  }

  /** The values in a run of a sparse part's slots. */
  Vector listed(TypedPart part, SlotSelection slots) {
    if (slots.count() == 0) {
      return Constant.NULL.repeat(0);
    }
    int[] rows = part.presence().positions(slots, column.space().firstRows()[group], scratch);
    return values(part, new ReferenceVector(column, rows, false, slots.count()), slots, null);
  }

  private Vector values(
      TypedPart part, ReferenceVector rows, SlotSelection slots, long @Nullable [] validity) {
    int count = slots.count();
    // A dense part's unused slots hold zero or an empty range, but for numbers with a base.
    long[] unclean = part.presence().isSparse() ? validity : null;
    return switch (part.data()) {
      case FrameOfReferenceIntegers integers ->
          new LongVector(
              MissingRows.zero(integers.longs(slots, scratch), validity, count), validity, count);
      case IndirectIntegers integers ->
          new LongVector(
              MissingRows.zero(integers.longs(slots, scratch), validity, count), validity, count);
      case PartData.Codes(FrameOfReferenceIntegers codes) ->
          new DictionaryVector(
              column.dictionary(chunk),
              MissingRows.set(codes.distances(slots, scratch), 0, unclean, count),
              count);
      case PartData.Scaled(FrameOfReferenceIntegers digits, double power) -> {
        double[] values = scratch.doubles(count);
        int mark = scratch.mark();
        WideningLoops.toDoubles(
            digits.distances(slots, scratch), (double) digits.base(), power, values, count);
        scratch.release(mark);
        yield new DoubleVector(MissingRows.zero(values, validity, count), validity, count);
      }
      case PartData.Doubles doubles -> {
        double[] values = scratch.doubles(count);
        if (slots.isRun()) {
          RawMemory.copy(doubles.address() + 8L * slots.first(), values, count);
        } else {
          WideningLoops.pickDoubles(doubles.address(), slots.list(), slots.first(), values, count);
        }
        yield new DoubleVector(MissingRows.zero(values, unclean, count), validity, count);
      }
      case PartData.Times(TimeFormat format, long step, FrameOfReferenceIntegers steps) -> {
        long[] ticks = steps.longs(slots, scratch);
        for (int index = 0; step > 1 && index < count; index++) {
          ticks[index] *= step;
        }
        yield new TemporalVector(format, MissingRows.zero(ticks, validity, count), validity, count);
      }
      case PlainStrings.Plain text -> strings(text, slots, validity, scratch);
      case CompressedText text -> text.read(slots, validity, scratch);
      case PlainStrings computed -> computed(computed, slots);
      case PartData.Booleans(long address) -> {
        long[] bits = WideningLoops.bits(address, slots, scratch);
        for (int word = 0; unclean != null && word < Bits.words(count); word++) {
          bits[word] &= unclean[word];
        }
        yield new BooleanVector(bits, validity, count);
      }
      case PartData.Lists(LinearOffsets offsets) -> lists(offsets, rows, slots, validity);
      case PartData.Objects _ -> MissingRows.clear(rows, validity, scratch);
    };
  }

  static StringVector strings(
      PlainStrings.Plain text, SlotSelection slots, long @Nullable [] validity, Scratch scratch) {
    int count = slots.count();
    int[] starts = text.offsets().read(slots, scratch);
    int[] ends = text.offsets().ends(slots, starts, scratch);
    int low = starts[0];
    int high = ends[count - 1];
    long wanted = (long) high - low;
    if (!slots.isRun()) {
      MissingRows.empty(starts, ends, validity, count);
      wanted = 0;
      for (int index = 0; index < count; index++) {
        low = Math.min(low, starts[index]);
        high = Math.max(high, ends[index]);
        wanted += ends[index] - starts[index];
      }
    }
    // One copy of the whole span beats many small ones, unless most of it is not wanted.
    if (high - low <= 4 * wanted) {
      byte[] bytes = scratch.bytes(high - low + PlainStrings.SLACK);
      RawMemory.copy(text.address() + low, bytes, 0, high - low);
      subtract(starts, low, count);
      subtract(ends, low, count);
      return new StringVector(bytes, starts, ends, validity, count);
    }
    byte[] bytes = scratch.bytes((int) wanted + PlainStrings.SLACK);
    for (int index = 0, at = 0; index < count; index++) {
      ends[index] =
          PlainStrings.Plain.copy(
              text.address() + starts[index], ends[index] - starts[index], bytes, at);
      starts[index] = at;
      at = ends[index];
    }
    return new StringVector(bytes, starts, ends, validity, count);
  }

  private static void subtract(int[] values, int amount, int count) {
    for (int index = 0; index < count; index++) {
      values[index] -= amount;
    }
  }

  private StringVector computed(PlainStrings text, SlotSelection slots) {
    int count = slots.count();
    long room = PlainStrings.SLACK;
    for (int index = 0; index < count; index++) {
      room += text.room(slots.get(index));
    }
    byte[] bytes = scratch.bytes(MissingRows.checkLength(room));
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    for (int index = 0, at = 0; index < count; index++) {
      starts[index] = at;
      at = text.copy(slots.get(index), bytes, at);
      ends[index] = at;
    }
    return new StringVector(bytes, starts, ends, null, count);
  }

  private Vector lists(
      LinearOffsets offsets,
      ReferenceVector rows,
      SlotSelection slots,
      long @Nullable [] validity) {
    int count = slots.count();
    StoredColumn elements = column.elements();
    if (elements == null) {
      Value[] arrays = new Value[count];
      Arrays.setAll(arrays, index -> Bits.isValid(validity, index) ? rows.get(index) : Value.NULL);
      return new BoxedVector(arrays, count);
    }
    int[] starts = offsets.read(slots, scratch);
    int[] ends = offsets.ends(slots, starts, scratch);
    int firstRow = elements.space().firstRows()[group];
    if (!slots.isRun()) {
      MissingRows.empty(starts, ends, validity, count);
      subtract(starts, -firstRow, count);
      subtract(ends, -firstRow, count);
      return lists(elements, starts, ends, validity, count, scratch);
    }
    int low = starts[0];
    int total = ends[count - 1] - low;
    subtract(starts, low, count);
    subtract(ends, low, count);
    return new ListVector(
        new ReferenceVector(
            elements, Gather.sequence(firstRow + low, total, scratch), total > 0, total),
        starts,
        ends,
        validity,
        count);
  }

  /** Arrays from ranges of the elements' row ids, which are overwritten. */
  static ListVector lists(
      StoredColumn elements,
      int[] starts,
      int[] ends,
      long @Nullable [] validity,
      int count,
      Scratch scratch) {
    // A row that repeats, as after a join, shares its elements.
    int[] offsets = scratch.ints(count + 1);
    int[] firsts = scratch.ints(count);
    long total = 0;
    for (int index = 0, lastStart = -1, lastEnd = -1; index < count; index++) {
      int length = ends[index] - starts[index];
      int differences = (starts[index] ^ lastStart) | (ends[index] ^ lastEnd);
      lastStart = starts[index];
      lastEnd = ends[index];
      firsts[index] = lastStart;
      offsets[index] = (int) total;
      total += length & ((differences | -differences) >> 31);
      starts[index] = (int) total - length;
      ends[index] = (int) total;
    }
    offsets[count] = MissingRows.checkLength(total);
    return new ListVector(
        new ReferenceVector(
            elements, Gather.ranges(firsts, offsets, count, scratch), false, offsets[count]),
        starts,
        ends,
        validity,
        count);
  }
}
