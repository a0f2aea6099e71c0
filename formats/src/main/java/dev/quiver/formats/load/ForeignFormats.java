package dev.quiver.formats.load;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** Names the files that are no tables, some of which would pass for CSV of one column. */
final class ForeignFormats {
  private static final int HEAD_BYTES = 1024;

  private record Format(Pattern start, String description) {
    Format(String start, String description) {
      this(Pattern.compile(start, Pattern.DOTALL), description);
    }
  }

  private static final List<Format> FORMATS =
      List.of(
          new Format(
              "version https://git-lfs\\.",
              "a Git LFS pointer, not the data; fetch that with git lfs pull"),
          new Format(
              "(?i)\\s*+(<\\?xml[^>]*+>\\s*+)?(<!--.*?-->\\s*+)*+<(!doctype"
                  + " html|html|head|body|table)[\\s>]",
              "an HTML page, not data; if it was downloaded, fetch the raw file"),
          // A header such as <DATE>,<OPEN> has a separator after its first tag, and closes none.
          new Format(
              "\\s*+<(\\?xml|!DOCTYPE|!--|[A-Za-z][\\w:.-]*+(\\s[^>]*+)?/?>(?![,;|"
                  + "\t])(\\s*+<[^>]*+>\\s*+[\r\n"
                  + "]|.*(</|/>)))",
              "XML; convert it to CSV or JSON"),
          new Format("%PDF-", "a PDF document"),
          new Format("SQLite format 3\\x00", "an SQLite database; export its tables as CSV"),
          new Format(
              "\\xD0\\xCF\\x11\\xE0",
              "an .xls workbook, or one with a password; save it as .xlsx or CSV"),
          new Format("Obj\\x01", "an Avro file; convert it to Parquet"),
          new Format(
              "7z\\xBC\\xAF|Rar!\\x1A|PK\\x03\\x04|.{257}ustar[\\x00 ][0 ]",
              "an archive; unpack it, and name the files to read"),
          // Text can begin with these letters too, but has no NUL.
          new Format("PARE.*\\x00", "an encrypted Parquet file; decrypt it first"));

  private ForeignFormats() {}

  /** Fails if the content starts as one of these formats does. */
  static void refuse(byte[] content) throws IOException {
    String head = new String(content, 0, Math.min(HEAD_BYTES, content.length), ISO_8859_1);
    for (Format format : FORMATS) {
      if (format.start.matcher(head).lookingAt()) {
        throw new IOException("it is " + format.description);
      }
    }
  }
}
