package dev.quiver.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.SharedColumns;
import dev.quiver.formats.load.Reads;
import dev.quiver.formats.output.InferredType;
import dev.quiver.formats.output.OutputTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.column.ParquetProperties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random rows, written by parquet-java in every layout, and read back in every way that a scan
 * does.
 */
class ParquetScanTest {
  private static final List<String> NAMES =
      List.of("rising", "long", "real", "flag", "word", "text", "day", "struct", "list");

  @TempDir Path folder;

  private static Value row(Random random, int number, double nulls) {
    Supplier<String> word =
        () ->
            "\""
                + List.of("a", "B", "é", "b", "").get(random.nextInt(5))
                + random.nextInt(3)
                + "\"";
    UnaryOperator<String> maybe = text -> random.nextDouble() < nulls ? "null" : text;
    Supplier<String> item =
        () ->
            maybe.apply(
                "{\"n\": %s, \"tags\": %s}"
                    .formatted(
                        maybe.apply("" + random.nextInt(9)),
                        maybe.apply(
                            Stream.generate(() -> maybe.apply(word.get()))
                                .limit(random.nextInt(3))
                                .toList()
                                .toString())));
    return Json.parse(
        """
        {"rising": %s, "long": %s, "real": %s, "flag": %s, "word": %s, "text": %s, "day": %s, "struct": %s, "list": %s}\
        """
            .formatted(
                number / 3 - 100,
                maybe.apply("" + (random.nextLong() >> random.nextInt(64))),
                maybe.apply("" + (random.nextInt(500) + 0.25)),
                maybe.apply("" + random.nextBoolean()),
                maybe.apply(word.get()),
                maybe.apply("\"текст " + random.nextInt(1 + number) + "\""),
                maybe.apply("\"" + LocalDate.of(2023, 11, 20).plusDays(number / 20) + "\""),
                maybe.apply("{\"x\": " + maybe.apply("" + number) + ", \"y\": " + item.get() + "}"),
                maybe.apply(Stream.generate(item).limit(random.nextInt(4)).toList().toString())));
  }

  private ParquetFile write(List<Value> rows, Random random) throws IOException {
    ParquetProperties layout =
        ParquetProperties.builder()
            .withWriterVersion(ParquetProperties.WriterVersion.values()[random.nextInt(2)])
            .withDictionaryEncoding(random.nextBoolean())
            .withDictionaryPageSize(random.nextBoolean() ? 600 : 1 << 20)
            .withByteStreamSplitEncoding(random.nextBoolean())
            .withMinRowCountForPageSizeCheck(1)
            .withPageRowCountLimit(1 + random.nextInt(300))
            .build();
    Path path = folder.resolve("rows.parquet");

    try (OutputStream stream = Files.newOutputStream(path);
        OutputTable table = OutputTable.of(rows.iterator())) {
      Map<String, InferredType> columns = table.columns();
      ParquetWriter.write(
          ParquetRecords.schema(columns),
          () ->
              table.next() instanceof Value row
                  ? consumer -> new ParquetRecords(consumer).write(row, columns)
                  : null,
          layout,
          200 + random.nextInt(900),
          stream);
    }
    return new ParquetFile(new InputFile("rows", path), new SharedColumns(Stream::empty), Set.of());
  }

