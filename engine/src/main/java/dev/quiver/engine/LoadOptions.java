package dev.quiver.engine;

import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.DatePattern;
import dev.quiver.formats.input.FileFormat;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.encoding.Names;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How files are loaded. Immutable: each {@code with} method gives a changed copy. Attributes go by
 * the names that they have in the file.
 */
public final class LoadOptions {
  private static final LoadOptions DEFAULTS = new LoadOptions();

  private @Nullable Format format;
  private @Nullable Charset encoding;
  private @Nullable Character separator;
  private char quote = CsvOptions.DEFAULT.quote();
  private @Nullable Character decimal;
  private @Nullable Integer skipLines;
  private @Nullable List<String> header;
  private List<String> nulls = CsvOptions.DEFAULT.nulls();
  private boolean convert = true;
  private boolean ignoreMissing;
  private boolean backslashEscape;
  private @Nullable DatePattern dateFormat;
  private @Nullable String rowsAt;
  private @Nullable String sheet;
  private boolean skipErrors;
  private @Nullable String fileNameAttribute;
  private OnDuplicate onDuplicate = OnDuplicate.ERROR;
  private DoubleConsumer progress = _ -> {};
  private final Map<String, AttributeType> types = new HashMap<>();
  private final Map<String, String> copies = new HashMap<>();
  private final Map<String, String> renames = new HashMap<>();
  private final Map<String, String> prefixes = new HashMap<>();
  private final Map<String, DatePattern> dateFormats = new HashMap<>();
  private final Set<String> removed = new HashSet<>();

  /** The formats that can be loaded. */
  public enum Format {
    /** Cells between commas, tabs, semicolons or another separator. */
    CSV,
    /** An array of objects, or a sequence of them such as JSON Lines. */
    JSON,
    /** Apache Parquet. */
    PARQUET,
    /** Arrow IPC, as a file or a stream. */
    ARROW
  }

  /** The types that an attribute can be given. A null value stays null. */
  public enum Type {
    /** Every value becomes null. */
    NULL,
    /** Takes true, t, yes, y and 1, and their opposites, in any case. */
    BOOLEAN,
    /** Takes numbers, and text that spells one. */
    NUMBER,
    /** Takes anything; a CSV cell stays as it was written. */
    STRING
  }

  /** What to do with a document whose key is in the collection, or earlier in the input. */
  public enum OnDuplicate {
    /** Fail, and load nothing. */
    ERROR,
    /** Keep the earlier document. */
    IGNORE,
    /** Merge the later document into the earlier. */
    UPDATE,
    /** Keep the later document. */
    REPLACE
  }

  private LoadOptions() {}

  /** {@return options that find everything from the content, and fail at the first broken row} */
  public static LoadOptions defaults() {
    return DEFAULTS;
  }

  /** {@return these options, with the format of the files} */
  public LoadOptions withFormat(Format stated) {
    return with(copy -> copy.format = stated);
  }

  /** {@return these options, with the encoding of text files} */
  public LoadOptions withEncoding(Charset stated) {
    return with(copy -> copy.encoding = stated);
  }

  /** {@return these options, with the ASCII character between CSV cells} */
  public LoadOptions withSeparator(char stated) {
    require(
        stated > 0 && isCellCharacter(stated),
        "the separator must be an ASCII character other than a line end");
    return with(copy -> copy.separator = stated);
  }

  /** {@return these options, with the ASCII character that quotes CSV cells, or 0 for none} */
  public LoadOptions withQuote(char stated) {
    require(
        isCellCharacter(stated) && stated != ' ',
        "the quote must be an ASCII character other than a space or a line end");
    return with(copy -> copy.quote = stated);
  }

  /**
   * {@return these options, with the decimal mark of CSV numbers; the other one groups thousands}
   */
  public LoadOptions withDecimal(char mark) {
    require(mark == '.' || mark == ',', "the decimal mark must be a point or a comma");
    return with(copy -> copy.decimal = mark);
  }

  /** {@return these options, with the number of lines above a CSV header} */
  public LoadOptions withSkipLines(int count) {
    require(count >= 0, "the number of lines to skip must not be negative");
    return with(copy -> copy.skipLines = count);
  }

  /** {@return these options, with the column names of CSV files that have no header} */
  public LoadOptions withHeader(List<String> names) {
    require(!names.isEmpty(), "a header needs a name");
    return with(copy -> copy.header = List.copyOf(names));
  }

  /**
   * {@return these options, with the unquoted CSV texts that mean null} By default they are {@code
   * \N} and {@code null}.
   */
  public LoadOptions withNulls(List<String> texts) {
    return with(copy -> copy.nulls = List.copyOf(texts));
  }

  /** {@return these options, with whether CSV cells may become numbers, booleans and null} */
  public LoadOptions withConvert(boolean enabled) {
    return with(copy -> copy.convert = enabled);
  }

  /** {@return these options, with whether a CSV row may have fewer cells than the header} */
  public LoadOptions withIgnoreMissing(boolean enabled) {
    return with(copy -> copy.ignoreMissing = enabled);
  }

  /** {@return these options, with whether a backslash escapes a quote inside a quoted CSV cell} */
  public LoadOptions withBackslashEscape(boolean enabled) {
    return with(copy -> copy.backslashEscape = enabled);
  }

  /**
   * {@return these options, with the spelling of dates, such as {@code DD/MM/YYYY} or {@code
   * %d/%m/%Y}} Each CSV column whose cells all fit it becomes ISO 8601.
   */
  public LoadOptions withDateFormat(String pattern) {
    return with(copy -> copy.dateFormat = DatePattern.of(pattern));
  }

