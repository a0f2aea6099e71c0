package dev.quiver.formats.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vectors;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.ValueCollector;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.junit.jupiter.api.Assertions;

/** Runs imports into lists of JSON texts. */
public final class Reads {
  private Reads() {}

  /** The documents in order, the notes, and how many times the files were read. */
  public record Result(List<String> documents, List<String> notes, long skipped, int passes) {}

  public static Result read(byte[] content, ReadOptions options, int chunkRows) {
    try (InputFiles files = new InputFiles()) {
      files.add("in", new ByteArrayInputStream(content));
      return read(files, options, chunkRows);
    }
  }

  /** As {@link #read}, in place. */
  public static Result scan(byte[] content, ReadOptions options) {
    try (InputFiles files = new InputFiles()) {
      files.add("in", new ByteArrayInputStream(content));
      List<String> notes = new ArrayList<>();
      FileTable table = new FileTable(files, options, notes::add);
      for (int passes = 1; ; passes++) {
        TableScan scan =
            table.scan(
                ScanRequest.of(
                    List.of(ScanColumn.Special.WHOLE_ROW), ScanRequest.Accuracy.TENTATIVE, 2));
        List<String> documents = values(scan).stream().map(Value::toString).toList();
        if (scan.confirm()) {
          return new Result(documents, notes, 0, passes);
        }
      }
    }
  }

  /** The first column of a scan, which is then closed. */
  public static List<Value> values(TableScan scan) {
    List<Value> values = new ArrayList<>();
    try (scan) {
      for (int number = 0; number < scan.splitCount(); number++) {
        try (Split split = scan.open(number, () -> {})) {
          for (int size; (size = split.next(1000)) > 0; ) {
            values.addAll(Vectors.toList(split.column(0, null, size, Scratch.HEAP)));
          }
        }
      }
    }
    return values;
  }

  public static Result read(InputFiles files, ReadOptions options, int chunkRows) {
    FileImport reader = new FileImport(files, options, chunkRows);
    for (int passes = 1; ; passes++) {
      Map<Integer, List<String>> chunks = new ConcurrentSkipListMap<>();
      DocumentSink sink =
          (number, documents) -> {
            List<String> texts = new ArrayList<>();
            documents.accept(new ValueCollector(value -> texts.add(value.toString())));
            chunks.put(number, texts);
          };
      if (reader.read(sink, 2, _ -> {})) {
        return new Result(
            chunks.values().stream().flatMap(List::stream).toList(),
            reader.log().messages(),
            reader.log().skipped(),
            passes);
      }
    }
  }

  /**
   * The documents, joined by spaces and with ' for ", which must not depend on the chunks' size,
   * nor on whether they are scanned in place.
   */
  public static String documents(byte[] content, ReadOptions options) {
    List<String> documents = read(content, options, 1000).documents();
    assertThat(read(content, options, 1).documents()).isEqualTo(documents);
    assertThat(scan(content, options).documents()).isEqualTo(documents);
    return String.join(" ", documents).replace('"', '\'');
  }

  public static String documents(String content, ReadOptions options) {
    return documents(content.getBytes(UTF_8), options);
  }

  public static String documents(String content) {
    return documents(content, ReadOptions.DEFAULT);
  }

  /** The message of the failure, which must depend on as little as {@link #documents}. */
  public static String failure(byte[] content, ReadOptions options) {
    String message =
        Assertions.assertThrows(AqlException.class, () -> read(content, options, 1000))
            .getMessage();
    assertThatThrownBy(() -> read(content, options, 1)).hasMessage(message);
    // A scan of columns names the file of a broken value, but not its row.
    assertThatThrownBy(() -> scan(content, options))
        .message()
        .isIn(message, message.replaceFirst(", row \\d+", ""));
    return message;
  }

  public static String failure(String content) {
    return failure(content.getBytes(UTF_8), ReadOptions.DEFAULT);
  }

  public static ReadOptions skipping() {
    return new ReadOptions(null, null, CsvOptions.DEFAULT, Mapping.NONE, true, null, null);
  }
}
