package dev.quiver.engine;

import dev.quiver.core.value.Value;
import dev.quiver.formats.arrow.ArrowFiles;
import dev.quiver.formats.csv.CsvWriter;
import dev.quiver.formats.json.JsonWriter;
import dev.quiver.formats.output.OutputFile;
import dev.quiver.formats.output.OutputTable;
import dev.quiver.formats.parquet.ParquetWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The forms in which rows are written. All but the JSON ones have a column for each attribute, or
 * the one column {@code value} if the rows are not objects.
 */
public enum OutputFormat {
  /** One array. */
  JSON,
  /** A value to a line. */
  JSONL,
  /** Text that a spreadsheet would run as a formula gets an apostrophe before it. */
  CSV,
  /** As {@link #CSV}, with all text as it is. */
  RAW_CSV,
  /** As {@link #CSV}, with tabs between the cells. */
  TSV,
  /** As {@link #TSV}, with all text as it is. */
  RAW_TSV,
  /** Apache Parquet, compressed with Zstandard. */
  PARQUET,
  /** An Arrow IPC file. */
  ARROW;

  /** {@return the format that a file's name ends in, before any {@code .gz} or {@code .zst}} */
  public static Optional<OutputFormat> of(Path file) {
    String name = OutputFile.uncompressedName(file);
    return Optional.ofNullable(
        switch (name.substring(Math.max(0, name.lastIndexOf('.')))) {
          case ".json" -> JSON;
          case ".jsonl", ".ndjson" -> JSONL;
          case ".csv" -> CSV;
          case ".tsv" -> TSV;
          case ".parquet" -> PARQUET;
          case ".arrow", ".feather", ".ipc" -> ARROW;
          default -> null;
        });
  }

  void write(Iterator<Value> rows, OutputStream stream, Consumer<String> notes) throws IOException {
    switch (this) {
      case JSON -> JsonWriter.writeArray(rows, stream);
      case JSONL -> JsonWriter.writeLines(rows, stream);
      default -> {
        try (OutputTable table = OutputTable.of(rows)) {
          write(table, stream, notes);
        }
      }
    }
  }

  private void write(OutputTable table, OutputStream stream, Consumer<String> notes)
      throws IOException {
    switch (this) {
      case PARQUET -> ParquetWriter.write(table, stream);
      case ARROW -> ArrowFiles.write(table, stream);
      default -> {
        CsvWriter writer =
            new CsvWriter(
                this == TSV || this == RAW_TSV ? '\t' : ',', this == RAW_CSV || this == RAW_TSV);
        writer.write(table, stream);
        writer.notes().forEach(notes);
      }
    }
  }
}
