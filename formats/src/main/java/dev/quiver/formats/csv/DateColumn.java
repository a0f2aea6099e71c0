package dev.quiver.formats.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.DatePattern;
import org.jspecify.annotations.Nullable;

/** One column of one chunk, for as long as it may hold dates. */
final class DateColumn {
  final DateTally tally;

  private final String name;
  private final DateParser parser = new DateParser();
  private final DateTally.@Nullable Conversion conversion;

  /** The format that the user gave this very column, which each cell must fit. */
  private final @Nullable DatePattern required;

  DateColumn(String name, CsvOptions options, ColumnSurvey survey) {
    this.name = name;
    this.required = options.dateFormats().get(name);
    this.tally =
        new DateTally(required == null ? options.dateFormat() : required, required != null);
    this.conversion = survey.dateConversion(name);
  }

  boolean isRequired() {
    return required != null;
  }

  /** Writes a cell as the survey decided, and says whether the column may still hold dates. */
  boolean write(byte[] bytes, int start, int end, DocumentWriter writer) {
    if (required != null && !parser.parse(required, bytes, start, end)) {
      throw new AqlException(
          ErrorCode.TYPE_ERROR,
          name
              + " is \""
              + new String(bytes, start, end - start, UTF_8)
              + "\", which is no date of the form "
              + required.text()
              + "; --null names a text that means null");
    }
    boolean dates = tally.add(parser, bytes, start, end);
    if (conversion != null && parser.parse(conversion.pattern(), bytes, start, end)) {
      parser.write(conversion.fractionDigits(), writer);
    } else {
      writer.writeString(bytes, start, end);
    }
    return dates;
  }
}
