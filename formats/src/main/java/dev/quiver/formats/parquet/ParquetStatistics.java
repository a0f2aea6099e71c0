package dev.quiver.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.formats.input.RandomAccessInput;
import java.io.IOException;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.Statistics;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of the values in a row group or a page of one column outside any list.
 *
 * @param least the least value other than null, in its stored form; null if it is not known
 * @param nulls how many are null; -1 if it is not known
 */
record ParquetStatistics(
    ParquetField.Leaf leaf,
    byte @Nullable [] least,
    byte @Nullable [] greatest,
    long nulls,
    long rows) {

  /**
   * {@code ordered} tells whether the footer says that the limits follow the column's own order.
   */
  static ParquetStatistics of(
      ParquetField.Leaf leaf, @Nullable Statistics stated, long rows, boolean ordered) {
    long nulls =
        leaf.levels().present() == 0
            ? 0
            : stated != null && stated.isSetNull_count() ? stated.null_count : -1;
    if (stated != null
        && stated.isSetMin_value()
        && stated.isSetMax_value()
        && (ordered || isSigned(leaf))) {
      return new ParquetStatistics(leaf, stated.getMin_value(), stated.getMax_value(), nulls, rows);
    }
    // The old fields compare everything as signed.
    return stated != null && stated.isSetMin() && stated.isSetMax() && isSigned(leaf)
        ? new ParquetStatistics(leaf, stated.getMin(), stated.getMax(), nulls, rows)
        : new ParquetStatistics(leaf, null, null, nulls, rows);
  }

  private static boolean isSigned(ParquetField.Leaf leaf) {
    Type type = leaf.element().type;
    return (type == Type.INT32 || type == Type.INT64 || type == Type.FLOAT || type == Type.DOUBLE)
        && leaf.type() != ParquetType.Plain.UNSIGNED_32
        && leaf.type() != ParquetType.Plain.UNSIGNED_64;
  }

  /**
   * Each page's statistics by its first row, from the page index or else from the pages' headers.
   */
  static NavigableMap<Long, ParquetStatistics> ofPages(
      ParquetField.Leaf leaf,
      ColumnChunk chunk,
      boolean ordered,
      RandomAccessInput file,
      BufferPool buffers)
      throws IOException {
    NavigableMap<Long, ParquetStatistics> pages = new TreeMap<>();
    long rows = chunk.meta_data.num_values;
    if (chunk.isSetColumn_index_offset() && chunk.isSetOffset_index_offset()) {
      ColumnIndex limits = Util.readColumnIndex(file.stream(chunk.column_index_offset));
      OffsetIndex places = Util.readOffsetIndex(file.stream(chunk.offset_index_offset));
      for (int page = places.page_locations.size() - 1; page >= 0; page--) {
        long first = places.page_locations.get(page).first_row_index;
        Statistics stated = new Statistics();
        if (!limits.null_pages.get(page)) {
          stated
              .setMin_value(limits.min_values.get(page))
              .setMax_value(limits.max_values.get(page));
        }
        if (limits.isSetNull_counts()) {
          stated.setNull_count(limits.null_counts.get(page));
        }
        pages.put(first, of(leaf, stated, rows - first, ordered));
        rows = first;
      }
      return pages;
    }
    try (PageReader reader = new PageReader(file, chunk.meta_data, buffers)) {
      for (long first = 0; first < rows; ) {
        PageReader.Page page = reader.next();
        Statistics stated =
            page.header().isSetData_page_header()
                ? page.header().data_page_header.statistics
                : page.header().data_page_header_v2.statistics;
        if (stated == null) {
          return new TreeMap<>();
        }
        pages.put(first, of(leaf, stated, page.entries(), ordered));
        first += page.entries();
      }
    }
    return pages;
  }

  /** Limits in AQL's order, where the file's imply any. */
  Column.@Nullable Bounds bounds(ColumnContext context) {
    if (nulls == rows) {
      return new Column.Bounds(Value.NULL, Value.NULL);
    }
    Column.Bounds values =
        least == null || greatest == null
            ? null
            : leaf.type() == ParquetType.Plain.TEXT
                ? textBounds(least, greatest)
                : scalarBounds(least, greatest, context);
    // Statistics leave out NaN, which is null to AQL.
    boolean floating =
        leaf.type() == ParquetType.Plain.DOUBLE || leaf.type() == ParquetType.Plain.FLOAT;
    return values == null || (nulls == 0 && !floating)
        ? values
        : new Column.Bounds(Value.NULL, values.greatest());
  }

  /** See {@link ZoneMaps#mayHold}. */
  boolean mayHold(Value value, ColumnContext context) {
    if (value.isNull() || least == null || greatest == null) {
      return true;
    }
    if (leaf.type() != ParquetType.Plain.TEXT) {
      Column.Bounds values = scalarBounds(least, greatest, context);
      return values == null || ValueOrder.compare(value, values.least()) >= 0;
    }
    if (!(value instanceof StringValue(String text))) {
      return false;
    }
    // The replacement character stands for broken bytes, which may sort anywhere.
    byte[] bytes = text.getBytes(UTF_8);
    return text.indexOf('\uFFFD') >= 0
        || (Arrays.compareUnsigned(bytes, least) >= 0
            && Arrays.compareUnsigned(bytes, greatest) <= 0);
  }

  /**
   * Files order text by bytes and AQL by ICU, so only the limits' common prefix carries over.
   * Values from 2024-03-05 to 2024-03-29 all lie from "2024-03" to "2024-04".
   */
  private static Column.@Nullable Bounds textBounds(byte[] least, byte[] greatest) {
    int common = Arrays.mismatch(least, greatest);
    if (common < 0) {
      Value only = Value.of(new String(least, UTF_8));
      return new Column.Bounds(only, only);
    }
    int length = 0;
    for (int at = 0; at < common && least[at] >= ' '; at++) {
      int letter = least[at] | 0x20;
      if ((least[at] >= '0' && least[at] < '9') || (letter >= 'a' && letter < 'z')) {
        length = at + 1;
      }
    }
    if (length == 0) {
      return null;
    }
    byte[] above = Arrays.copyOf(least, length);
    above[length - 1]++;
    return new Column.Bounds(
        Value.of(new String(least, 0, length, UTF_8)), Value.of(new String(above, UTF_8)));
  }

  private Column.@Nullable Bounds scalarBounds(byte[] low, byte[] high, ColumnContext context) {
    Value first = value(low, context);
    Value last = value(high, context);
    return first == null || last == null ? null : new Column.Bounds(first, last);
  }

  /** A limit's AQL value, if AQL orders the values up to it as the file does. */
  private @Nullable Value value(byte[] stored, ColumnContext context) {
    boolean temporal =
        leaf.type() == ParquetType.Plain.DATE || leaf.type() instanceof ParquetType.Timestamp;
    // Writers have ordered decimals of bytes in several ways.
    if (stored.length != PlainDecoder.width(leaf.element())
        || !(isSigned(leaf)
            || leaf.type() == ParquetType.Plain.UNSIGNED_32
            || leaf.type() == ParquetType.Plain.UNSIGNED_64)
        || leaf.type() instanceof ParquetType.Time) {
      return null;
    }
    try {
      PageBytes bytes = new PageBytes(Arrays.copyOf(stored, BufferPool.PADDING), 0, stored.length);
      Value value =
          context
              .convert(
                  new PlainDecoder(bytes, leaf.element()).read(1, Scratch.HEAP), leaf, Scratch.HEAP)
              .get(0);
      // A year with a sign, and an integer that became a string, sort out of turn.
      return (temporal
              ? Character.isDigit(Casts.toText(value).charAt(0))
              : value instanceof NumberValue)
          ? value
          : null;
    } catch (IOException | java.time.DateTimeException | ArithmeticException _) {
      return null;
    }
  }
}
