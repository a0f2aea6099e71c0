package dev.quiver.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.load.Reads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.FixedSizeBinaryVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.IntervalDayVector;
import org.apache.arrow.vector.TimeMicroVector;
import org.apache.arrow.vector.TimeMilliVector;
import org.apache.arrow.vector.TimeNanoVector;
import org.apache.arrow.vector.TimeSecVector;
import org.apache.arrow.vector.TimeStampMicroTZVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.VectorUnloader;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.impl.UnionListWriter;
import org.apache.arrow.vector.compression.CompressionUtil;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.WriteChannel;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.ArrowDictionaryBatch;
import org.apache.arrow.vector.ipc.message.ArrowFooter;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;

class ArrowDocumentsTest {
  @Test
  void readsRichTypesFromACompressedStream() throws IOException {
    DictionaryEncoding encoding = new DictionaryEncoding(1, false, null);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (BufferAllocator memory = new RootAllocator();
        VarCharVector entries = new VarCharVector("entries", memory)) {
      entries.setSafe(1, "b".getBytes(UTF_8));
      entries.setValueCount(2);
      IntVector code =
          new IntVector("code", new FieldType(true, new ArrowType.Int(32, true), encoding), memory);
      code.setSafe(0, 1);
      DecimalVector price = new DecimalVector("price", memory, 10, 2);
      price.setSafe(0, new BigDecimal("12.30"));
      TimeStampMicroTZVector at = new TimeStampMicroTZVector("at", memory, "Europe/Paris");
      at.setSafe(0, -1);
      DateDayVector day = new DateDayVector("day", memory);
      day.setSafe(0, 1);
      TimeMicroVector time = new TimeMicroVector("time", memory);
      time.setSafe(0, 60_000_000);
      UInt8Vector id = new UInt8Vector("id", memory);
      id.setSafe(0, -1);
      Float4Vector share = new Float4Vector("share", memory);
      share.setSafe(0, 0.1f);
      try (VectorSchemaRoot batch = VectorSchemaRoot.of(code, price, at, day, time, id, share);
          ArrowStreamWriter writer =
              new ArrowStreamWriter(
                  batch,
                  new DictionaryProvider.MapDictionaryProvider(new Dictionary(entries, encoding)),
                  Channels.newChannel(bytes),
                  IpcOption.DEFAULT,
                  CommonsCompressionFactory.INSTANCE,
                  CompressionUtil.CodecType.LZ4_FRAME)) {
        batch.setRowCount(1);
        writer.writeBatch();
      }
    }
    assertThat(Reads.documents(bytes.toByteArray(), ReadOptions.DEFAULT))
        .isEqualTo(
            "{'code':'b','price':12.3,'at':'1969-12-31T23:59:59.999999Z','day':'1970-01-02','time':'00:01:00','id':'18446744073709551615','share':0.1}");
  }

  private static FieldType extension(ArrowType type, String name) {
    return new FieldType(true, type, null, Map.of("ARROW:extension:name", name));
  }

