package dev.quiver.store.column;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.encoding.Decimals;
import dev.quiver.store.encoding.Encoding;
import dev.quiver.store.encoding.FsstSymbolTable;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads random rows of all groups. A table gives each page's address, width and base, so loops
 * without branches serve every width. The loads have a loop to themselves, in which many cache
 * misses overlap: that is three times as fast as one loop for all. Rows that the table cannot
 * serve, as those of rare types or of the write buffer, are read afterwards.
 */
final class FlatGather {
  private enum Kind {
    INTEGERS,
    DOUBLES,
    CODES,
    TIMES,
    TEXT,
    LISTS,
    OBJECTS
  }

  private static final long ALL_VALID = -1;
  private static final long NONE_VALID = 0;

  /** Where pages without a buffer read, to mask all bits away. */
  private static final long NOWHERE = Arena.global().allocate(Long.BYTES).address();

  private final StoredColumn column;
  private final Kind kind;
  private final int shift;

  // Each array has an entry for row -1, and then one for each page.

  /** The first row of the group that the page is in. */
  private final int[] firstRows;

  /** The address that row 0 would have. */
  private final long[] origins;

  private final long[] widths;
  private final long[] masks;

  /** Added to what is loaded. It makes a string's offset an address, and an array's a row id. */
  private final long[] bases;

  /** For offsets: the slope of their line. For times: their step. */
  private final long[] slopes;

  /** For compressed text: the address of its symbols; else zero. */
  private final long[] tables;

  /** A power of ten, or zero where a double's bits are stored. */
  private final double[] powers;

  private final double[] inverses;

  /** One of the constants, or the address of the group's validity bitmap. */
  private final long[] bitmaps;

  /** Whether the page has values that the table does not serve. */
  private final boolean[] irregular;

  /** A chunk with codes. Its dictionary is not kept here, so that it can be evicted. */
  private @Nullable ColumnChunk coded;

  /** The format of the times that are served: that of the first. */
  private @Nullable TimeFormat format;

  /** What each string starts with, besides its stored bytes. */
  private byte[] prefix = new byte[0];

  private FlatGather(StoredColumn column, Kind kind) {
    this.column = column;
    this.kind = kind;
    RowIdSpace space = column.space();
    shift = space.shift();
    int count = space.groupOfPage().length + 1;
    firstRows = new int[count];
    origins = new long[count];
    widths = new long[count];
    masks = new long[count];
    bases = new long[count];
    slopes = new long[count];
    tables = new long[count];
    powers = new double[count];
    inverses = new double[count];
    bitmaps = new long[count];
    irregular = new boolean[count];
    Arrays.fill(origins, NOWHERE);
    for (int page = 1; page < count; page++) {
      describe(page, space.groupOfPage()[page - 1]);
    }
  }

  /** A table for the column's commonest kind of value, or null if none can be served. */
  static @Nullable FlatGather of(StoredColumn column) {
    Map<Kind, Long> counts = new EnumMap<>(Kind.class);
    for (int group = 0; group < column.groupCount(); group++) {
      for (TypedPart part : column.chunkOrEmpty(group).describedParts()) {
        Kind kind = kind(part);
        if (kind != null) {
          counts.put(kind, counts.getOrDefault(kind, 0L) + part.presence().count());
        }
      }
    }
    if (counts.containsKey(Kind.DOUBLES)) {
      counts.put(Kind.DOUBLES, counts.get(Kind.DOUBLES) + counts.getOrDefault(Kind.INTEGERS, 0L));
    }
    if (counts.containsKey(Kind.LISTS) && column.elements() == null) {
      counts.remove(Kind.LISTS);
    }
    return counts.isEmpty()
        ? null
        : new FlatGather(
            column, Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey());
  }

  private static @Nullable Kind kind(TypedPart part) {
    return part.presence().isSparse()
        ? null
        : switch (part.data()) {
          case FrameOfReferenceIntegers _ -> Kind.INTEGERS;
          case PartData.Scaled _, PartData.Doubles _ -> Kind.DOUBLES;
          case PartData.Codes _ -> Kind.CODES;
          case PartData.Times _ -> Kind.TIMES;
          case PlainStrings.Plain _,
              CompressedText _,
              PlainStrings.Prefixed(byte[] _, PlainStrings.Plain _) ->
              Kind.TEXT;
          case PartData.Lists _ -> Kind.LISTS;
          case PartData.Objects _ -> Kind.OBJECTS;
          default -> null;
        };
  }

