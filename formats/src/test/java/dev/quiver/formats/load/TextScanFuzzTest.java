package dev.quiver.formats.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.formats.input.ReadOptions;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random text, some of it broken, must be scanned as it is imported, in whole and in part. */
class TextScanFuzzTest {
  private static final int FILES = 200;

  private static final List<String> JSON_NAMES =
      List.of(
          "a",
          "a",
          "b",
          "b",
          "ab",
          "",
          "é",
          "\\u0061",
          "a_name_of_over_16_bytes",
          "a_name_of_over_16_bytez");
  private static final List<String> JSON_SCALARS =
      List.of(
          """
          0 -0 7 -12 123456789 1700000000000 9007199254740993 8999999999999999999 9223372036854775807
          -9223372036854775808 9223372036854775808 0.5 -0.0 155.69 0.1234567890123456789 1e5 1E-7
          2.5e+30 1e308 123456789.123456 true false null NaN "" "x" "longer_than_a_word!#" "é€😀"
          "\\n\\t\\"\\\\\\/" "\\u00e9\\u20AC\\u0000" "\\ud83d\\ude00" "\\ud83d" "\\ude00x" "{[,:]}"
          """
              .split("\\s+"));
  private static final String JSON_FAULTS = "{}[]\",:\\\n\t0-.eu x";

  /** The cells of a column mostly come from one of these. */
  private static final List<List<String>> CELLS =
      Stream.of(
              "1|0|42|12345678|123456789|-5|-0|1234567890123456|9223372036854775807|",
              "1.5|-0.25|0.000001|12345678.1234567|1e3|3|1.234|.5|0.12345678901234567|",
              "red|green|é|NA|null|\\N|true|\"a,b\"|\"two\nlines\"|\"\"|\"say \"\"x\"\"\"|a\tb|",
              "007|12|+4912345678|\"12\"| 3|4 |5\" nail|1.|-|$5|1,5",
              "2024-01-02|2024-12-25|",
              "01/02/2024|25/12/2024|\"03/04/2024\"|",
              "true|false|")
          .map(cells -> List.of(cells.split("\\|", -1)))
          .toList();

  private final Random random = new Random(1);

  @Test
  void json() {
    for (int file = 0; file < FILES; file++) {
      String text = "{}\n" + joined(1 + random.nextInt(25), "\n", () -> object(0));
      compare(random.nextBoolean() ? text : damaged(text, JSON_FAULTS));
    }
  }

  @Test
  void csv() {
    for (int file = 0; file < FILES; file++) {
      String separator = pick(List.of(",", ",", ";", "\t"));
      String lineEnd = pick(List.of("\n", "\n", "\r\n", "\r"));
      List<List<String>> columns = Stream.generate(() -> pick(CELLS)).limit(3).toList();
      int odds = 5 + random.nextInt(500);
      Supplier<String> row =
          () ->
              columns.stream()
                  .map(cells -> pick(random.nextInt(odds) == 0 ? pick(CELLS) : cells))
                  .map(cell -> cell.equals("1,5") && separator.equals(",") ? "\"1,5\"" : cell)
                  .collect(Collectors.joining(separator));
      String text =
          String.join(separator, "b", "a", "c")
              + lineEnd
              + joined(random.nextInt(60), lineEnd, row);
      compare(random.nextInt(4) > 0 ? text : damaged(text, "\",;\n\r "));
    }
  }

  private static void compare(String text) {
    byte[] content = text.getBytes(UTF_8);
    Supplier<Reads.Result> imported = () -> Reads.read(content, ReadOptions.DEFAULT, 1000);
    Object expected = outcome(() -> documentsAndNotes(imported.get()));
    assertThat(outcome(() -> documentsAndNotes(Reads.scan(content, ReadOptions.DEFAULT))))
        .as(text)
        .isEqualTo(expected);
    if (expected instanceof String message && message.contains("fraction or thousands")) {
      return; // Only a scan of that very column fails.
    }
    for (String inner : List.of("", "b")) {
      assertThat(outcome(() -> scan(content, inner).stream().map(a -> part(a, inner)).toList()))
          .as(text)
          .isEqualTo(
              outcome(
                  () ->
                      imported.get().documents().stream()
                          .map(document -> part(Json.parse(document).attribute("a"), inner))
                          .toList()));
    }
  }

  private static String part(Value value, String inner) {
    return (inner.isEmpty() ? value : value.attribute(inner)).toString();
  }

  /** The attribute a, of which only the inner one is selected, if that has a name. */
  private static List<Value> scan(byte[] content, String inner) {
    PathSelection selection = inner.isEmpty() ? PathSelection.ALL : PathSelection.ALL.within(inner);
    try (InputFiles files = new InputFiles()) {
      files.add("in", new ByteArrayInputStream(content));
      return Reads.values(
          new FileTable(files, ReadOptions.DEFAULT, _ -> {})
              .scan(
                  ScanRequest.of(
                      List.of(new ScanColumn.Attribute("a", selection)),
                      ScanRequest.Accuracy.EXACT,
                      1)));
    }
  }

  private static Object documentsAndNotes(Reads.Result result) {
    return List.of(result.documents(), result.notes());
  }

  private static Object outcome(Supplier<Object> read) {
    try {
      return read.get();
    } catch (AqlException e) {
      return e.getMessage();
    }
  }

  private String damaged(String text, String faults) {
    int at = random.nextInt(text.length());
    return text.substring(0, at)
        + (random.nextInt(3) == 0 ? "" : faults.charAt(random.nextInt(faults.length())))
        + text.substring(at + random.nextInt(2));
  }

  private String object(int depth) {
    Supplier<String> member =
        () -> space() + '"' + pick(JSON_NAMES) + '"' + space() + ":" + value(depth + 1);
    return "{" + joined(random.nextInt(4), ",", member) + space() + "}";
  }

  private String value(int depth) {
    return space()
        + switch (random.nextInt(3 + 2 * depth)) {
          case 0 -> object(depth);
          case 1 -> "[" + joined(random.nextInt(4), ",", () -> value(depth + 1)) + space() + "]";
          default -> pick(JSON_SCALARS);
        }
        + space();
  }

  private String space() {
    return random.nextInt(8) == 0 ? " " : "";
  }

  private static String joined(int count, String separator, Supplier<String> part) {
    return Stream.generate(part).limit(count).collect(Collectors.joining(separator));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
