package dev.quiver.formats.csv;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.ValueCollector;
import dev.quiver.formats.tape.KeySequence;
import dev.quiver.formats.tape.Tape;
import dev.quiver.formats.tape.TapeWriter;
import dev.quiver.formats.text.TextChunk;
import dev.quiver.formats.text.TextFile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the rows of one chunk into documents. Onto a tape, runs of regular rows go column by
 * column, in a few small loops that are compiled early.
 */
final class CsvRows {
  /** How the cells of a column are read. */
  private enum Reading {
    /** Each cell has the type it looks like. */
    INFERRED,
    /** The survey found the column to be text. */
    INFERRED_TEXT,
    /** The user, or the column's name, says that it is text. */
    TEXT,
    /** As text, with no null markers. */
    VERBATIM
  }

  private static final Pattern MARKED_NUMBER =
      Pattern.compile(
          "[-+]?(?:\\d+,\\d+|[1-9]\\d{0,2}(?:[,'\\h]\\d{3})+(?:[.,]\\d+)?|[1-9]\\d{0,2}(?:\\.\\d{3})+,\\d+)");

  /**
   * A number with a currency or a percent sign, or with its minus spelt as in print or accounts.
   */
  private static final Pattern AMOUNT =
      Pattern.compile(
          "[-+(]?(?:\\p{Sc}\\h?-?N|N\\h?[\\p{Sc}%])\\)?|\\(N\\)|N-|\u2212N"
              .replace("N", "\\d[\\d.,'\\h]*"));

  private final TextFile text;
  private final Dialect dialect;
  private final CsvHeader header;
  private final @Nullable Neo4jHeader neo4j;
  private final ColumnSurvey survey;
  private final CellParser parser;
  private final boolean ignoreMissing;
  private final boolean padded;
  private final boolean comments;
  private final boolean decimalStated;
  private final String[] names;

  /** The columns that are written, in order. */
  private final int[] written;

  private final Reading[] readings;
  private final ColumnSurvey.Tally[] tallies;

  /** Whether an empty cell leaves the attribute out, as it must for a key to be generated. */
  private final boolean[] optional;

  /** Whether quotes say nothing of a cell's type. */
  private final boolean[] ignoresQuotes;

  /** Null for a column once it cannot hold dates. */
  private final @Nullable DateColumn[] dates;

  private final Map<Integer, DateColumn> dateCandidates = new LinkedHashMap<>();
  private final List<Integer> surveyed = new ArrayList<>();
  private long firstLine;
  private int countedTo;
  private long countedLines;

  CsvRows(
      TextFile text,
      Dialect dialect,
      CsvHeader header,
      @Nullable Neo4jHeader neo4j,
      ReadOptions options,
      ColumnSurvey survey,
      AttributeNames wanted) {
    this.text = text;
    this.dialect = dialect;
    this.header = header;
    this.neo4j = neo4j;
    this.comments = dialect.numbers() != null;
    this.padded = dialect.padded();
    this.survey = survey;
    this.decimalStated = options.csv().decimal() != null;
    this.parser = new CellParser(options.csv(), dialect.syntax().separator());
    this.ignoreMissing = options.csv().ignoreMissing();
    names = header.names().toArray(String[]::new);
    readings = new Reading[names.length];
    tallies = new ColumnSurvey.Tally[names.length];
    dates = new DateColumn[names.length];
    optional = new boolean[names.length];
    ignoresQuotes = new boolean[names.length];
    // A typed header makes attributes of other names, and refuses cells that misfit their type.
    written =
        IntStream.range(0, names.length)
            .filter(column -> neo4j != null || wanted.contains(names[column]))
            .toArray();
    for (int column : written) {
      String name = names[column];
      AttributeType type = options.mapping().types().get(name);
      boolean identifier = options.mapping().isIdentifier(name);
      boolean dated = options.csv().dateFormats().containsKey(name);
      if (dated || (neo4j != null && neo4j.isTyped(column))) {
        readings[column] = Reading.TEXT;
      } else if (type == AttributeType.NUMBER || type == AttributeType.BOOLEAN) {
        readings[column] = Reading.INFERRED;
      } else if (!options.csv().convert()) {
        readings[column] = Reading.VERBATIM;
      } else if (!ColumnSurvey.infers(name, options)) {
        readings[column] = Reading.TEXT;
      } else {
        readings[column] = survey.isText(name) ? Reading.INFERRED_TEXT : Reading.INFERRED;
      }
      tallies[column] = new ColumnSurvey.Tally();
      optional[column] = identifier || header.unnamed().contains(name);
      ignoresQuotes[column] =
          dialect.allQuoted() || type == AttributeType.NUMBER || type == AttributeType.BOOLEAN;
      if (type == null
          && wanted.contains(name)
          && (readings[column] == Reading.INFERRED || readings[column] == Reading.INFERRED_TEXT)) {
        surveyed.add(column);
        dated = true;
      }
      if (dated) {
        DateColumn candidate = new DateColumn(name, options.csv(), survey);
        dates[column] = candidate;
        dateCandidates.put(column, candidate);
      }
    }
  }

