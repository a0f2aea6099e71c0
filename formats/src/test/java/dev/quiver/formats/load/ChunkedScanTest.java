package dev.quiver.formats.load;

import static dev.quiver.core.table.ScanRequest.Accuracy.EXACT;
import static dev.quiver.core.table.ScanRequest.Accuracy.TENTATIVE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Scratch;
import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.output.OutputTable;
import dev.quiver.formats.parquet.ParquetWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Scans of text that has several chunks, or several files. */
class ChunkedScanTest {
  /** With the filler, so many rows make four chunks. */
  private static final int ROWS = 35_000;

  private static final String FILLER = "x".repeat(100);

  @TempDir Path directory;
  private final List<String> notes = new CopyOnWriteArrayList<>();

  @Test
  void aWrongGuessIsFoundAfterAFullScanAndAfterAShortOne() throws IOException {
    write("t.csv", csv(row -> row == ROWS - 1 ? "007" : "" + row));
    for (boolean full : List.of(true, false)) {
      FileTable table = table(ReadOptions.DEFAULT);
      TableScan guessed = table.scan(request("a", TENTATIVE));
      assertThat(full ? Reads.values(guessed).getFirst() : first(guessed, 0))
          .isEqualTo(Value.of(0));
      guessed.close();
      assertThat(guessed.confirm()).isFalse();
      TableScan known = table.scan(request("a", TENTATIVE));
      assertThat(Reads.values(known)).hasSize(ROWS).startsWith(Value.of("0"));
      assertThat(known.confirm()).isTrue();
    }
    assertThat(notes).hasSize(2).allMatch(note -> note.contains("digits of 007"));
  }

  @Test
  void confirmingReadsNothingWhereTheTypesAreSeenSettledOrStated() throws IOException {
    Path file = write("t.csv", csv(row -> "" + row));
    FileTable table = table(ReadOptions.DEFAULT);
    TableScan open = table.scan(request("a", TENTATIVE));
    TableScan full = table.scan(request("a", TENTATIVE));
    Reads.values(full);
    TableScan stated = table(typed("a")).scan(request("a", TENTATIVE));
    FileTable settledTable = table(ReadOptions.DEFAULT);
    settledTable.scan(request("a", EXACT)).close();
    TableScan settled = settledTable.scan(request("a", TENTATIVE));
    Files.delete(file);
    assertThat(full.confirm()).isTrue();
    assertThat(stated.confirm()).isTrue();
    assertThat(settled.confirm()).isTrue();
    assertThatThrownBy(open::confirm).hasMessageContaining("t.csv");
  }

  @Test
  void aFileThatIsSkippedCountsTowardTheTypes() throws IOException {
    write("year=1/t.csv", "a,b\n1,x\n");
    write("year=2/t.csv", "a,b\n02,y\n");
    ScanRequest firstYear =
        request("a", EXACT)
            .withMayMatch(zones -> zones.bounds(List.of("year")).least().equals(Value.of(1)));
    assertThat(Reads.values(table(ReadOptions.DEFAULT).scan(firstYear)))
        .containsExactly(Value.of("1"));
    assertThat(Reads.values(table(typed("year")).scan(request("year", EXACT))))
        .containsExactly(Value.of("1"), Value.of("2"));
  }

  @Test
  void aColumnThatIsNotReadShowsTheDecimalMark() throws IOException {
    write("t.csv", "a;b\n1.234;0.5\n");
    assertThat(Reads.values(table(ReadOptions.DEFAULT).scan(request("a", EXACT))))
        .containsExactly(Value.of(1.234));
    write("t.csv", "a;b\n1.234;0,5\n");
    assertThatThrownBy(() -> table(ReadOptions.DEFAULT).scan(request("a", EXACT)))
        .hasMessageContaining("line 2: 1.234 in column a may be a fraction or thousands");
  }

  @Test
  void splitsAreReadInAnyOrder() throws IOException {
    write("t.jsonl", lines(row -> "{\"a\":" + row + ",\"b\":\"" + FILLER + "\"}"));
    try (TableScan scan = table(ReadOptions.DEFAULT).scan(request("a", EXACT))) {
      Value third = first(scan, 2);
      Value second = first(scan, 1);
      assertThat(first(scan, 0)).isEqualTo(Value.of(0));
      assertThat(second).isEqualTo(Value.of(scan.rowCount(0)));
      assertThat(third).isEqualTo(Value.of(scan.rowCount(0) + scan.rowCount(1)));
    }
  }

