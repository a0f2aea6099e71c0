package dev.quiver.formats.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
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
   * The documents, joined by spaces and with ' for ", which must not depend on the chunks' size.
   */
  public static String documents(byte[] content, ReadOptions options) {
    List<String> documents = read(content, options, 1000).documents();
    assertThat(read(content, options, 1).documents()).isEqualTo(documents);
    return String.join(" ", documents).replace('"', '\'');
  }

  public static String documents(String content, ReadOptions options) {
    return documents(content.getBytes(UTF_8), options);
  }

  public static String documents(String content) {
    return documents(content, ReadOptions.DEFAULT);
  }

  /** The message of the failure, which must not depend on the chunks' size. */
  public static String failure(byte[] content, ReadOptions options) {
    String message =
        Assertions.assertThrows(AqlException.class, () -> read(content, options, 1000))
            .getMessage();
    assertThatThrownBy(() -> read(content, options, 1)).hasMessage(message);
    return message;
  }

  public static String failure(String content) {
    return failure(content.getBytes(UTF_8), ReadOptions.DEFAULT);
  }

  public static ReadOptions skipping() {
    return new ReadOptions(null, null, CsvOptions.DEFAULT, Mapping.NONE, true, null, null);
  }
}
