package dev.quiver.formats.json;

import static dev.quiver.formats.load.Reads.documents;
import static dev.quiver.formats.load.Reads.failure;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.load.Reads;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JsonReaderTest {
  @Test
  void readsLinesArraysAndIndentedSequencesAlike() {
    String one = "{\"b\":[1,{\"c\":null}],\"a\":\"],\\\"é\\\\\"}";
    String two = "{\n  \"n\": 9007199254740993,\n  \"x\": -1.5e-3, \"t\": true\n}";
    String flat = two.replace("\n", "");
    for (String file :
        List.of(
            one + "\n" + flat,
            one + "\r\n\r\n" + flat + "\r\n",
            one + two,
            "\uFEFF [" + one + "," + flat + "]",
            "[\n" + one + ",\n" + two + "\n]\n")) {
      assertThat(documents(file))
          .as(file)
          .isEqualTo(
              "{'b':[1,{'c':null}],'a':'],\\'é\\\\'} {'n':9007199254740993,'x':-0.0015,'t':true}");
    }
    assertThat(documents("[]")).isEmpty();
    assertThat(documents("")).isEmpty();
  }

  @Test
  void keepsOrderAcrossChunksAndSlices() {
    List<String> documents =
        IntStream.range(0, 30_000)
            .mapToObj(n -> "{\"n\":" + n + ",\"s\":\"\\\\" + "\\\"".repeat(n % 5) + "\"}")
            .toList();
    for (String file :
        List.of(String.join("\n", documents), "[" + String.join(",", documents) + "]")) {
      assertThat(Reads.read(file.getBytes(UTF_8), ReadOptions.DEFAULT, 999).documents())
          .isEqualTo(documents);
    }
    String wrapped = "{\"pad\":\"" + "x".repeat(300_000) + "\",\"r\":" + documents + "}";
    ReadOptions rowsAt =
        new ReadOptions(null, null, CsvOptions.DEFAULT, Mapping.NONE, false, "r", null);
    assertThat(Reads.read(wrapped.getBytes(UTF_8), rowsAt, 999).documents()).isEqualTo(documents);
  }

  @Test
  void aMalformedFileNamesItsLine() {
    assertThat(failure("{\"a\":1}\n\n{\"a\":2\n{\"a\":3}\n"))
        .startsWith("in, line 3: malformed JSON");
    assertThat(failure("{\"a\":1}\n7\n"))
        .isEqualTo("in, line 2: a document must be a JSON object, not a number");
    assertThat(failure("[{\"a\":1},\n{\n\"a\":x}]")).startsWith("in, line 3: malformed JSON");
    assertThat(failure("[{\"a\":1}\n{\"a\":2}]")).startsWith("in, line 2: malformed JSON: a comma");
    assertThat(failure("[{\"a\":1},\n{\"a\":2}"))
        .startsWith("in, line 2: malformed JSON: the file ends");
    assertThat(failure("[{\"a\":1},\n]"))
        .startsWith("in, line 2: malformed JSON: a document is expected");
    assertThat(failure("{\"a\":" + "[".repeat(100_000)))
        .startsWith("in, line 1: malformed JSON: Document nesting depth");
  }

  @Test
  void skipsOnlyTheBrokenLines() {
    assertThat(
            documents(
                "{\"a\":1}\n{\"a\":[2\n{\"a\":3}\n[4]\n{\"a\":[1e999]}\n{\"a\":5}",
                Reads.skipping()))
        .isEqualTo("{'a':1} {'a':3} {'a':5}");
  }
}
