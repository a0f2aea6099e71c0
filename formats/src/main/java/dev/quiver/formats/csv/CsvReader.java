package dev.quiver.formats.csv;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.text.TextChunk;
import dev.quiver.formats.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the header of a CSV file, and cuts the rest into chunks. */
public final class CsvReader implements InputChunker {
  private final TextFile text;
  private final ReadOptions options;
  private final AttributeNames wanted;
  private final ColumnSurvey survey;
  private final Dialect dialect;
  private final CsvSplitter splitter;
  private final List<String> notes = new ArrayList<>();
  private @Nullable CsvHeader header;
  private @Nullable Neo4jHeader neo4j;

  /** {@code earlierNotes} are told along with the reader's own. */
  public CsvReader(
      CsvFile file,
      AttributeNames wanted,
      ColumnSurvey survey,
      List<String> earlierNotes,
      LongConsumer progress)
      throws IOException {
    this.text = file.text();
    this.options = file.options;
    this.wanted = wanted;
    this.survey = survey;
    notes.addAll(earlierNotes);
    this.dialect = file.dialect;
    this.splitter = new CsvSplitter(text, dialect.syntax(), progress);
  }

  @Override
  public @Nullable InputChunk next(int rows, ChunkBuffer buffer) throws IOException {
    if (header == null) {
      header = readHeader(buffer);
    }
    CsvHeader columns = header;
    TextChunk chunk = splitter.next(rows, buffer);
    return chunk == null
        ? null
        : output -> {
          notes.forEach(output::note);
          new CsvRows(text, dialect, columns, neo4j, options, survey, wanted)
              .read(text.decode(chunk, output::note), output);
        };
  }

  @Override
  public void close() throws IOException {
    splitter.close();
  }

  private CsvHeader readHeader(ChunkBuffer buffer) throws IOException {
    splitter.skipLines(dialect.titleLines());
    String name = text.file().name();
    boolean guessed = dialect.titleLines() > 0 && options.csv().skipLines() == null;
    List<String> stated = options.csv().header();
    if (stated != null) {
      if (guessed) {
        notes.add(
            name
                + ": the rows were taken to start in line "
                + (dialect.titleLines() + 1)
                + ", below comments; --skip-lines says how many lines stand above them");
      }
      return header(stated, name);
    }
    if (dialect.numbers() instanceof NumberTable(_, _, List<String> names) && names != null) {
      notes.add(
          name
              + " holds numbers and no header, so its columns are named "
              + String.join(", ", names.subList(0, Math.min(names.size(), 5)))
              + (names.size() > 5 ? " and so on" : "")
              + "; --header names them, and --skip-lines 0 takes the first line for the header");
      return header(names, name);
    }
    if (guessed) {
      notes.add(
          name
              + ": the header was taken to be line "
              + (dialect.titleLines() + 1)
              + ", below a title; --skip-lines says how many lines stand above it");
    }
    for (TextChunk line = splitter.next(1, buffer); line != null; line = splitter.next(1, buffer)) {
      RowScanner row = new RowScanner(text.decode(line, notes::add), dialect.syntax());
      while (row.next()) {
        if (row.isBlankFrom(0)) {
          continue;
        }
        String place = text.file().place(line.firstLine());
        if (row.problem != null) {
          throw new AqlException(ErrorCode.CORRUPTED_CSV, place + ": " + row.problem);
        }
        List<String> names = IntStream.range(0, row.cells).mapToObj(row::text).toList();
        if (row.next() && !row.isBlankFrom(0)) {
          throw new AqlException(
              ErrorCode.CORRUPTED_CSV,
              place + ": the header ends in another kind of line end than the rows");
        }
        if (dialect.startsWithData()) {
          notes.add(
              place
                  + ": the column names look like data; if the file has no header, name its columns"
                  + " with --header");
        }
        return header(names, place);
      }
    }
    return new CsvHeader(List.of(), Set.of(), 0);
  }

  private CsvHeader header(List<String> cells, String place) {
    neo4j = Neo4jHeader.of(cells, options.mapping(), place, notes::add);
    Set<String> sources = new TreeSet<>(options.mapping().sources());
    sources.removeIf(text.file().constants()::has);
    sources.addAll(options.csv().dateFormats().keySet());
    return CsvHeader.of(neo4j == null ? cells : neo4j.names(), place, sources, notes::add);
  }
}
