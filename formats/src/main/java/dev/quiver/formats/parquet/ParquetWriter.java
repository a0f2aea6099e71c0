package dev.quiver.formats.parquet;

import com.github.luben.zstd.Zstd;
import dev.quiver.core.value.Value;
import dev.quiver.formats.output.InferredType;
import dev.quiver.formats.output.OutputTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Writes a table as Parquet with Zstandard. It drives parquet-java's page and file writers itself,
 * because the library's own record writer cannot be compiled against without Hadoop.
 */
public final class ParquetWriter {
  private static final int GROUP_ROWS = 1 << 17;
  private static final long GROUP_BYTES = 64L << 20;
  private static final int ROWS_BETWEEN_SIZE_CHECKS = 256;

  interface Rows {
    /** What writes the next row as a record; null after the last. */
    @Nullable Consumer<RecordConsumer> next() throws IOException;
  }

  private ParquetWriter() {}

  public static void write(OutputTable table, OutputStream stream) throws IOException {
    Map<String, InferredType> columns = table.columns();
    write(
        ParquetRecords.schema(columns),
        () ->
            table.next() instanceof Value row
                ? consumer -> new ParquetRecords(consumer).write(row, columns)
                : null,
        stream);
  }

  static void write(MessageType schema, Rows rows, OutputStream stream) throws IOException {
    write(schema, rows, ParquetProperties.builder().build(), GROUP_ROWS, stream);
  }

  static void write(
      MessageType schema,
      Rows rows,
      ParquetProperties properties,
      int groupRows,
      OutputStream stream)
      throws IOException {
    int truncation = properties.getColumnIndexTruncateLength();
    try (ParquetFileWriter file =
        new ParquetFileWriter(
            new Target(stream),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            GROUP_BYTES,
            0,
            truncation,
            properties.getStatisticsTruncateLength(),
            true)) {
      file.start();
      for (Consumer<RecordConsumer> row = rows.next(); row != null; ) {
        try (ColumnChunkPageWriteStore pages =
                new ColumnChunkPageWriteStore(
                    new Compressor(), schema, properties.getAllocator(), truncation);
            ColumnWriteStore columns = properties.newColumnWriteStore(schema, pages)) {
          RecordConsumer records =
              new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
          int count = 0;
          do {
            row.accept(records);
            row = rows.next();
          } while (++count < groupRows
              && row != null
              && (count % ROWS_BETWEEN_SIZE_CHECKS != 0
                  || columns.getBufferedSize() < GROUP_BYTES));
          records.flush();
          file.startBlock(count);
          columns.flush();
          pages.flushToFileWriter(file);
          file.endBlock();
        }
      }
      file.end(Map.of());
    }
  }

  private static final class Compressor implements CompressionCodecFactory.BytesInputCompressor {
    @Override
    public BytesInput compress(BytesInput page) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream(Math.toIntExact(page.size()));
      page.writeAllTo(bytes);
      return BytesInput.from(Zstd.compress(bytes.toByteArray()));
    }

    @Override
    public CompressionCodecName getCodecName() {
      return CompressionCodecName.ZSTD;
    }

    @Override
    public void release() {}
  }

  /** The caller's stream as a file, which closing leaves open. */
  private static final class Target extends PositionOutputStream implements OutputFile {
    private final OutputStream stream;
    private long position;

    Target(OutputStream stream) {
      this.stream = stream;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      stream.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int start, int length) throws IOException {
      stream.write(bytes, start, length);
      position += length;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