  private void describe(int page, int group) {
    ColumnChunk chunk = column.chunkOrEmpty(group);
    firstRows[page] = column.space().firstRows()[group];
    int unserved = column.slice(group) == chunk ? chunk.parts().length : 1;
    for (TypedPart part : chunk.parts()) {
      boolean fits =
          (kind(part) == kind
                  && !(format != null
                      && part.data() instanceof PartData.Times times
                      && !times.format().equals(format)))
              || (kind == Kind.DOUBLES
                  && kind(part) == Kind.INTEGERS
                  && part.data() instanceof FrameOfReferenceIntegers integers
                  && isExact(integers.least())
                  && isExact(integers.greatest()));
      if (fits && bitmaps[page] == NONE_VALID) {
        unserved--;
        FrameOfReferenceIntegers buffer = describe(page, group, chunk, part.data());
        origins[page] = buffer.address() - (long) buffer.width() * firstRows[page];
        widths[page] = buffer.width();
        masks[page] = buffer.mask();
        bases[page] += buffer.base();
        inverses[page] = 1 / powers[page];
        bitmaps[page] = part.presence().isFull() ? ALL_VALID : part.presence().address();
      }
    }
    irregular[page] = unserved > 0;
  }

  /** Notes what is special to the data, and gives the buffer that has a number for each row. */
  private FrameOfReferenceIntegers describe(int page, int group, ColumnChunk chunk, PartData data) {
    return switch (data) {
      case FrameOfReferenceIntegers integers -> {
        powers[page] = 1;
        yield integers;
      }
      case PartData.Scaled(FrameOfReferenceIntegers digits, double power) -> {
        powers[page] = power;
        yield digits;
      }
      case PartData.Doubles doubles ->
          new FrameOfReferenceIntegers(doubles.address(), Long.BYTES, 0, 0, 0);
      case PartData.Codes(FrameOfReferenceIntegers codes) -> {
        coded = chunk;
        yield codes;
      }
      case PartData.Times times -> {
        format = times.format();
        slopes[page] = times.step();
        yield times.steps();
      }
      case PlainStrings.Prefixed prefixed -> {
        prefix = prefixed.prefix();
        yield describe(page, group, chunk, prefixed.keys());
      }
      case CompressedText text -> {
        tables[page] = text.table;
        yield describe(page, group, chunk, text.codes);
      }
      case PlainStrings.Plain(LinearOffsets offsets, long address) -> {
        bases[page] = address;
        slopes[page] = offsets.slope();
        yield offsets.rest();
      }
      case PartData.Lists(LinearOffsets offsets) -> {
        bases[page] = requireNonNull(column.elements()).space().firstRows()[group];
        slopes[page] = offsets.slope();
        yield offsets.rest();
      }
      case PartData.Objects objects -> objects.shapeNumbers();
      default -> throw new IllegalArgumentException("no table serves " + data);
    };
  }

  static boolean isExact(long value) {
    return value >= -NumberValue.EXACT_INTEGER_LIMIT && value <= NumberValue.EXACT_INTEGER_LIMIT;
  }

  Vector read(ReferenceVector rows, Scratch scratch) {
    int[] ids = rows.rows();
    int count = rows.size();
    int[] pages = scratch.ints(count);
    long[] validity = findPages(ids, pages, count) ? null : validity(ids, pages, count, scratch);
    Vector values =
        switch (kind) {
          case INTEGERS ->
              new LongVector(
                  MissingRows.zero(gather(ids, 0, pages, count, scratch), validity, count),
                  validity,
                  count);
          case DOUBLES ->
              new DoubleVector(
                  MissingRows.zero(
                      doubles(gather(ids, 0, pages, count, scratch), pages, count, scratch),
                      validity,
                      count),
                  validity,
                  count);
          case CODES ->
              new DictionaryVector(
                  column.dictionary(requireNonNull(coded)),
                  narrow(gather(ids, 0, pages, count, scratch), count, scratch),
                  count);
          case TIMES -> {
            long[] ticks = gather(ids, 0, pages, count, scratch);
            for (int index = 0; index < count; index++) {
              ticks[index] *= slopes[pages[index]];
            }
            yield new TemporalVector(
                requireNonNull(format), MissingRows.zero(ticks, validity, count), validity, count);
          }
          case TEXT ->
              strings(
                  offsets(ids, 0, pages, count, scratch),
                  offsets(ids, 1, pages, count, scratch),
                  pages,
                  validity,
                  count,
                  scratch);
          case LISTS ->
              ColumnChunkReader.lists(
                  requireNonNull(column.elements()),
                  narrow(offsets(ids, 0, pages, count, scratch), count, scratch),
                  narrow(offsets(ids, 1, pages, count, scratch), count, scratch),
                  validity,
                  count,
                  scratch);
          case OBJECTS -> MissingRows.clear(rows, validity, scratch);
        };
    if (validity == null) {
      return values;
    }
    int[] gaps = MissingRows.list(validity, count, scratch);
    int kept = 0;
    for (int index = 0, all = count - Bits.count(validity, count); index < all; index++) {
      gaps[kept] = gaps[index];
      kept += irregular[pages[gaps[index]]] ? 1 : 0;
    }
    return kept == 0
        ? values
        : MissingRows.fill(
            values,
            gaps,
            ScatteredReader.read(column, rows.take(gaps, kept, scratch), scratch),
            scratch);
  }

