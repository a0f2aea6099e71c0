package dev.quiver.formats.parquet;

import dev.hardwood.metadata.ColumnChunk;
import dev.hardwood.metadata.CompressionCodec;
import dev.hardwood.metadata.RowGroup;
import dev.hardwood.reader.ParquetFileReader;
import dev.hardwood.reader.RowReader;
import dev.hardwood.schema.SchemaNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.StructFieldNames;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Cuts a Parquet file between its row groups. Each chunk opens the file for itself. */
public final class ParquetReader implements InputChunker {
  private final InputFile file;
  private final LongConsumer progress;
  private final Deque<RowGroup> groups;
  private final long totalRows;
  private long nextRow;

  public ParquetReader(InputFile file, LongConsumer progress) throws IOException {
    this.file = file;
    this.progress = progress;
    try (ParquetFileReader reader = open()) {
      groups = new ArrayDeque<>(reader.getFileMetaData().rowGroups());
      totalRows = reader.getFileMetaData().numRows();
      checkSchema(reader.getFileSchema().getRootNode());
      checkCodecs();
    } catch (RuntimeException e) {
      throw file.failure(e);
    }
  }

  @Override
  public @Nullable InputChunk next(int rows, ChunkBuffer buffer) {
    long first = nextRow;
    while (!groups.isEmpty()
        && (nextRow == first || nextRow - first + groups.getFirst().numRows() <= rows)) {
      nextRow += groups.removeFirst().numRows();
    }
    long count = nextRow - first;
    return count == 0 ? null : output -> read(first, count, output);
  }

  private static void checkSchema(SchemaNode node) throws IOException {
    if (node instanceof SchemaNode.GroupNode group) {
      StructFieldNames.requireDistinct(group.children().stream().map(SchemaNode::name).toList());
      // Hardwood would give a part of each such key, and pair it with another key's value.
      if (group.isMap() && group.getMapKey() instanceof SchemaNode.GroupNode) {
        throw new IOException(
            "the map '"
                + group.name()
                + "' has lists, maps or structs as keys, which is not supported");
      }
      for (SchemaNode child : group.children()) {
        checkSchema(child);
      }
    }
  }

  private void checkCodecs() throws IOException {
    for (RowGroup group : groups) {
      for (ColumnChunk column : group.columns()) {
        CompressionCodec codec = column.metaData().codec();
        if (codec == CompressionCodec.BROTLI || codec == CompressionCodec.LZO) {
          throw new IOException(
              "it is compressed with " + codec + "; only Snappy, gzip, Zstandard and LZ4 are read");
        }
      }
    }
  }

  private ParquetFileReader open() throws IOException {
    return ParquetFileReader.open(new CheckedFile(dev.hardwood.InputFile.of(file.path())));
  }

  private void read(long first, long count, ChunkOutput output) throws IOException {
    try (ParquetFileReader reader = open();
        RowReader rows = reader.buildRowReader().skip(first).head(count).build()) {
      SchemaNode.GroupNode schema = reader.getFileSchema().getRootNode();
      ParquetValues values = new ParquetValues(output.writer());
      long row = first + 1;
      for (; rows.hasNext() && !output.isAbandoned(); row++) {
        try {
          rows.next();
          values.writeStruct(rows, schema);
        } catch (AqlException e) {
          output.reject(file.name() + ", row " + row, e);
        }
      }
      if (row <= first + count && !output.isAbandoned()) {
        throw new IOException("row " + row + " is missing from its columns");
      }
    } catch (AqlException e) {
      throw e;
    } catch (RuntimeException damage) {
      throw file.failure(damage);
    }
    progress.accept(Files.size(file.path()) * count / Math.max(count, totalRows));
  }
}
