package dev.quiver.formats.load;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanCounters;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.ColumnWriter;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Imports a columnar file through its table scan, from its columns to the writer's. */
final class ColumnarChunker implements InputChunker {
  private static final int BATCH_ROWS = 8192;

  private final InputFile file;
  private final TableSource table;
  private final TableScan scan;
  private final LongConsumer progress;

  /** The columns that are read; null for all. */
  private final @Nullable Shape shape;

  private int nextSplit;
  private long nextRow;

  ColumnarChunker(
      InputFile file,
      TableSource table,
      AttributeNames wanted,
      BufferPool buffers,
      LongConsumer progress) {
    shape =
        wanted.all()
            ? null
            : new Shape(
                table.firstAttributes().stream().filter(wanted::contains).distinct().toList());
    this.file = file;
    this.table = table;
    this.progress = progress;
    // The splits must be the same on any machine, as they decide the store's row groups.
    int threads = 8;
    scan =
        table.scan(
            new ScanRequest(
                shape == null
                    ? List.of(ScanColumn.Special.WHOLE_ROW)
                    : shape.names().stream().<ScanColumn>map(ScanColumn.Attribute::new).toList(),
                _ -> true,
                ScanRequest.Accuracy.EXACT,
                threads,
                buffers,
                new ScanCounters(),
                () -> {}));
  }

  @Override
  public @Nullable InputChunk next(int rows, ChunkBuffer buffer) {
    int most = rows == ANY_ROWS ? BATCH_ROWS : rows;
    int first = nextSplit;
    long firstRow = nextRow;
    while (nextSplit < scan.splitCount()
        && (nextSplit == first || nextRow - firstRow + scan.rowCount(nextSplit) <= most)) {
      nextRow += scan.rowCount(nextSplit++);
    }
    int end = nextSplit;
    return first == end
        ? null
        : output -> {
          Scratch scratch = buffer.scratch();
          long row = firstRow;
          for (int split = first; split < end; split++) {
            read(split, row, output, scratch);
            row += scan.rowCount(split);
          }
          progress.accept(
              (long) ((double) Files.size(file.path()) * (row - firstRow) / table.estimatedRows()));
        };
  }

  private void read(int number, long firstRow, ChunkOutput output, Scratch scratch) {
    long done = 0;
    try (Split split = scan.open(number, () -> {})) {
      for (int size; !output.isAbandoned() && (size = split.next(BATCH_ROWS)) > 0; done += size) {
        write(documents(split, size, scratch), firstRow + done, output);
        scratch.release(0);
      }
    } catch (BrokenValueException _) {
      readRowByRow(number, firstRow, done, output, scratch);
    }
  }

  /** Finds the rows that are broken, after so many that were not. */
  private void readRowByRow(
      int number, long firstRow, long done, ChunkOutput output, Scratch scratch) {
    try (Split split = scan.open(number, () -> {})) {
      for (long row = 0; !output.isAbandoned() && split.next(1) > 0; row++) {
        try {
          if (row >= done) {
            write(documents(split, 1, scratch), firstRow + row, output);
          }
        } catch (BrokenValueException e) {
          output.reject(file.rowPlace(firstRow + row), e.problem());
        }
        scratch.release(0);
      }
    }
  }

  private Vector documents(Split split, int size, Scratch scratch) {
    if (shape == null) {
      return split.column(0, null, size, scratch);
    }
    Vector[] fields = new Vector[shape.size()];
    Arrays.setAll(fields, column -> split.column(column, null, size, scratch));
    return new StructVector(shape, fields, null, size);
  }

  private void write(Vector documents, long firstRow, ChunkOutput output) {
    ColumnWriter.writeAll(
        documents,
        output.writer(),
        (problem, row) -> output.reject(file.rowPlace(firstRow + row), problem));
  }
}