  /**
   * {@return these options, with the spelling of one CSV column's dates} A cell that does not fit
   * it breaks its row.
   */
  public LoadOptions withDateFormat(String attribute, String pattern) {
    return with(copy -> copy.dateFormats.put(attribute, DatePattern.of(pattern)));
  }

  /**
   * {@return these options, with the path to the array of rows in a JSON file} It is attribute
   * names joined by dots, such as {@code data.items}.
   */
  public LoadOptions withRowsAt(String path) {
    require(!path.isEmpty(), "the path to the rows needs an attribute name");
    return with(copy -> copy.rowsAt = path);
  }

  /** {@return these options, with the name of the sheet to read from a workbook} */
  public LoadOptions withSheet(String name) {
    return with(copy -> copy.sheet = name);
  }

  /** {@return these options, with whether broken rows are counted and left out} */
  public LoadOptions withSkipErrors(boolean enabled) {
    return with(copy -> copy.skipErrors = enabled);
  }

  /** {@return these options, with what to do when a key is taken} */
  public LoadOptions withOnDuplicate(OnDuplicate action) {
    return with(copy -> copy.onDuplicate = action);
  }

  /**
   * {@return these options, with an attribute's type} A value that does not fit it breaks its row.
   */
  public LoadOptions withType(String attribute, Type type) {
    return with(copy -> copy.types.put(attribute, AttributeType.valueOf(type.name())));
  }

  /** {@return these options, with the attribute that is copied to {@code _key}} */
  public LoadOptions withKey(String attribute) {
    return with(copy -> copy.copies.put("_key", attribute));
  }

  /** {@return these options, with the attribute that is copied to {@code _from}} */
  public LoadOptions withFrom(String attribute) {
    return with(copy -> copy.copies.put("_from", attribute));
  }

  /** {@return these options, with the attribute that is copied to {@code _to}} */
  public LoadOptions withTo(String attribute) {
    return with(copy -> copy.copies.put("_to", attribute));
  }

  /** {@return these options, with the collection of each {@code _from} that names none} */
  public LoadOptions withFromCollection(String name) {
    return withPrefix("_from", name);
  }

  /** {@return these options, with the collection of each {@code _to} that names none} */
  public LoadOptions withToCollection(String name) {
    return withPrefix("_to", name);
  }

  /** {@return these options, with a new name for an attribute} */
  public LoadOptions withRename(String attribute, String name) {
    return with(copy -> copy.renames.put(attribute, name));
  }

  /** {@return these options, with an attribute left out} */
  public LoadOptions withRemoved(String attribute) {
    return with(copy -> copy.removed.add(attribute));
  }

  /**
   * {@return these options, with a listener for the share of the input that has been read} Several
   * threads call it. An exception that it throws ends the load.
   */
  public LoadOptions withProgress(DoubleConsumer listener) {
    return with(copy -> copy.progress = listener);
  }

  ReadOptions reading() {
    return new ReadOptions(
        format == null ? null : FileFormat.valueOf(format.name()),
        encoding,
        new CsvOptions(
            separator,
            quote,
            decimal,
            skipLines,
            header,
            nulls,
            convert,
            ignoreMissing,
            backslashEscape,
            dateFormat,
            dateFormats),
        new Mapping(types, copies, renames, removed, prefixes),
        skipErrors,
        rowsAt,
        sheet);
  }

  /** {@return these options, with the path of each document's file added to it under this name} */
  public LoadOptions withFileNameAttribute(String name) {
    require(
        !name.isEmpty() && !Names.SYSTEM.contains(name),
        "the attribute for the file's name must be no system attribute, and not empty");
    return with(copy -> copy.fileNameAttribute = name);
  }

  @Nullable String fileNameAttribute() {
    return fileNameAttribute;
  }

  BulkLoad.OnDuplicate onDuplicate() {
    return BulkLoad.OnDuplicate.valueOf(onDuplicate.name());
  }

  DoubleConsumer progress() {
    return progress;
  }

  private LoadOptions withPrefix(String end, String collection) {
    return with(copy -> copy.prefixes.put(end, collection.replaceFirst("/$", "")));
  }

  private LoadOptions with(Consumer<LoadOptions> change) {
    LoadOptions copy = new LoadOptions();
    copy.format = format;
    copy.encoding = encoding;
    copy.separator = separator;
    copy.quote = quote;
    copy.decimal = decimal;
    copy.skipLines = skipLines;
    copy.header = header;
    copy.nulls = nulls;
    copy.convert = convert;
    copy.ignoreMissing = ignoreMissing;
    copy.backslashEscape = backslashEscape;
    copy.dateFormat = dateFormat;
    copy.dateFormats.putAll(dateFormats);
    copy.rowsAt = rowsAt;
    copy.sheet = sheet;
    copy.skipErrors = skipErrors;
    copy.fileNameAttribute = fileNameAttribute;
    copy.onDuplicate = onDuplicate;
    copy.progress = progress;
    copy.types.putAll(types);
    copy.copies.putAll(copies);
    copy.renames.putAll(renames);
    copy.prefixes.putAll(prefixes);
    copy.removed.addAll(removed);
    change.accept(copy);
    require(
        copy.separator == null || copy.separator != copy.quote,
        "the separator and the quote must differ");
    return copy;
  }

  private static boolean isCellCharacter(char character) {
    return character < 0x80 && character != '\n' && character != '\r';
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
