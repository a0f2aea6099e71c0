package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.cli.terminal.ProgressBar;
import dev.quiver.cli.terminal.Reports;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.LoadOptions;
import dev.quiver.engine.LoadResult;
import dev.quiver.engine.Source;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How files are read. Where arangoimport has an option, it has the same name here. */
class ImportFlags {
  /** arangoimport's names for the formats. */
  enum FileType {
    CSV,
    TSV,
    JSON,
    JSONL,
    PARQUET,
    ARROW
  }

  @Option(names = "--key", paramLabel = "COLUMN", description = "Copy this column to _key.")
  @Nullable String key;

  @Option(names = "--from", paramLabel = "COLUMN", description = "Copy this column to _from.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "COLUMN", description = "Copy this column to _to.")
  @Nullable String to;

  @Option(
      names = "--from-collection-prefix",
      paramLabel = "NAME",
      description = "The collection of each _from that names none.")
  @Nullable String fromCollection;

  @Option(
      names = "--to-collection-prefix",
      paramLabel = "NAME",
      description = "The collection of each _to that names none.")
  @Nullable String toCollection;

  @Option(
      names = "--datatype",
      paramLabel = "COLUMN=TYPE",
      description = "Make a column string, number, boolean or null.")
  Map<String, LoadOptions.Type> types = new LinkedHashMap<>();

  @Option(names = "--translate", paramLabel = "COLUMN=NAME", description = "Rename a column.")
  Map<String, String> renames = new LinkedHashMap<>();

  @Option(names = "--remove-attribute", paramLabel = "COLUMN", description = "Leave a column out.")
  List<String> removed = new ArrayList<>();

  @Option(
      names = "--on-duplicate",
      paramLabel = "ACTION",
      description = "When a key is taken: error (the default), ignore, update or replace.")
  LoadOptions.@Nullable OnDuplicate onDuplicate;

  @Option(
      names = "--skip-errors",
      description = "Leave out broken rows, instead of importing nothing.")
  boolean skipErrors;

  @Option(
      names = "--file-name-attribute",
      paramLabel = "NAME",
      description = "Add the path of each row's file under this name.")
  @Nullable String fileNameAttribute;

  @Option(
      names = "--type",
      paramLabel = "FORMAT",
      description = "csv, tsv, json, jsonl, parquet or arrow. Default: told by content.")
  @Nullable FileType type;

  @Option(
      names = "--encoding",
      converter = Encoding.class,
      paramLabel = "NAME",
      description = "The encoding of text, such as ISO-8859-2 or Shift_JIS.")
  @Nullable Charset encoding;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "CSV: the character between cells; \\t is a tab.")
  @Nullable String separator;

  @Option(
      names = "--quote",
      paramLabel = "CHAR",
      description = "CSV: the quote character; '' for none.")
  @Nullable String quote;

  @Option(
      names = "--decimal",
      paramLabel = "CHAR",
      description = "CSV: the decimal mark, a point or a comma.")
  @Nullable Character decimal;

  @Option(
      names = "--skip-lines",
      paramLabel = "N",
      description = "CSV: the number of lines above the header.")
  @Nullable Integer skipLines;

  @Option(
      names = "--header",
      paramLabel = "NAME",
      split = ",",
      description = "CSV: the column names of a file with no header.")
  List<String> header = new ArrayList<>();

  @Option(
      names = "--null",
      paramLabel = "TEXT",
      description = "CSV: a text that means null. Default: \\N and null.")
  List<String> nulls = new ArrayList<>();

  @Option(
      names = "--convert",
      paramLabel = "BOOLEAN",
      arity = "1",
      description = "CSV: false keeps every cell a string.")
  @Nullable Boolean convert;

  @Option(
      names = "--ignore-missing",
      description = "CSV: accept rows with fewer cells than the header.")
  boolean ignoreMissing;

  @Option(
      names = "--backslash-escape",
      paramLabel = "BOOLEAN",
      arity = "1",
      description = "CSV: true if a quote inside quotes is written \\\".")
  @Nullable Boolean backslashEscape;

  @Option(
      names = "--date-format",
      paramLabel = "[COLUMN=]FORMAT",
      description = "CSV: the spelling of dates, such as DD/MM/YYYY.")
  List<String> dateFormats = new ArrayList<>();

  @Option(
      names = "--rows-at",
      paramLabel = "PATH",
      description = "JSON: the attribute that holds the rows, such as data.items.")
  @Nullable String rowsAt;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of an .xlsx workbook. Default: the first.")
  @Nullable String sheet;