  @Test
  void theLastSplitTakesWhatTheEstimateMissed() throws IOException {
    try (OutputStream file = new GZIPOutputStream(Files.newOutputStream(directory.resolve("t")))) {
      file.write(csv(_ -> "1").getBytes(UTF_8));
    }
    TableScan scan = table(ReadOptions.DEFAULT).scan(request("a", EXACT));
    assertThat(scan.splitCount()).isLessThan(4);
    assertThat(Reads.values(scan)).hasSize(ROWS);
  }

  @Test
  void theFirstFaultIsNamedWhicheverIsMet() throws IOException {
    // A quoted cell that holds a line end shifts the lines after it.
    write(
        "t.csv",
        csv(
            row ->
                row == 12_000 ? "\"two\nlines\"" : row == 15_000 || row == 25_000 ? "1,2" : "1"));
    try (TableScan scan = table(ReadOptions.DEFAULT).scan(request("a", TENTATIVE))) {
      assertThatThrownBy(() -> first(scan, 2))
          .hasMessageContaining("t.csv, line 15003: the row has 3 cells");
    }
  }

  @Test
  void skippedRowsAreToldOnce() throws IOException {
    write("t.jsonl", lines(row -> row % 20_000 == 5 ? "{\"a\":}" : "{\"b\":\"" + FILLER + "\"}"));
    FileTable table = table(Reads.skipping());
    assertThat(Reads.values(table.scan(request("a", EXACT)))).hasSize(ROWS - 2);
    Reads.values(table.scan(request("a", EXACT)));
    assertThat(notes).hasSize(3).endsWith("skipped 2 broken rows");
    assertThat(notes.get(1)).contains("t.jsonl, line 20006");
  }

  @Test
  void aFileThatIsCutIsAnError() throws IOException {
    write("t.csv", csv(row -> "" + row));
    try (TableScan scan = table(ReadOptions.DEFAULT).scan(request("a", TENTATIVE))) {
      first(scan, 0);
      write("t.csv", "a,b\n");
      assertThatThrownBy(() -> first(scan, 1)).hasMessageContaining("it changed");
    }
  }

  @Test
  void rowsAreEstimatedFromTheFirst() throws IOException {
    write("t.csv", csv(row -> "" + row));
    FileTable table = table(ReadOptions.DEFAULT);
    assertThat(table.firstAttributes()).containsExactly("a", "b");
    assertThat(table.estimatedRows()).isBetween(ROWS * 8L / 10, ROWS * 12L / 10);
  }

  @Test
  void optionsApplyToParquetToo() throws IOException {
    try (OutputStream file = Files.newOutputStream(directory.resolve("t.parquet"));
        OutputTable rows = OutputTable.of(List.of(Json.parse("{\"a\":1,\"b\":2}")).iterator())) {
      ParquetWriter.write(rows, file);
    }
    assertThat(Reads.values(table(typed("a")).scan(request("a", EXACT))))
        .containsExactly(Value.of("1"));
    assertThat(Reads.values(table(typed("a")).scan(request("b", EXACT))))
        .containsExactly(Value.of(2));
  }

  private static ReadOptions typed(String column) {
    Mapping mapping =
        new Mapping(Map.of(column, AttributeType.STRING), Map.of(), Map.of(), Set.of(), Map.of());
    return new ReadOptions(null, null, CsvOptions.DEFAULT, mapping, false, null, null);
  }

  private static Value first(TableScan scan, int number) {
    try (Split split = scan.open(number, () -> {})) {
      return split.column(0, null, split.next(1), Scratch.HEAP).get(0);
    }
  }

  private static ScanRequest request(String attribute, ScanRequest.Accuracy accuracy) {
    return ScanRequest.of(List.of(new ScanColumn.Attribute(attribute)), accuracy, 2);
  }

  private FileTable table(ReadOptions options) {
    InputFiles files = new InputFiles();
    files.add(directory);
    return new FileTable(files.current(), options, notes::add);
  }

  private static String csv(IntFunction<String> cell) {
    return "a,b\n" + lines(row -> cell.apply(row) + "," + FILLER);
  }

  private static String lines(IntFunction<String> line) {
    return IntStream.range(0, ROWS).mapToObj(line).collect(Collectors.joining("\n"));
  }

  private Path write(String name, String text) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