  void read(TextChunk chunk, ChunkOutput output) {
    RowScanner row = new RowScanner(chunk, dialect.syntax());
    DocumentWriter writer = writer(output);
    Blocks blocks = null;
    if (writer instanceof TapeWriter direct) {
      direct.tape().borrow(chunk.bytes(), chunk.end());
      blocks = suitsBlocks(direct.tape()) ? new Blocks(chunk, row, direct.tape()) : null;
    }
    firstLine = chunk.firstLine();
    while (blocks == null ? row.next() : blocks.skipToIrregularRow()) {
      if (comments && isComment(row)) {
        continue;
      }
      try {
        if (row.problem != null || row.cells != names.length || row.isBlank(0)) {
          if (row.isBlankFrom(0)) {
            continue;
          }
          check(row);
        }
        write(row, writer);
      } catch (AqlException e) {
        output.reject(place(row), e);
        writer = writer(output);
      }
    }
    output.tally(this::addToSurvey);
    if (dialect.quoting() == Dialect.Quoting.ALL_DATA
        && surveyed.stream().anyMatch(column -> tallies[column].typed() > 0)) {
      output.note(
          text.file().name()
              + " quotes every cell, so quoted numbers were read as numbers; --datatype"
              + " COLUMN=string keeps a column text");
    }
  }

  /** Whether no cell can fail its row, or leave out an attribute whose absence would show. */
  private boolean suitsBlocks(Tape tape) {
    for (int column : written) {
      if ((optional[column] && tape.selection().isWhole())
          || (dates[column] instanceof DateColumn date && date.isRequired())) {
        return false;
      }
    }
    return names.length > 0 && !comments && !dialect.syntax().aligned();
  }

  private void addToSurvey() {
    surveyed.forEach(column -> survey.add(names[column], tallies[column]));
    dateCandidates.forEach(
        (column, candidate) -> {
          ColumnSurvey.Tally tally = tallies[column];
          if (!candidate.isRequired() && tally.typed() + tally.count(CellKind.CODE) > 0) {
            candidate.tally.ruleOut();
          }
          survey.add(names[column], candidate.tally);
        });
  }

  /** A writer that holds no part of a row. */
  private DocumentWriter writer(ChunkOutput output) {
    Neo4jHeader typed = neo4j;
    return typed == null
        ? output.writer()
        : new ValueCollector(
            row -> output.writer().write(typed.document(header.names(), (ObjectValue) row)));
  }

  /** A row may start with the mark too, as {@code #N/A,5} does. */
  private boolean isComment(RowScanner row) {
    return NumberTable.isCommentMark(row.bytes[row.rowStart])
        && (row.cells != names.length || NumberTable.isComment(row.text(0)));
  }

  private void check(RowScanner row) {
    if (row.problem != null) {
      throw new AqlException(ErrorCode.CORRUPTED_CSV, row.problem);
    }
    boolean isShort = row.cells < header.required() && !ignoreMissing;
    if (isShort || !row.isBlankFrom(names.length)) {
      throw new AqlException(
          ErrorCode.CORRUPTED_CSV,
          "the row has "
              + row.cells
              + (row.cells == 1 ? " cell" : " cells")
              + " but the header has "
              + names.length
              + (isShort
                  ? "; --ignore-missing accepts short rows"
                  : "; if the separator or the header was mistaken, give --separator or"
                      + " --skip-lines"));
    }
  }

  private void write(RowScanner row, DocumentWriter writer) {
    writer.startObject();
    for (int index = 0; index < written.length && written[index] < row.cells; index++) {
      writeCell(row, written[index], writer);
    }
    writer.endObject();
  }

