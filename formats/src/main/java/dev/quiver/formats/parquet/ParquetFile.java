package dev.quiver.formats.parquet;

import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.ColumnarFile;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.RandomAccessInput;
import dev.quiver.formats.input.SharedColumns;
import dev.quiver.formats.input.Temporals;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;

/** A Parquet file as a table. Opening it reads only its footer. */
public final class ParquetFile implements ColumnarFile {
  /** A smaller file may be done with before a codec that it does not use has been loaded. */
  private static final long PRELOAD_BYTES = 1 << 20;

  private static final byte[] MAGIC = {'P', 'A', 'R', '1'};
  private static final int TRAILER_BYTES = Integer.BYTES + MAGIC.length;
  private static final int BATCH_ROWS = 8192;

  private final InputFile file;
  private final SharedColumns shared;
  private final FileMetaData footer;
  private final ParquetField.Struct schema;
  private final List<ParquetField.Leaf> leaves = new ArrayList<>();
  private long rows;

  /** In {@code textColumns}, bytes without an annotation are taken for text. */
  public ParquetFile(InputFile file, SharedColumns shared, Set<String> textColumns) {
    this.file = file;
    this.shared = shared;
    try (RandomAccessInput input = new RandomAccessInput(file)) {
      footer = readFooter(input);
      schema = ParquetSchema.of(footer.schema, textColumns);
      addLeaves(schema);
      for (RowGroup group : footer.row_groups) {
        check(group);
        rows = Math.addExact(rows, group.num_rows);
      }
    } catch (IOException | RuntimeException e) {
      throw file.failure(e);
    }
  }

  private static FileMetaData readFooter(RandomAccessInput input) throws IOException {
    long end = input.size() - TRAILER_BYTES;
    byte[] trailer = new byte[TRAILER_BYTES];
    input.read(Math.max(0, end), trailer, TRAILER_BYTES);
    int length = ByteBuffer.wrap(trailer).order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!Arrays.equals(trailer, Integer.BYTES, TRAILER_BYTES, MAGIC, 0, MAGIC.length)) {
      throw new IOException("it does not end as a Parquet file does; it may have been cut short");
    }
    if (length <= 0 || length > end) {
      throw new IOException("its footer is damaged");
    }
    if (end >= PRELOAD_BYTES) {
      PageCodecs.preload();
    }
    byte[] bytes = new byte[length];
    input.read(end - length, bytes, length);
    try {
      // No list or string can be longer than the footer, which bounds what damage can allocate.
      return Util.readFileMetaData(new ByteArrayInputStream(bytes), length);
    } catch (IOException e) {
      throw new IOException("its footer is damaged", e);
    }
  }

  private void addLeaves(ParquetField field) {
    switch (field) {
      case ParquetField.Leaf leaf -> leaves.add(leaf);
      case ParquetField.Struct struct -> struct.fields().values().forEach(this::addLeaves);
      case ParquetField.Repeated list -> addLeaves(list.element());
      case ParquetField.KeyValues map -> addLeaves(map.entries());
      case ParquetField.Variant variant -> addLeaves(variant.parts());
    }
  }

  private void check(RowGroup group) throws IOException {
    if (group.num_rows < 0 || group.columns.size() != leaves.size()) {
      throw new IOException("a row group does not have the schema's columns");
    }
    for (ParquetField.Leaf leaf : leaves) {
      ColumnChunk chunk = group.columns.get(leaf.column());
      if (chunk.isSetCrypto_metadata()) {
        throw new IOException("it is an encrypted Parquet file; decrypt it first");
      }
      if (chunk.meta_data == null
          || chunk.meta_data.num_values < group.num_rows
          || (leaf.levels().repetition() == 0 && chunk.meta_data.num_values > group.num_rows)) {
        throw new IOException(
            "the column '" + leaf.path().getFirst() + "' does not have the stated rows");
      }
      PageCodecs.requireSupported(chunk.meta_data.codec);
    }
  }

  InputFile file() {
    return file;
  }

  ParquetField.Struct schema() {
    return schema;
  }

  List<RowGroup> rowGroups() {
    return footer.row_groups;
  }

  List<ParquetField.Leaf> leaves() {
    return leaves;
  }

  SharedColumns shared() {
    return shared;
  }

  /** Whether the column's statistics follow the order of its type. */
  boolean isOrdered(ParquetField.Leaf leaf) {
    return footer.isSetColumn_orders()
        && footer.column_orders.size() == leaves.size()
        && footer.column_orders.get(leaf.column()).isSetTYPE_ORDER();
  }

  @Override
  public List<String> firstAttributes() {
    return rows == 0 ? List.of() : List.copyOf(schema.fields().keySet());
  }

  @Override
  public long estimatedRows() {
    return rows;
  }

  @Override
  public TableScan scan(ScanRequest request) {
    return new ParquetScan(this, request);
  }

  @Override
  public int timestampDigits(List<String> path, Runnable checkCancelled) {
    int digits = 3;
    for (ParquetField.Leaf leaf : leaves) {
      if (leaf.path().equals(path)) {
        digits = Math.max(digits, timestampDigits(leaf, checkCancelled));
      }
    }
    return digits;
  }

  /** Reads the column, up to the first value that needs all the digits that its unit has. */
  private int timestampDigits(ParquetField.Leaf leaf, Runnable checkCancelled) {
    ChronoUnit unit =
        switch (leaf.type()) {
          case ParquetType.Timestamp(ChronoUnit stated, boolean utc) when utc -> stated;
          case ParquetType.Plain.INT96 -> ChronoUnit.NANOS;
          default -> ChronoUnit.MILLIS;
        };
    int most = Temporals.digits(new long[] {1}, 1, unit);
    int digits = 3;
    ParquetField.Leaf raw =
        new ParquetField.Leaf(
            leaf.levels(), leaf.column(), leaf.path(), leaf.element(), ParquetType.RAW);
    ScanRequest request = ScanRequest.of(List.of(), ScanRequest.Accuracy.EXACT, 1);
    ColumnContext context = ColumnContext.of(raw, shared, request);
    Scratch scratch = new Scratch();
    try (RandomAccessInput input = new RandomAccessInput(file)) {
      for (RowGroup group : footer.row_groups) {
        try (ColumnReader reader =
            new ColumnReader(
                raw, group.columns.get(leaf.column()).meta_data, input, context, request)) {
          for (long row = 0; row < group.num_rows && digits < most; row += BATCH_ROWS) {
            checkCancelled.run();
            ColumnReader.Entries entries =
                reader.read(row, (int) Math.min(BATCH_ROWS, group.num_rows - row), scratch);
            Vector values = reader.values(entries, null, entries.valueCount(), scratch);
            long[] counts =
                switch (values) {
                  case LongVector integers -> integers.values();
                  case StringVector bytes -> Int96.fractions(bytes, scratch);
                  default -> new long[0];
                };
            digits = Math.max(digits, Temporals.digits(counts, values.size(), unit));
            scratch.release(0);
          }
        }
      }
    } catch (IOException | RuntimeException e) {
      throw file.failure(e);
    }
    return digits;
  }
}
