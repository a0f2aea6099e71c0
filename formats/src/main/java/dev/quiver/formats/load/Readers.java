package dev.quiver.formats.load;

import dev.quiver.formats.arrow.ArrowFiles;
import dev.quiver.formats.csv.ColumnSurvey;
import dev.quiver.formats.csv.CsvReader;
import dev.quiver.formats.input.FileFormat;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.json.JsonReader;
import dev.quiver.formats.parquet.ParquetReader;
import dev.quiver.formats.text.TextFile;
import java.io.IOException;
import java.util.function.LongConsumer;

/** Tells a file's format by its content, and opens the reader for it. */
final class Readers {
  private static final byte[] ZIP = {'P', 'K', 3, 4};

  private static final byte[] PARQUET = {'P', 'A', 'R', '1'};
  private static final byte[] ENCRYPTED_PARQUET = {'P', 'A', 'R', 'E'};

  private final InputFiles inputs;
  private final ReadOptions options;
  private final ColumnSurvey survey;

  Readers(InputFiles inputs, ReadOptions options, ColumnSurvey survey) {
    this.inputs = inputs;
    this.options = options;
    this.survey = survey;
  }

  InputChunker open(InputFile file, LongConsumer progress) throws IOException {
    return switch (format(file)) {
      case PARQUET -> new ParquetReader(inputs.seekable(file), progress);
      case ARROW -> ArrowFiles.reader(inputs.seekable(file), progress);
      case JSON -> new JsonReader(text(file), progress);
      case CSV -> new CsvReader(text(file), options, survey, progress);
    };
  }

  FileFormat format(InputFile file) throws IOException {
    if (options.format() != null) {
      return options.format();
    }
    byte[] head = file.head(Long.BYTES);
    if (InputFile.startsWith(head, PARQUET)) {
      return FileFormat.PARQUET;
    }
    if (ArrowFiles.recognizes(head)) {
      return FileFormat.ARROW;
    }
    return JsonReader.recognizes(text(file)) ? FileFormat.JSON : FileFormat.CSV;
  }

  private TextFile text(InputFile file) throws IOException {
    if (InputFile.startsWith(file.head(ZIP.length), ZIP)) {
      throw new IOException(
          "it is a ZIP archive or a workbook; unpack it, or save the sheet as CSV");
    }
    TextFile text = new TextFile(file, options.encoding());
    for (int at = 0; options.format() == null && at < Math.min(1024, text.head().length); at++) {
      if (text.head()[at] == 0) {
        // Text can begin with these letters too, but has no NUL.
        if (InputFile.startsWith(text.head(), ENCRYPTED_PARQUET)) {
          throw new IOException("it is an encrypted Parquet file; decrypt it first");
        }
        throw new IOException(
            "it is not CSV, JSON, Parquet or Arrow, as line "
                + (1 + text.countLines(text.head(), 0, at))
                + " holds a NUL byte; --type names its format");
      }
    }
    return text;
  }
}