  /** Gives whether every row has a value for certain. */
  private boolean findPages(int[] ids, int[] pages, int count) {
    long all = ALL_VALID;
    for (int index = 0; index < count; index++) {
      pages[index] = (ids[index] >> shift) + 1;
      all &= bitmaps[pages[index]];
    }
    return all == ALL_VALID;
  }

  /** The number at each row, or so many slots after it. */
  private long[] gather(int[] ids, long after, int[] pages, int count, Scratch scratch) {
    long[] values = scratch.longs(count);
    for (int index = 0; index < count; index++) {
      values[index] = origins[pages[index]] + widths[pages[index]] * (ids[index] + after);
    }
    load(values, values, count);
    for (int index = 0; index < count; index++) {
      values[index] = (values[index] & masks[pages[index]]) + bases[pages[index]];
    }
    return values;
  }

  private long[] offsets(int[] ids, long after, int[] pages, int count, Scratch scratch) {
    long[] offsets = gather(ids, after, pages, count, scratch);
    for (int index = 0; index < count; index++) {
      offsets[index] +=
          Encoding.line(slopes[pages[index]], ids[index] + after - firstRows[pages[index]]);
    }
    return offsets;
  }

  private static void load(long[] addresses, long[] values, int count) {
    for (int index = 0; index < count; index++) {
      values[index] = RawMemory.getLong(addresses[index]);
    }
  }

  private long @Nullable [] validity(int[] ids, int[] pages, int count, Scratch scratch) {
    long[] validity = scratch.bitmap(count);
    for (int index = 0; index < count; index++) {
      long bitmap = bitmaps[pages[index]];
      long bit =
          bitmap == ALL_VALID || bitmap == NONE_VALID
              ? bitmap & 1
              : RawMemory.bit(bitmap, ids[index] - firstRows[pages[index]]);
      validity[index >>> 6] |= bit << index;
    }
    return Bits.count(validity, count) == count ? null : validity;
  }

  private double[] doubles(long[] raw, int[] pages, int count, Scratch scratch) {
    double[] values = scratch.doubles(count);
    for (int index = 0; index < count; index++) {
      int page = pages[index];
      values[index] =
          powers[page] == 0
              ? Double.longBitsToDouble(raw[index])
              : Decimals.decode((double) raw[index], powers[page], inverses[page]);
    }
    return values;
  }

  private static int[] narrow(long[] raw, int count, Scratch scratch) {
    int[] values = scratch.ints(count);
    for (int index = 0; index < count; index++) {
      values[index] = (int) raw[index];
    }
    return values;
  }

  /** Copies the strings between two addresses each. */
  private StringVector strings(
      long[] from, long[] to, int[] pages, long @Nullable [] validity, int count, Scratch scratch) {
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    for (int index = 0; index < count; index++) {
      ends[index] = (int) (to[index] - from[index]);
      from[index] = from[index] == 0 ? NOWHERE : from[index];
    }
    // Only brings the strings into the cache, all at once.
    load(from, to, count);
    long room = PlainStrings.SLACK + (long) count * prefix.length;
    for (int index = 0; index < count; index++) {
      long table = tables[pages[index]];
      room += table == 0 ? ends[index] : FsstSymbolTable.room(table, from[index], ends[index]);
    }
    byte[] bytes = scratch.bytes(MissingRows.checkLength(room));
    for (int index = 0, at = 0; index < count; index++) {
      starts[index] = at;
      if (prefix.length > 0 && Bits.isValid(validity, index)) {
        System.arraycopy(prefix, 0, bytes, at, prefix.length);
        at += prefix.length;
      }
      long table = tables[pages[index]];
      at =
          table == 0
              ? PlainStrings.Plain.copy(from[index], ends[index], bytes, at)
              : FsstSymbolTable.expand(table, from[index], ends[index], bytes, at);
      ends[index] = at;
    }
    return new StringVector(bytes, starts, ends, validity, count);
  }
}
