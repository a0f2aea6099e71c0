package dev.quiver.formats.csv;

import static dev.quiver.formats.load.Reads.documents;
import static dev.quiver.formats.load.Reads.failure;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Value;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.load.Reads;
import dev.quiver.formats.text.TextChunk;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CsvReaderTest {
  private static final String CLEAN = "name,price\nZoë,1.5\n\"a,b\",2\n";
  private static final String READ = "{'name':'Zoë','price':1.5} {'name':'a,b','price':2}";

  @Test
  void typesEachCell() {
    assertThat(documents("a,b,c,d,e,f,g,h\n-1,2.5e3,TRUE,,\\N,\"7\",\"\",NA\n"))
        .isEqualTo("{'a':-1,'b':2500,'c':true,'d':null,'e':null,'f':'7','g':'','h':'NA'}");
  }

  @Test
  void keepsTheDigitsOfCodesAndLongIds() {
    assertThat(
            documents(
                """
                zip,id,big,phone
                90210,9223372036854775807,1,5
                02134,-9223372036854775808,9223372036854775808,+4930123456
                """))
        .isEqualTo(
            "{'zip':'90210','id':9223372036854775807,'big':'1','phone':'5'} "
                + "{'zip':'02134','id':-9223372036854775808,'big':'9223372036854775808','phone':'+4930123456'}");
  }

  @Test
  void aColumnOfWordsHasNoNumbersAndAColumnOfNumbersKeepsItsWords() {
    assertThat(documents("code,n,sparse\nCR2,1,NA\n2E5,two,NA\nDH8,3,4"))
        .isEqualTo(
            "{'code':'CR2','n':1,'sparse':'NA'} {'code':'2E5','n':'two','sparse':'NA'}"
                + " {'code':'DH8','n':3,'sparse':4}");
  }

  @Test
  void theLastRowCanDecideAColumn() {
    Reads.Result late =
        Reads.read(
            ("zip\n" + "90210\n".repeat(5000) + "02134\n").getBytes(UTF_8),
            ReadOptions.DEFAULT,
            700);
    assertThat(late.documents())
        .hasSize(5001)
        .startsWith("{\"zip\":\"90210\"}")
        .endsWith("{\"zip\":\"02134\"}");
    assertThat(late.passes()).isEqualTo(2);
    assertThat(
            Reads.read(
                    ("zip\n02134\n" + "90210\n".repeat(5000)).getBytes(UTF_8),
                    ReadOptions.DEFAULT,
                    700)
                .passes())
        .isEqualTo(1);
  }

  @Test
  void identifiersAreTextAndAnEmptyKeyIsLeftOut() {
    assertThat(documents("_key,n\n1.50,1\n,2")).isEqualTo("{'_key':'1.50','n':1} {'n':2}");
  }

  @Test
  void readsQuotesAndLineBreaksInCells() {
    assertThat(documents("a,b\n\"x\n\"\"y\"\"\",5\" disk\n\"\"\"\",\"\n\"\n"))
        .isEqualTo("{'a':'x\\n\\'y\\'','b':'5\\' disk'} {'a':'\\'','b':'\\n'}");
  }

  @Test
  void readsFilesAsPeopleSaveThem() {
    for (String saved :
        List.of(
            CLEAN,
            "\uFEFF" + CLEAN,
            CLEAN.replace("\n", "\r\n"),
            CLEAN.replace("\n", "\r"),
            CLEAN.replace("\n", "\n\n,\n"),
            "\n\n" + CLEAN,
            "Prices\n" + CLEAN,
            "Prices,\n,\n" + CLEAN,
            "# one, two, three\n" + CLEAN,
            " name , price \nZoë, 1.5\n\"a,b\", 2",
            "name;price\nZoë;1,5\na,b;2\n",
            "sep=;\nname;price\nZoë;1,5\na,b;2\n",
            "name\tprice\nZoë\t1.5\na,b\t2\n",
            "name|price|\nZoë|1.5|\na,b|2|\n",
            "\"name\",\"price\"\n\"Zoë\",\"1.5\"\n\"a,b\",\"2\"\n")) {
      assertThat(documents(saved)).as(saved).isEqualTo(READ);
    }
    for (String encoding :
        List.of("UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252")) {
      assertThat(documents(CLEAN.getBytes(Charset.forName(encoding)), ReadOptions.DEFAULT))
          .as(encoding)
          .isEqualTo(READ);
    }
  }

  @Test
  void namesEveryColumn() {
    assertThat(documents(",a,a\n0,1,2\n1,3,4"))
        .isEqualTo("{'column1':0,'a':1,'a_2':2} {'column1':1,'a':3,'a_2':4}");
    assertThat(documents(",a\n0,1\n1,3")).isEqualTo("{'column1':0,'a':1} {'column1':1,'a':3}");
    assertThat(documents("note\nx\ny;z\nw\n"))
        .isEqualTo("{'note':'x'} {'note':'y;z'} {'note':'w'}");
  }

  @Test
  void refusesToGuessBetweenFractionsAndThousands() {
    String file = "a;b\n1,5;7\n1.234,5;1.234\n";
    assertThat(failure(file)).startsWith("in, line 3: 1.234 in column b").contains("--decimal");
    CsvOptions commas =
        new CsvOptions(null, '"', ',', null, null, List.of(), true, false, false, null, Map.of());
    assertThat(documents(file, ReadOptions.DEFAULT.withCsv(commas)))
        .isEqualTo("{'a':1.5,'b':7} {'a':1234.5,'b':1234}");
    assertThat(documents("a;b\n1.5;1.234\n")).isEqualTo("{'a':1.5,'b':1.234}");
  }

  @Test
  void pointsAtTheOptionThatMakesNumbersOfMarkedText() {
    String file = "a,b\n\"1,234.5\",\"7\"\n2.5,\"8\"\n";
    assertThat(Reads.read(file.getBytes(UTF_8), ReadOptions.DEFAULT, 9).notes().getFirst())
        .contains("column a holds text such as 1,234.5", "--decimal");
    CsvOptions points =
        new CsvOptions(null, '"', '.', null, null, List.of(), true, false, false, null, Map.of());
    assertThat(documents(file, ReadOptions.DEFAULT.withCsv(points)))
        .isEqualTo("{'a':1234.5,'b':'7'} {'a':2.5,'b':'8'}");
    assertThat(Reads.read("a\tb\n120,5\tx\n".getBytes(UTF_8), ReadOptions.DEFAULT, 9).notes())
        .singleElement()
        .asString()
        .contains("120,5", "--decimal");
  }

  @Test
  void tellsOfAColumnOfAmountsThatStaysText() {
    for (String amount : List.of("$120.5", "-£3", "($7)", "1 200 €", "12.5%", "(2)", "2-", "−2")) {
      byte[] file = ("a,b\nx," + amount + "\n").getBytes(UTF_8);
      Reads.Result result = Reads.read(file, ReadOptions.DEFAULT, 9);
      assertThat(result.documents()).containsExactly("{\"a\":\"x\",\"b\":\"" + amount + "\"}");
      assertThat(result.notes())
          .singleElement()
          .asString()
          .startsWith("column b is text, as cells such as " + amount + " are not");
    }
    byte[] words = "a,b,c,d\n2026-01-04,(030) 1234,$x,5 Main St\n".getBytes(UTF_8);
    assertThat(Reads.read(words, ReadOptions.DEFAULT, 9).notes()).isEmpty();
  }

  @Test
  void namesWhatKeepsAFileFromBeingATable() {
    assertThat(failure("a\nx\0y\n")).contains("line 2 holds a NUL byte");
    assertThat(failure("PARE\0\0PARE")).contains("encrypted Parquet");
    assertThat(failure("// export\n{\"a\":1,\"b\":2}\n")).startsWith("in, line 1: malformed JSON");
    assertThat(
            Reads.read("Who,,What\nid,name,n\n1,x,2\n".getBytes(UTF_8), ReadOptions.DEFAULT, 9)
                .notes()
                .getFirst())
        .contains("no name", "--skip-lines");
  }

  @Test
  void aBrokenRowNamesItsLine() {
    assertThat(failure("a,b\n\"1\n\"\"\n\",2\n3\n4,5"))
        .startsWith("in, line 5: the row has 1 cell but the header has 2");
    assertThat(failure("a,b\n1,2,3\n4,5,6\n7,8,9")).startsWith("in, line 2: the row has 3 cells");
    assertThat(failure("a,b\n1,2\n3,\"4\n5,6\n")).startsWith("in, line 3: a quote is never closed");
    assertThat(failure("a,b\n1,2\n\"x\"y,4\n"))
        .startsWith("in, line 3: text follows the closing quote");
    byte[] mixed = "a\né\n?\n".getBytes(UTF_8);
    mixed[5] = (byte) 0xE9;
    assertThat(failure(mixed, ReadOptions.DEFAULT))
        .startsWith("in, line 3: this line is not UTF-8");
  }

  @Test
  void skipsBrokenRowsWhenTold() {
    Reads.Result result = Reads.read("a,b\n1,2\n3\n4,5\n".getBytes(UTF_8), Reads.skipping(), 10);
    assertThat(result.documents()).hasSize(2);
    assertThat(result.skipped()).isEqualTo(1);
    assertThat(result.notes()).singleElement().asString().startsWith("skipped in, line 3");
  }

  @Test
  void numbersAreRoundedAsTheJdkRoundsThem() {
    Random random = new Random(1);
    CellParser parser = new CellParser(CsvOptions.DEFAULT, (byte) ',');
    for (int trial = 0; trial < 20_000; trial++) {
      String text =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), 1 + random.nextInt(20))
              .toString();
      TextChunk cell = TextChunk.of(text.getBytes(UTF_8), 1);
      assertThat(parser.parse(cell.bytes(), 0, cell.end())).isEqualTo(CellKind.POINT_DECIMAL);
      assertThat(parser.decimal).isEqualTo(Double.parseDouble(text));
      long integer = random.nextLong() >>> (1 + random.nextInt(63));
      cell = TextChunk.of(Long.toString(integer).getBytes(UTF_8), 1);
      assertThat(parser.parse(cell.bytes(), 0, cell.end())).isEqualTo(CellKind.INTEGER);
      assertThat(parser.integer).isEqualTo(integer);
    }
  }

  @Test
  void randomCellsSurviveAnyCut() {
    Random random = new Random(2);
    StringBuilder file = new StringBuilder("a,b\n");
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < 20_000; row++) {
      String cell =
          random
              .ints(random.nextInt(30), 0, 7)
              .mapToObj(index -> "\"\n,é x\r".substring(index, index + 1))
              .collect(Collectors.joining());
      file.append(row).append(",\"").append(cell.replace("\"", "\"\"")).append("\"\n");
      expected.add("{\"a\":" + row + ",\"b\":" + Value.of(cell) + "}");
    }
    assertThat(Reads.read(file.toString().getBytes(UTF_8), ReadOptions.DEFAULT, 777).documents())
        .isEqualTo(expected);
  }

  @Test
  void theLastRowCanSettleOrSpoilAColumnOfDates() {
    String doubtful = "d\n" + "03/04/2026\n".repeat(1500);
    assertThat(documents(doubtful + "12/25/2025")).startsWith("{'d':'2026-03-04'}");
    assertThat(documents(doubtful + "25/12/2025")).startsWith("{'d':'2026-04-03'}");
    assertThat(documents("d\n" + "25/12/2025\n".repeat(1500) + "soon")).doesNotContain("2025-");
  }

  @Test
  void backslashEscapesSurviveAnyCut() {
    Random random = new Random(3);
    StringBuilder file = new StringBuilder("a,b\n");
    List<String> expected = new ArrayList<>();
    for (int row = 0; row < 20_000; row++) {
      String cell =
          random
              .ints(random.nextInt(20), 0, 5)
              .mapToObj(index -> "\"\n,\\x".substring(index, index + 1))
              .collect(Collectors.joining());
      file.append(row)
          .append(",\"")
          .append(cell.replace("\\", "\\\\").replace("\"", "\\\""))
          .append("\"\n");
      expected.add("{\"a\":" + row + ",\"b\":" + Value.of(cell) + "}");
    }
    CsvOptions escapes =
        new CsvOptions(null, '"', null, null, null, List.of(), true, false, true, null, Map.of());
    assertThat(
            Reads.read(file.toString().getBytes(UTF_8), ReadOptions.DEFAULT.withCsv(escapes), 77)
                .documents())
        .isEqualTo(expected);
  }
}
