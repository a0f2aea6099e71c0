package dev.quiver.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.formats.arrow.ArrowFiles;
import dev.quiver.formats.csv.CsvWriter;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.load.Reads;
import dev.quiver.formats.parquet.ParquetWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoundTripTest {
  private static final List<String> NESTED =
      List.of(
          "{\"n\":9007199254740993,\"x\":1.5,\"s\":\"é\",\"t\":true,\"mixed\":1,\"list\":[[1,null],[],null],\"o\":{\"a\":[{\"b\":\"c\"}],\"e\":{}},\"none\":null}",
          "{\"n\":null,\"x\":2,\"s\":\"\",\"t\":null,\"mixed\":{\"k\":\"1\"},\"list\":null,\"o\":null,\"none\":null}",
          "{\"n\":-1,\"x\":null,\"s\":null,\"t\":false,\"mixed\":\"1\",\"list\":[],\"o\":{\"a\":[null],\"e\":null},\"none\":null}");

  @TempDir Path folder;

  private interface Format {
    void write(OutputTable table, OutputStream stream) throws IOException;
  }

  private static byte[] write(Format format, List<String> rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputTable table = OutputTable.of(rows.stream().map(Json::parse).iterator(), 100)) {
      format.write(table, bytes);
    }
    return bytes.toByteArray();
  }

  private static List<String> roundTrip(Format format, List<String> rows) throws IOException {
    return Reads.read(write(format, rows), ReadOptions.DEFAULT, 1000).documents();
  }

  @Test
  void parquetAndArrowKeepNestedAndMixedValues() throws IOException {
    for (Format format : List.<Format>of(ParquetWriter::write, ArrowFiles::write)) {
      assertThat(roundTrip(format, NESTED)).isEqualTo(NESTED);
      assertThat(roundTrip(format, List.of())).isEmpty();
      assertThat(roundTrip(format, List.of("1", "{\"a\":2}")))
          .containsExactly("{\"value\":1}", "{\"value\":{\"a\":2}}");
    }
  }

  @Test
  void rowGroupsAndBatchesKeepTheirOrder() throws IOException {
    List<String> rows = IntStream.range(0, 132_000).mapToObj(n -> "{\"n\":" + n + "}").toList();
    assertThat(roundTrip(ParquetWriter::write, rows)).isEqualTo(rows);
    assertThat(roundTrip(ArrowFiles::write, rows)).isEqualTo(rows);
  }

  @Test
  void aDamagedFileIsNamed() throws IOException {
    for (Format format : List.<Format>of(ParquetWriter::write, ArrowFiles::write)) {
      byte[] whole = write(format, NESTED);
      assertThat(Reads.failure(Arrays.copyOf(whole, whole.length / 2), ReadOptions.DEFAULT))
          .startsWith("cannot read in: ");
    }
  }

  @Test
  void csvKeepsStringsApartFromWhatTheyLookLike() throws IOException {
    List<String> rows =
        List.of(
            "{\"a\":\"1\",\"b;\":\"null\",\"c\":1.5}",
            "{\"a\":null,\"b;\":null,\"c\":null}",
            "{\"a\":\"\",\"b;\":\" \\\"\\n\",\"c\":-2}");
    assertThat(roundTrip(new CsvWriter(',', true)::write, rows)).isEqualTo(rows);
  }

  @Test
  void csvDisarmsFormulasUnlessRaw() throws IOException {
    List<String> rows = List.of("{\"@a\":\"=1+1\",\"b\":-1}");
    assertThat(write(new CsvWriter(',', false)::write, rows))
        .asString(UTF_8)
        .isEqualTo("'@a,b\n'=1+1,-1\n");
    assertThat(write(new CsvWriter(',', true)::write, rows))
        .asString(UTF_8)
        .isEqualTo("@a,b\n=1+1,-1\n");
  }

  @Test
  void aFailureLeavesTheTargetAsItWas() throws IOException {
    Path target = Files.writeString(folder.resolve("out.csv"), "old");
    assertThatThrownBy(
            () ->
                OutputFile.write(
                    target,
                    stream -> {
                      stream.write(new byte[100_000]);
                      throw new IOException("no space");
                    }))
        .hasMessageEndingWith("out.csv: no space");
    assertThat(target).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.csv");
  }

  @Test
  void everyAttributeOfAWideRowIsAColumn() throws IOException {
    List<String> rows =
        List.of(
            IntStream.range(0, 2100)
                .mapToObj(n -> "\"c" + n + "\":" + n)
                .collect(Collectors.joining(",", "{", "}")));
    for (Format format :
        List.<Format>of(ParquetWriter::write, ArrowFiles::write, new CsvWriter(',', true)::write)) {
      assertThat(roundTrip(format, rows)).isEqualTo(rows);
    }
  }

  @Test
  void largeDoublesComeBackAsTheSameNumbers() throws IOException {
    for (double number : new double[] {1700000000001e6, -0x1p53 - 2, 0x1p63, 1e19, 1e20, 1e21}) {
      Value value = Value.of(number);
      assertThat(Json.parse(Json.write(value))).isEqualTo(value);
      List<String> rows = List.of("{\"n\":" + value + "}");
      assertThat(roundTrip(new CsvWriter(',', true)::write, rows)).isEqualTo(rows);
    }
    assertThat(Value.of(1700000000001e6)).hasToString("1700000000000999936.0");
  }

  @Test
  void csvTextIsNotTakenForNumbersOrDates() throws IOException {
    for (String row :
        List.of(
            "{'a':'1','b':'2'}",
            "{'a':'1'}",
            "{'a b':'1 2'}",
            "{'a':'25/12/2025','n':1}",
            "{'1':2,'3':4}")) {
      List<String> rows = List.of(row.replace('\'', '"'));
      assertThat(roundTrip(new CsvWriter(',', true)::write, rows)).isEqualTo(rows);
    }
  }
}