  /** Words an unknown name without Java's exception. */
  static final class Encoding implements ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException _) {
        throw new TypeConversionException(
            "'" + name + "' is not an encoding such as UTF-16, ISO-8859-2 or Shift_JIS");
      }
    }
  }

  /** Loads files, globs or standard input, with a progress bar, and tells the notes. */
  private static List<Source> sources(List<String> files, Console console) {
    return files.stream()
        .map(
            file ->
                file.equals("-") ? Source.of("standard input", console.in()) : Source.glob(file))
        .toList();
  }

  /** Reads the file in place. With {@code importsOnWrite}, a query that writes it imports it. */
  void attach(
      Database database, String collection, String file, boolean importsOnWrite, Console console) {
    Set<String> told = ConcurrentHashMap.newKeySet();
    Internals.attach(
        database,
        collection,
        sources(List.of(file), console),
        options(),
        importsOnWrite,
        note -> {
          if (told.add(note)) {
            console.tell("note: " + note);
          }
        });
  }

  LoadResult load(Database database, String collection, List<String> files, Console console) {
    List<Source> sources = sources(files, console);
    LoadOptions options = options();
    LoadResult result;
    try (ProgressBar bar = ProgressBar.start(console, () -> "importing " + collection)) {
      result = database.load(collection, sources, options.withProgress(bar::advance));
    }
    Reports.tellNotes(result, console);
    return result;
  }

  static LoadResult restore(Database database, Path folder, Console console) {
    LoadResult result;
    try (var _ = ProgressBar.start(console, () -> "restoring " + folder)) {
      result = database.restore(folder);
    }
    Reports.tellNotes(result, console);
    return result;
  }

  private LoadOptions options() {
    try {
      return withMapping(
          withLayout(
              LoadOptions.defaults().withSkipErrors(skipErrors).withIgnoreMissing(ignoreMissing)));
    } catch (IllegalArgumentException e) {
      throw new AqlException(ErrorCode.BAD_PARAMETER, String.valueOf(e.getMessage()), null, e);
    }
  }

  private LoadOptions withLayout(LoadOptions start) {
    LoadOptions options = set(start, type, ImportFlags::withType);
    options = set(options, encoding, LoadOptions::withEncoding);
    options =
        set(
            options,
            quote,
            (each, text) -> each.withQuote(text.isEmpty() ? 0 : character("--quote", text)));
    options =
        set(options, separator, (each, text) -> each.withSeparator(character("--separator", text)));
    options = set(options, decimal, LoadOptions::withDecimal);
    options = set(options, skipLines, LoadOptions::withSkipLines);
    options = set(options, header.isEmpty() ? null : header, LoadOptions::withHeader);
    options = set(options, nulls.isEmpty() ? null : nulls, LoadOptions::withNulls);
    options = set(options, backslashEscape, LoadOptions::withBackslashEscape);
    options = set(options, rowsAt, LoadOptions::withRowsAt);
    options = set(options, sheet, LoadOptions::withSheet);
    if (dateFormats.stream().filter(format -> !format.contains("=")).count() > 1) {
      throw new IllegalArgumentException(
          "to give several date formats, name their columns: --date-format COLUMN=FORMAT");
    }
    for (String format : dateFormats) {
      int split = format.lastIndexOf('=');
      options =
          split < 0
              ? options.withDateFormat(format)
              : options.withDateFormat(
                  format.substring(0, split).strip(), format.substring(split + 1));
    }
    return set(options, convert, LoadOptions::withConvert);
  }

  private LoadOptions withMapping(LoadOptions start) {
    LoadOptions options = set(start, key, LoadOptions::withKey);
    options = set(options, from, LoadOptions::withFrom);
    options = set(options, fileNameAttribute, LoadOptions::withFileNameAttribute);
    options = set(options, to, LoadOptions::withTo);
    options = set(options, fromCollection, LoadOptions::withFromCollection);
    options = set(options, toCollection, LoadOptions::withToCollection);
    for (Map.Entry<String, LoadOptions.Type> column : types.entrySet()) {
      options = options.withType(column.getKey().strip(), column.getValue());
    }
    for (Map.Entry<String, String> column : renames.entrySet()) {
      options = options.withRename(column.getKey().strip(), column.getValue().strip());
    }
    for (String column : removed) {
      options = options.withRemoved(column);
    }
    return set(options, onDuplicate, LoadOptions::withOnDuplicate);
  }

  private static LoadOptions withType(LoadOptions options, FileType type) {
    return switch (type) {
      case TSV -> options.withFormat(LoadOptions.Format.CSV).withSeparator('\t');
      case JSONL -> options.withFormat(LoadOptions.Format.JSON);
      case CSV, JSON, PARQUET, ARROW -> options.withFormat(LoadOptions.Format.valueOf(type.name()));
    };
  }

  private static <T> LoadOptions set(
      LoadOptions options, @Nullable T value, BiFunction<LoadOptions, T, LoadOptions> setter) {
    return value == null ? options : setter.apply(options, value);
  }

  private static char character(String flag, String text) {
    if (text.equals("\\t")) {
      return '\t';
    }
    if (text.length() != 1) {
      throw new IllegalArgumentException(flag + " takes one character, not '" + text + "'");
    }
    return text.charAt(0);
  }
}
