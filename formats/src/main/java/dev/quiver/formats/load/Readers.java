package dev.quiver.formats.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.table.BufferPool;
import dev.quiver.formats.arrow.ArrowFiles;
import dev.quiver.formats.arrow.IpcFile;
import dev.quiver.formats.csv.ColumnSurvey;
import dev.quiver.formats.csv.CsvFile;
import dev.quiver.formats.csv.CsvReader;
import dev.quiver.formats.excel.SheetText;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.ColumnarFile;
import dev.quiver.formats.input.FileFormat;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.SharedColumns;
import dev.quiver.formats.json.JsonReader;
import dev.quiver.formats.parquet.ParquetFile;
import dev.quiver.formats.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells a file's format by its content, and opens the reader for it. */
final class Readers {
  private static final byte[] ZIP = {'P', 'K', 3, 4};

  private static final byte[] PARQUET = {'P', 'A', 'R', '1'};

  private final InputFiles inputs;
  private final ReadOptions options;

  private final BufferPool buffers = new BufferPool(new MemoryBudget(Long.MAX_VALUE));
  private final SharedColumns shared = new SharedColumns(this::timestamped);
  private final Map<InputFile, ColumnarFile> footers = new ConcurrentHashMap<>();

  private final Map<InputFile, FileFormat> formats = new ConcurrentHashMap<>();

  /** A file is opened several times in a row: for its format, for samples, and to be read. */
  private volatile @Nullable TextFile lastText;

  private volatile @Nullable CsvFile lastCsv;

  /** Each workbook is converted once, however often it is read. */
  private final Map<InputFile, Sheet> sheets = new HashMap<>();

  private record Sheet(InputFile text, List<String> notes) {}

  Readers(InputFiles inputs, ReadOptions options) {
    this.inputs = inputs;
    this.options = options;
  }

  /** The reader may leave out the attributes that are not wanted. */
  InputChunker open(
      InputFile file, AttributeNames wanted, ColumnSurvey survey, LongConsumer progress)
      throws IOException {
    FileFormat format = format(file);
    if (options.rowsAt() != null && format != FileFormat.JSON) {
      throw new IOException("--rows-at is for JSON, which this file is not");
    }
    if (format == FileFormat.CSV && isZip(file)) {
      return sheet(file, wanted, survey, progress);
    }
    if (options.sheet() != null) {
      throw new IOException("--sheet is for .xlsx workbooks, which this file is not");
    }
    return switch (format) {
      // A broken value in any column has its row skipped.
      case PARQUET, ARROW ->
          new ColumnarChunker(
              file,
              columnar(file),
              options.skipErrors() ? AttributeNames.ALL : wanted,
              buffers,
              progress);
      case JSON -> new JsonReader(text(file), options.rowsAt(), progress);
      case CSV -> new CsvReader(csv(file), wanted, survey, List.of(), progress);
    };
  }

  /** A workbook counts as CSV, which its sheet is turned into. */
  FileFormat format(InputFile file) throws IOException {
    if (options.format() != null) {
      return options.format();
    }
    FileFormat known = formats.get(file);
    if (known == null) {
      known = detect(file);
      formats.put(file, known);
    }
    return known;
  }

  private FileFormat detect(InputFile file) throws IOException {
    byte[] head = file.head(Long.BYTES);
    if (InputFile.startsWith(head, PARQUET)) {
      return FileFormat.PARQUET;
    }
    if (ArrowFiles.recognizes(head)) {
      return FileFormat.ARROW;
    }
    return !isZip(file) && JsonReader.recognizes(text(file)) ? FileFormat.JSON : FileFormat.CSV;
  }

  /** Whether the content is a ZIP archive even after any archive around it was unpacked. */
  private static boolean isZip(InputFile file) throws IOException {
    return InputFile.startsWith(file.head(ZIP.length), ZIP);
  }

  private synchronized InputChunker sheet(
      InputFile file, AttributeNames wanted, ColumnSurvey survey, LongConsumer progress)
      throws IOException {
    Sheet sheet = sheets.get(file);
    if (sheet == null) {
      InputFile workbook = inputs.seekable(file);
      if (!workbook.isWorkbook()) {
        throw new IOException("it is an archive within an archive; unpack it");
      }
      List<String> notes = new ArrayList<>();
      sheet =
          new Sheet(
              inputs.scratch(
                  file.name(), stream -> SheetText.write(workbook, options, stream, notes::add)),
              notes);
      sheets.put(file, sheet);
    }
    double scale = (double) Files.size(file.path()) / Math.max(1, Files.size(sheet.text.path()));
    return new CsvReader(
        new CsvFile(
            new TextFile(sheet.text, UTF_8), options.withCsv(options.csv().withStandardMarks())),
        wanted,
        survey,
        sheet.notes,
        bytes -> progress.accept((long) (bytes * scale)));
  }

  private CsvFile csv(InputFile file) throws IOException {
    CsvFile csv = lastCsv;
    if (csv == null || csv.text().file() != file) {
      csv = new CsvFile(text(file), options);
      lastCsv = csv;
    }
    return csv;
  }

  private TextFile text(InputFile file) throws IOException {
    if (lastText instanceof TextFile known && known.file() == file) {
      return known;
    }
    TextFile text = new TextFile(file, options.encoding());
    if (options.format() == null) {
      ForeignFormats.refuse(text.head());
    }
    for (int at = 0; options.format() == null && at < Math.min(1024, text.head().length); at++) {
      if (text.head()[at] == 0) {
        throw new IOException(
            "it is not CSV, JSON, Parquet or Arrow, as line "
                + (1 + text.countLines(text.head(), 0, at))
                + " holds a NUL byte; --type names its format");
      }
    }
    lastText = text;
    return text;
  }

  /** A Parquet or Arrow file as a table. */
  ColumnarFile columnar(InputFile file) {
    return footers.computeIfAbsent(
        file,
        _ -> {
          Set<String> text = new HashSet<>(options.mapping().types().keySet());
          text.removeIf(column -> options.mapping().types().get(column) == AttributeType.NULL);
          try {
            return format(file) == FileFormat.PARQUET
                ? new ParquetFile(inputs.seekable(file), shared, text)
                : new IpcFile(inputs.seekable(file), shared);
          } catch (IOException e) {
            throw file.failure(e);
          }
        });
  }

  private Stream<ColumnarFile> timestamped() {
    List<ColumnarFile> files = new ArrayList<>();
    for (InputFile file : inputs.list()) {
      try {
        if (format(file).isColumnar()) {
          files.add(columnar(file));
        }
      } catch (IOException e) {
        throw file.failure(e);
      }
    }
    return files.stream();
  }
}