  @Test
  void anyRowsOfAnyColumnsComeBackAndLieWithinTheirZoneMaps() throws IOException {
    int bounded = 0;
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed);
      double nulls = List.of(0.0, 0.01, 0.3, 0.9).get(seed % 4);
      List<Value> rows =
          IntStream.range(0, 1500).mapToObj(number -> row(random, number, nulls)).toList();
      List<ScanColumn> columns = new ArrayList<>();
      NAMES.forEach(name -> columns.add(new ScanColumn.Attribute(name)));
      columns.add(ScanColumn.Special.WHOLE_ROW);
      TableScan scan =
          write(rows, random).scan(ScanRequest.of(columns, ScanRequest.Accuracy.EXACT, 1));
      int first = 0;
      for (int number = 0; number < scan.splitCount(); number++) {
        try (Split split = scan.open(number, () -> {})) {
          for (int size; (size = split.next(1 + random.nextInt(200))) > 0; first += size) {
            List<Value> batch = rows.subList(first, first + size);
            bounded +=
                checkZoneMaps(split.zoneMaps(), batch)
                    + checkZoneMaps(split.batchZoneMaps(), batch);
            checkColumns(split, batch, random);
          }
        }
      }
      assertThat(first).isEqualTo(rows.size());
    }
    assertThat(bounded).isGreaterThan(1000);
  }

  private static void checkColumns(Split split, List<Value> batch, Random random) {
    Scratch scratch = new Scratch();
    for (int column = 0; column <= NAMES.size(); column++) {
      int share = List.of(0, 0, 5, 50, 100).get(random.nextInt(5));
      int[] picked =
          IntStream.range(0, batch.size()).filter(_ -> random.nextInt(100) < share).toArray();
      if (picked.length > 0) {
        Vector values = split.column(column, share == 100 ? null : picked, picked.length, scratch);
        for (int index = 0; index < picked.length; index++) {
          Value row = batch.get(picked[index]);
          assertThat(values.get(index))
              .isEqualTo(column < NAMES.size() ? row.attribute(NAMES.get(column)) : row);
        }
        scratch.release(0);
      }
    }
  }

  /** Gives how many paths had bounds. */
  private static int checkZoneMaps(ZoneMaps zoneMaps, List<Value> batch) {
    int bounded = 0;
    for (String dotted :
        List.of(
            "rising", "long", "real", "word", "text", "day", "struct.x", "struct.y.n", "absent")) {
      List<String> path = List.of(dotted.split("\\.", -1));
      Column.Bounds bounds = zoneMaps.bounds(path);
      bounded += bounds == null ? 0 : 1;
      for (Value row : batch) {
        Value value = row;
        for (String name : path) {
          value = value.attribute(name);
        }
        assertThat(zoneMaps.mayHold(path, value)).isTrue();
        assertThat(bounds == null || bounds.overlaps(new Column.Bounds(value, value)))
            .as("%s in %s", value, bounds)
            .isTrue();
      }
    }
    return bounded;
  }

  @Test
  void onlyTheSelectedLeavesAreRead() throws IOException {
    Random random = new Random(1);
    List<Value> rows =
        IntStream.range(0, 150).mapToObj(number -> row(random, number, 0.1)).toList();
    ScanRequest request =
        ScanRequest.of(
            List.of(new ScanColumn.Attribute("list", PathSelection.ALL.within("n").withinArray())),
            ScanRequest.Accuracy.EXACT,
            1);
    try (Split split = write(rows, random).scan(request).open(0, () -> {})) {
      Vector lists = split.column(0, null, split.next(150), Scratch.HEAP);
      for (int row = 0; row < rows.size(); row++) {
        assertThat(lists.get(row).toString())
            .isEqualTo(
                rows.get(row)
                    .attribute("list")
                    .toString()
                    .replaceAll(",\"tags\":(null|\\[[^]]*])", ""));
      }
    }
    assertThat(request.counters().describe()).contains("columns: 1 of 12 read, 11 skipped");
  }

  @Test
  void damageAnywhereGivesTheRowsOrACodedError() throws IOException {
    Random random = new Random(2);
    write(IntStream.range(0, 60).mapToObj(number -> row(random, number, 0.2)).toList(), random);
    byte[] sound = Files.readAllBytes(folder.resolve("rows.parquet"));
    int refused = 0;
    for (int round = 0; round < 400; round++) {
      byte[] damaged = sound.clone();
      damaged[4 + random.nextInt(damaged.length - 4)] ^= (byte) (1 << random.nextInt(8));
      try {
        Reads.read(damaged, ReadOptions.DEFAULT, 1000);
      } catch (AqlException e) {
        assertThat(e.getMessage()).startsWith("cannot read in: ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }
}
