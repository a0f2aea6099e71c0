package dev.quiver.formats.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.load.Reads;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.GroupWriter;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;

/** Files of one row, with the types and layouts that Parquet's specification describes. */
class ParquetReaderTest {
  private static byte[] file(String fields, Consumer<Group> fill) throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message m {" + fields + "}");
    Group row = new SimpleGroup(schema);
    fill.accept(row);
    return file(schema, List.of(row).iterator());
  }

  private static byte[] file(MessageType schema, Iterator<Group> rows) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ParquetWriter.write(
        schema,
        () ->
            rows.hasNext()
                ? consumer -> new GroupWriter(consumer, schema).write(rows.next())
                : null,
        bytes);
    return bytes.toByteArray();
  }

  private static byte[] withFooter(byte[] file, Consumer<FileMetaData> edit) throws IOException {
    int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    int start = file.length - 8 - length;
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(file, start, length));
    edit.accept(footer);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(file, 0, start);
    Util.writeFileMetaData(footer, bytes);
    bytes.write(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(bytes.size() - start).array());
    bytes.write(file, 0, 4);
    return bytes.toByteArray();
  }

  private static String read(String fields, Consumer<Group> fill) throws IOException {
    return Reads.documents(file(fields, fill), ReadOptions.DEFAULT);
  }

  /** The row, which must be the same if the file has only the converted types of old writers. */
  private static String readBothWays(String fields, Consumer<Group> fill) throws IOException {
    byte[] old =
        withFooter(
            file(fields, fill),
            footer -> footer.getSchema().forEach(SchemaElement::unsetLogicalType));
    String row = read(fields, fill);
    assertThat(Reads.documents(old, ReadOptions.DEFAULT)).isEqualTo(row);
    return row;
  }

  private static String failure(Consumer<FileMetaData> damage) throws IOException {
    byte[] file =
        file("required int32 a; required int32 b;", row -> row.append("a", 1).append("b", 2));
    return Reads.failure(withFooter(file, damage), ReadOptions.DEFAULT);
  }

  private static ColumnChunk firstColumn(FileMetaData footer) {
    return footer.getRow_groups().getFirst().getColumns().getFirst();
  }

  private static Binary hex(String digits) {
    return Binary.fromConstantByteArray(HexFormat.of().parseHex(digits));
  }

  /**
   * Spark counts microseconds from the first Julian day in a long, which overflows in late years.
   */
  private static NanoTime sparkTime(String text) {
    Instant time = Instant.parse(text);
    long day = 86_400_000_000L;
    long micros = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000 + 2440588 * day;
    return new NanoTime((int) (micros / day), micros % day * 1000);
  }

  private record Scalar(String type, String annotation, Consumer<Group> fill, String value) {}

  private static final List<Scalar> SCALARS =
      List.of(
          new Scalar("int32", "(UINT_8)", at -> at.add("v", 200), "200"),
          new Scalar("int32", "(INT_16)", at -> at.add("v", -300), "-300"),
          new Scalar("int32", "(UINT_32)", at -> at.add("v", -1), "4294967295"),
          new Scalar("int64", "(UINT_64)", at -> at.add("v", -1L), "'18446744073709551615'"),
          new Scalar("int32", "(DECIMAL(9,2))", at -> at.add("v", -125), "-1.25"),
          new Scalar(
              "int64", "(DECIMAL(18,0))", at -> at.add("v", 9007199254740993L), "9007199254740993"),
          new Scalar("binary", "(DECIMAL(40,1))", at -> at.add("v", hex("ff01")), "-25.5"),
          new Scalar(
              "fixed_len_byte_array(3)",
              "(DECIMAL(6,1))",
              at -> at.add("v", hex("ffff01")),
              "-25.5"),
          new Scalar("fixed_len_byte_array(2)", "(FLOAT16)", at -> at.add("v", hex("003e")), "1.5"),
          new Scalar(
              "fixed_len_byte_array(2)", "(FLOAT16)", at -> at.add("v", hex("007e")), "null"),
          new Scalar(
              "fixed_len_byte_array(16)",
              "(UUID)",
              at -> at.add("v", hex("00112233445566778899aabbccddeeff")),
              "'00112233-4455-6677-8899-aabbccddeeff'"),
          new Scalar(
              "fixed_len_byte_array(12)",
              "(INTERVAL)",
              at -> at.add("v", hex("01000000ffffffffe8030000")),
              "'P1M4294967295DT1S'"),
          new Scalar("binary", "(ENUM)", at -> at.add("v", "é"), "'é'"),
          new Scalar("binary", "(JSON)", at -> at.add("v", "{\"a\":[1]}"), "{'a':[1]}"),
          new Scalar("binary", "(BSON)", at -> at.add("v", hex("0500000000")), "'BQAAAAA='"),
          new Scalar("binary", "", at -> at.add("v", "ab"), "'YWI='"),
          new Scalar("int32", "(DATE)", at -> at.add("v", -1), "'1969-12-31'"),
          new Scalar("int32", "(TIME(MILLIS,true))", at -> at.add("v", 1500), "'00:00:01.5'"),
          new Scalar("int32", "(TIME(MILLIS,true))", at -> at.add("v", 86_400_000), "'24:00:00'"),
          new Scalar(
              "int64", "(TIME(MICROS,false))", at -> at.add("v", 86_400_000_000L), "'24:00:00'"),
          new Scalar(
              "int96",
              "",
              at -> at.add("v", sparkTime("+290000-12-30T23:00:00Z")),
              "'+290000-12-30T23:00:00.000Z'"),
          new Scalar("int64", "(TIME(NANOS,false))", at -> at.add("v", 1L), "'00:00:00.000000001'"),
          new Scalar(
              "int64",
              "(TIMESTAMP(MICROS,true))",
              at -> at.add("v", -1L),
              "'1969-12-31T23:59:59.999999Z'"),
          new Scalar(
              "int64",
              "(TIMESTAMP(NANOS,false))",
              at -> at.add("v", -1L),
              "'1969-12-31T23:59:59.999999999'"),
          new Scalar(
              "int96",
              "",
              at -> at.add("v", new NanoTime(2440587, 1)),
              "'1969-12-31T00:00:00.000000001Z'"));

  @Test
  void aScalarIsTheSameWhereverItStands() throws IOException {
    for (Scalar scalar : SCALARS) {
      String field = scalar.type + " v " + scalar.annotation + ";";
      assertThat(read("optional " + field, scalar.fill))
          .as(field)
          .isEqualTo("{'v':" + scalar.value + "}");
      assertThat(
              read(
                  """
                  optional $
                  optional group s { optional $ }
                  optional group r { repeated $ }
                  optional group l (LIST) { repeated group list { optional $ } }
                  optional group m (MAP) { repeated group key_value { required int32 key; optional $ } }
                  """
                      .replace("$", field),
                  row -> {
                    scalar.fill.accept(row);
                    scalar.fill.accept(row.addGroup("s"));
                    scalar.fill.accept(row.addGroup("r"));
                    scalar.fill.accept(row.addGroup("l").addGroup(0));
                    scalar.fill.accept(row.addGroup("m").addGroup(0).append("key", 1));
                  }))
          .as(field)
          .isEqualTo(
              "{'v':$,'s':{'v':$},'r':{'v':[$]},'l':[$],'m':{'1':$}}".replace("$", scalar.value));
    }
  }

  @Test
  void readsEveryYearOfAnInt96() throws IOException {
    for (String time :
        List.of(
            "-290308-12-21T19:59:05.224192Z",
            "-5000-01-01T12:00:00.001Z",
            "0001-01-01T00:00:00.000Z",
            "+287000-01-01T00:00:00.000Z",
            "+288000-01-01T00:00:00.000Z",
            "+294247-01-10T04:00:54.775807Z")) {
      assertThat(read("required int96 v;", row -> row.add("v", sparkTime(time))))
          .isEqualTo("{'v':'" + time + "'}");
    }
    // Other writers reach further, and never count back from midnight.
    assertThat(read("required int96 v;", row -> row.add("v", new NanoTime(-105862233, 1000))))
        .isEqualTo("{'v':'-294554-12-13T00:00:00.000001Z'}");
  }

  @Test
  void readsTimesAsKeysAndInVariants() throws IOException {
    assertThat(
            read(
                """
                optional group m (MAP) { repeated group key_value { required int32 key (TIME(MILLIS,true)); optional int32 value; } }
                optional group v (VARIANT(1)) { required binary metadata; required binary value; }
                """,
                row -> {
                  row.addGroup("m").addGroup(0).append("key", 86_400_000).append("value", 1);
                  row.addGroup("v")
                      .append("metadata", hex("010000"))
                      .append("value", hex("03010009" + "440060d71d14000000"));
                }))
        .isEqualTo("{'m':{'24:00:00':1},'v':['24:00:00']}");
  }

  @Test
  void refusesATimeOutsideTheDay() throws IOException {
    for (long micros : new long[] {-1, 86_400_000_001L, Long.MIN_VALUE}) {
      byte[] file = file("required int64 v (TIME(MICROS,false));", row -> row.add("v", micros));
      assertThat(Reads.failure(file, ReadOptions.DEFAULT))
          .startsWith("in, row 1: the time of day " + micros + " (in micros) is not from");
    }
  }

  @Test
  void aScanInPlaceNamesTheRowOfABrokenValue() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType("message m {required int64 v (TIME(MICROS,false));}");
    List<Group> rows = new ArrayList<>();
    for (int row = 1; row <= 3000; row++) {
      rows.add(new SimpleGroup(schema).append("v", row == 2500 ? -1L : row));
    }
    byte[] file = file(schema, rows.iterator());
    assertThatThrownBy(() -> Reads.scan(file, ReadOptions.DEFAULT))
        .hasMessageStartingWith("in, row 2500: the time of day -1");
  }

  @Test
  void convertedTypesMeanWhatLogicalOnesDo() throws IOException {
    assertThat(
            readBothWays(
                "required int32 u (UINT_32); required int32 d (DECIMAL(9,2)); required binary s"
                    + " (UTF8); required binary j (JSON); required int64 t (TIMESTAMP_MILLIS);",
                row ->
                    row.append("u", -1)
                        .append("d", 5)
                        .append("s", "x")
                        .append("j", "[1]")
                        .append("t", 1L)))
        .isEqualTo("{'u':4294967295,'d':0.05,'s':'x','j':[1],'t':'1970-01-01T00:00:00.001Z'}");
  }

  private static String list(String repeated, Consumer<Group> fill) throws IOException {
    return readBothWays(
        "optional group l (LIST) {" + repeated + "}", row -> fill.accept(row.addGroup(0)));
  }

  @Test
  void readsTheOlderLayoutsOfLists() throws IOException {
    Consumer<Group> two = list -> List.of(1, -1).forEach(n -> list.addGroup(0).add(0, n));
    assertThat(list("repeated int32 e (UINT_32);", list -> list.append("e", 1).append("e", -1)))
        .isEqualTo("{'l':[1,4294967295]}");
    assertThat(list("repeated group e { required int32 a; optional int32 b; }", two))
        .isEqualTo("{'l':[{'a':1,'b':null},{'a':-1,'b':null}]}");
    assertThat(list("repeated group array (LIST) { repeated int32 array (UINT_32); }", two))
        .isEqualTo("{'l':[[1],[4294967295]]}");
    assertThat(list("repeated group e { repeated int32 a; }", two))
        .isEqualTo("{'l':[{'a':[1]},{'a':[-1]}]}");
    for (String name : List.of("array", "l_tuple")) {
      assertThat(list("repeated group " + name + " { required int32 a; }", two))
          .isEqualTo("{'l':[{'a':1},{'a':-1}]}");
    }
    assertThat(list("repeated group bag { optional int32 a; }", two)).isEqualTo("{'l':[1,-1]}");
  }

  @Test
  void readsTheOlderLayoutsOfMapsAndKeepsAKeysLastValue() throws IOException {
    for (String annotation : List.of("MAP", "MAP_KEY_VALUE")) {
      assertThat(
              readBothWays(
                  "optional group m ("
                      + annotation
                      + ") { repeated group map { required binary str (UTF8); required int32 num; }"
                      + " }",
                  row -> {
                    Group map = row.addGroup(0);
                    map.addGroup(0).append("str", "k").append("num", 1);
                    map.addGroup(0).append("str", "k").append("num", 2);
                  }))
          .as(annotation)
          .isEqualTo("{'m':{'k':2}}");
    }
  }

  @Test
  void refusesAPageThatIsLongerThanItsColumn() throws IOException {
    assertThat(
            failure(
                footer -> {
                  for (ColumnChunk column : footer.getRow_groups().getFirst().getColumns()) {
                    column.unsetOffset_index_offset();
                    column.unsetOffset_index_length();
                  }
                  firstColumn(footer).getMeta_data().total_compressed_size--;
                }))
        .startsWith("cannot read in: its stated lengths do not fit its data");
  }

  @Test
  void refusesColumnsThatEndEarly() throws IOException {
    assertThat(failure(footer -> footer.getRow_groups().getFirst().setNum_rows(2)))
        .isEqualTo("cannot read in: the column 'a' does not have the stated rows");
  }

  @Test
  void refusesRepeatedNames() throws IOException {
    assertThat(failure(footer -> footer.getSchema().getLast().setName("a")))
        .contains("two of its columns are named 'a'");
  }

  @Test
  void refusesAMapWithNestedKeys() throws IOException {
    byte[] file =
        file(
            "optional group m (MAP) { repeated group key_value { required group key { required"
                + " int32 a; } required int32 value; } }",
            row -> row.addGroup(0).addGroup(0).append("value", 1).addGroup("key").append("a", 2));
    assertThat(Reads.failure(file, ReadOptions.DEFAULT))
        .contains("the map 'm' has lists, maps or structs as keys");
  }

  @Test
  void namesACodecThatItLacks() throws IOException {
    assertThat(
            failure(footer -> firstColumn(footer).getMeta_data().setCodec(CompressionCodec.BROTLI)))
        .contains("it is compressed with BROTLI; only Snappy");
  }
}