  /** The file form of one row. It closes the columns. */
  private static byte[] file(FieldVector... columns) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (VectorSchemaRoot batch = VectorSchemaRoot.of(columns);
        ArrowFileWriter writer = new ArrowFileWriter(batch, null, Channels.newChannel(bytes))) {
      batch.setRowCount(1);
      writer.writeBatch();
    }
    return bytes.toByteArray();
  }

  @Test
  void readsCanonicalExtensionsAndKeepsAnIntervalsDays() throws IOException {
    try (BufferAllocator memory = new RootAllocator()) {
      FixedSizeBinaryVector id =
          new FixedSizeBinaryVector(
              "id", extension(new ArrowType.FixedSizeBinary(16), "arrow.uuid"), memory);
      id.setSafe(0, HexFormat.of().parseHex("00112233445566778899aabbccddeeff"));
      TinyIntVector flag =
          new TinyIntVector("flag", extension(new ArrowType.Int(8, true), "arrow.bool8"), memory);
      flag.setSafe(0, 2);
      VarCharVector text =
          new VarCharVector(
              "text",
              new FieldType(true, ArrowType.Utf8.INSTANCE, null, Map.of("note", "arrow.json")),
              memory);
      text.setSafe(0, "1".getBytes(UTF_8));
      IntervalDayVector span = new IntervalDayVector("span", memory);
      span.setSafe(0, 3, 1500);
      assertThat(Reads.documents(file(id, flag, text, span), ReadOptions.DEFAULT))
          .isEqualTo(
              "{'id':'00112233-4455-6677-8899-aabbccddeeff','flag':true,'text':'1','span':'P3DT1.5S'}");
    }
  }

  /**
   * Both forms of data that Arrow's writers cannot make: the fields need not have the types of the
   * vectors. It closes the vectors.
   *
   * @param entries the parts of dictionary 0, each of which adds to those before it
   */
  private static List<byte[]> forms(
      List<Field> fields, List<FieldVector> entries, int rows, FieldVector... columns)
      throws IOException {
    var schema = new org.apache.arrow.vector.types.pojo.Schema(fields);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    WriteChannel channel = new WriteChannel(Channels.newChannel(bytes));
    int head = (int) channel.write("ARROW1\0\0".getBytes(UTF_8));
    MessageSerializer.serialize(channel, schema);
    List<ArrowBlock> dictionaries = new ArrayList<>();
    for (FieldVector part : entries) {
      try (ArrowRecordBatch batch = unload(part.getValueCount(), part)) {
        dictionaries.add(
            MessageSerializer.serialize(
                channel, new ArrowDictionaryBatch(0, batch, !dictionaries.isEmpty())));
      }
    }
    try (ArrowRecordBatch batch = unload(rows, columns)) {
      ArrowBlock block = MessageSerializer.serialize(channel, batch);
      byte[] stream = Arrays.copyOfRange(bytes.toByteArray(), head, bytes.size());
      channel.writeIntLittleEndian(
          (int) channel.write(new ArrowFooter(schema, dictionaries, List.of(block)), false));
      channel.write("ARROW1".getBytes(UTF_8));
      return List.of(stream, bytes.toByteArray());
    }
  }

  private static ArrowRecordBatch unload(int rows, FieldVector... columns) {
    try (VectorSchemaRoot batch = VectorSchemaRoot.of(columns)) {
      batch.setRowCount(rows);
      return new VectorUnloader(batch).getRecordBatch();
    }
  }

  private static IntVector ints(BufferAllocator memory, int... values) {
    IntVector vector = new IntVector("", memory);
    for (int row = 0; row < values.length; row++) {
      vector.setSafe(row, values[row]);
    }
    vector.setValueCount(values.length);
    return vector;
  }

  private static Field decimal(String name, int scale, int bits) {
    return Field.nullable(name, new ArrowType.Decimal(bits == 32 ? 9 : 18, scale, bits));
  }

  private static Field coded(ArrowType type) {
    return new Field("v", new FieldType(true, type, new DictionaryEncoding(0, false, null)), null);
  }

  @Test
  void readsDecimalsOf32And64Bits() throws IOException {
    try (BufferAllocator memory = new RootAllocator()) {
      BigIntVector whole = new BigIntVector("", memory);
      whole.setSafe(0, 9007199254740993L);
      BigIntVector large = new BigIntVector("", memory);
      large.setSafe(0, -999_999_999_999_999_999L);
      large.setSafe(1, 7);
      ListVector list = ListVector.empty("", memory);
      UnionListWriter items = list.getWriter();
      items.startList();
      items.writeBigInt(-15);
      items.endList();
      List<Field> fields =
          List.of(
              decimal("a", 2, 32),
              decimal("b", 0, 64),
              decimal("c", -2, 64),
              new Field(
                  "l",
                  FieldType.nullable(ArrowType.List.INSTANCE),
                  List.of(decimal("item", 1, 64))),
              coded(new ArrowType.Decimal(9, 3, 32)));
      for (byte[] form :
          forms(
              fields,
              List.of(ints(memory, 1, 2500)),
              2,
              ints(memory, -125, 999_999_999),
              whole,
              large,
              list,
              ints(memory, 1))) {
        assertThat(Reads.documents(form, ReadOptions.DEFAULT))
            .isEqualTo(
                "{'a':-1.25,'b':9007199254740993,'c':'-99999999999999999900','l':[-1.5],'v':2.5}"
                    + " {'a':9999999.99,'b':null,'c':700,'l':null,'v':null}");
      }
    }
  }

  @Test
  void readsAdditionsToADictionaryAndRefusesACodePastThem() throws IOException {
    List<Field> fields = List.of(coded(new ArrowType.Int(32, true)));
    try (BufferAllocator memory = new RootAllocator()) {
      for (byte[] form :
          forms(fields, List.of(ints(memory, 7), ints(memory, 8)), 2, ints(memory, 1, 0))) {
        assertThat(Reads.documents(form, ReadOptions.DEFAULT)).isEqualTo("{'v':8} {'v':7}");
      }
      for (byte[] form : forms(fields, List.of(ints(memory, 7)), 2, ints(memory, 0, 1))) {
        assertThat(Reads.failure(form, ReadOptions.DEFAULT)).contains("it is damaged");
      }
    }
  }

  @Test
  void refusesAnExtremeScaleAndAnAmbiguousUnion() throws IOException {
    Field union =
        new Field(
            "u",
            FieldType.nullable(new ArrowType.Union(UnionMode.Sparse, new int[] {0, 1})),
            List.of(decimal("a", 1, 32), decimal("b", 2, 32)));
    try (BufferAllocator memory = new RootAllocator()) {
      for (byte[] form : forms(List.of(union), List.of(), 0, ints(memory))) {
        assertThat(Reads.failure(form, ReadOptions.DEFAULT))
            .contains("the sparse union 'u' has two members of one type");
      }
      for (byte[] form :
          forms(List.of(decimal("d", -1 << 30, 32)), List.of(), 1, ints(memory, 1))) {
        assertThat(Reads.failure(form, ReadOptions.DEFAULT))
            .contains("the decimal 'd' has the extreme scale");
      }
    }
  }

  @Test
  void readsTheEndOfADayAndRefusesALaterTime() throws IOException {
    try (BufferAllocator memory = new RootAllocator()) {
      TimeSecVector seconds = new TimeSecVector("s", memory);
      seconds.setSafe(0, 86_400);
      TimeMilliVector millis = new TimeMilliVector("m", memory);
      millis.setSafe(0, 86_400_000);
      TimeNanoVector nanos = new TimeNanoVector("n", memory);
      nanos.setSafe(0, 86_399_999_999_999L);
      assertThat(Reads.documents(file(seconds, millis, nanos), ReadOptions.DEFAULT))
          .isEqualTo("{'s':'24:00:00','m':'24:00:00','n':'23:59:59.999999999'}");
      TimeSecVector late = new TimeSecVector("s", memory);
      late.setSafe(0, 86_401);
      assertThat(Reads.failure(file(late), ReadOptions.DEFAULT))
          .isEqualTo(
              "in, row 1: the time of day 86401 (in seconds) is not from 00:00:00 to 24:00:00");
    }
  }

  @Test
  void refusesRepeatedNames() throws IOException {
    try (BufferAllocator memory = new RootAllocator()) {
      byte[] file = file(new IntVector("a", memory), new IntVector("a", memory));
      assertThat(Reads.failure(file, ReadOptions.DEFAULT))
          .contains("two of its columns are named 'a'");
    }
  }

  @Test
  void refusesBigEndianData() throws IOException {
    FlatBufferBuilder message = new FlatBufferBuilder();
    int schema = Schema.createSchema(message, Endianness.Big, 0, 0, 0);
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    ByteBuffer head =
        MessageSerializer.serializeMessage(
            message, MessageHeader.Schema, schema, 0, IpcOption.DEFAULT);
    MessageSerializer.writeMessageBuffer(
        new WriteChannel(Channels.newChannel(stream)), head.remaining(), head);

    FlatBufferBuilder footer = new FlatBufferBuilder();
    footer.finish(
        Footer.createFooter(
            footer,
            MetadataVersion.V5,
            Schema.createSchema(footer, Endianness.Big, 0, 0, 0),
            0,
            0,
            0));
    byte[] end = footer.sizedByteArray();
    ByteBuffer file = ByteBuffer.allocate(end.length + 18).order(ByteOrder.LITTLE_ENDIAN);
    file.put("ARROW1\0\0".getBytes(UTF_8))
        .put(end)
        .putInt(end.length)
        .put("ARROW1".getBytes(UTF_8));

    for (byte[] content : List.of(stream.toByteArray(), file.array())) {
      assertThat(Reads.failure(content, ReadOptions.DEFAULT)).contains("big-endian");
    }
  }
}