  private void writeCell(RowScanner row, int column, DocumentWriter writer) {
    int start = row.starts[column];
    int end = row.ends[column];
    boolean quoted = row.quoted[column];
    if (padded && !quoted && column > 0 && start < end && row.bytes[start] == ' ') {
      start++;
    }
    boolean literal =
        readings[column] == Reading.VERBATIM
            || (quoted && !ignoresQuotes[column] && !(decimalStated && needsQuotes(row, column)));
    CellKind kind =
        !literal
            ? parser.parse(row.bytes, start, end)
            : start < end ? CellKind.WORD : CellKind.NULL;
    if (tallies[column].counts[kind.ordinal()]++ == 0) {
      examineFirst(row, column, kind);
    }
    if (kind == CellKind.NULL && optional[column]) {
      return;
    }
    writer.name(names[column]);
    if (kind == CellKind.NULL && !literal) {
      writer.writeNull();
    } else if (kind.isText() || readings[column] != Reading.INFERRED) {
      DateColumn candidate = dates[column];
      if (candidate == null) {
        writer.writeString(row.bytes, start, end);
      } else {
        writeDate(row, column, start, kind, candidate, writer);
      }
    } else if (kind == CellKind.INTEGER) {
      writer.writeLong(parser.integer);
    } else if (kind == CellKind.BOOLEAN) {
      writer.writeBoolean(parser.integer != 0);
    } else {
      writeDecimal(row, column, kind, writer);
    }
  }

  /** Quotes around a cell that holds the separator, as 1,5 may, do not mark it as text. */
  private boolean needsQuotes(RowScanner row, int column) {
    long separators = SwarBytes.pattern(dialect.syntax().separator());
    return SwarBytes.find(row.bytes, row.starts[column], row.ends[column], separators, separators)
        < row.ends[column];
  }

  private void writeDate(
      RowScanner row,
      int column,
      int start,
      CellKind kind,
      DateColumn candidate,
      DocumentWriter writer) {
    int end = row.ends[column];
    if (kind == CellKind.NULL || (kind != CellKind.WORD && !candidate.isRequired())) {
      writer.writeString(row.bytes, start, end);
    } else if (row.quoted[column]
        && dialect.quoting() == Dialect.Quoting.WHERE_NEEDED
        && !candidate.isRequired()
        && !needsQuotes(row, column)) {
      candidate.tally.ruleOut();
      dates[column] = null;
      writer.writeString(row.bytes, start, end);
    } else if (!candidate.write(row.bytes, start, end, writer)) {
      dates[column] = null;
    }
  }

  private void examineFirst(RowScanner row, int column, CellKind kind) {
    if (kind != CellKind.WORD && kind != CellKind.CODE) {
      return;
    }
    String word = row.text(column).strip();
    if (kind == CellKind.CODE) {
      tallies[column].code = word;
      return;
    }
    if (word.length() >= 32) {
      return;
    }
    if (!decimalStated && MARKED_NUMBER.matcher(word).matches()) {
      tallies[column].markedNumber = word;
    } else if (AMOUNT.matcher(word).matches()) {
      tallies[column].amount = word;
    }
  }

  private void writeDecimal(RowScanner row, int column, CellKind kind, DocumentWriter writer) {
    if (kind.mayBeThousands() && tallies[column].doubt == null) {
      tallies[column].doubt = place(row) + ": " + row.text(column).strip();
    }
    writer.writeDouble(parser.decimal);
  }

  private String place(RowScanner row) {
    countedLines +=
        text.countLines(row.bytes, countedTo, row.rowStart)
            - text.countLines(row.bytes, row.rowStart, countedTo);
    countedTo = row.rowStart;
    return text.file().place(firstLine + countedLines);
  }

  /** Reads runs of regular rows. */
  private final class Blocks {
    private final RowScanner row;
    private final RowBlock block;
    private final Tape tape;
    private final PlainCells plain;
    private final KeySequence keys;
    private final TapeWriter writer;

    Blocks(TextChunk chunk, RowScanner row, Tape tape) {
      this.row = row;
      this.tape = tape;
      block = new RowBlock(chunk, dialect.syntax(), names.length);
      plain = new PlainCells(block, parser, tape, written.length);
      writer = new TapeWriter(tape);
      KeySequence sequence = tape.noKeys();
      for (int column : written) {
        sequence = sequence.then(names[column]);
      }
      keys = sequence;
    }

    /** Reads regular rows, and moves the scanner to the one after them, if there is one. */
    boolean skipToIrregularRow() {
      do {
        row.moveTo(block.scan(row.position()));
        int first = tape.addDocuments(keys, block.rows);
        for (int index = 0; index < written.length; index++) {
          readColumn(written[index], first + index);
        }
      } while (block.isFull());
      return row.next();
    }

    private void readColumn(int column, int member) {
      long[] counts = tallies[column].counts;
      for (int at = 0; at < block.rows; at++) {
        if (readings[column] == Reading.INFERRED) {
          at = plain.numbers(column, at, member, counts);
        } else if (readings[column] != Reading.VERBATIM
            && dates[column] == null
            && !padded
            && !decimalStated) {
          at = plain.texts(column, at, member, counts, !ignoresQuotes[column]);
        }
        if (at < block.rows) {
          row.load(block, at, column);
          writer.aimAt(member + at * written.length);
          writeCell(row, column, writer);
        }
      }
    }
  }
}
