package dev.quiver.formats.arrow;

import dev.quiver.core.table.PathSelection;
import dev.quiver.formats.input.RandomAccessInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.flatbuf.Buffer;
import org.apache.arrow.flatbuf.FieldNode;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.TypeLayout;
import org.apache.arrow.vector.VectorLoader;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.ipc.message.ArrowBodyCompression;
import org.apache.arrow.vector.ipc.message.ArrowFieldNode;
import org.apache.arrow.vector.ipc.message.ArrowRecordBatch;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.jspecify.annotations.Nullable;

/**
 * Loads one column of one batch. A batch lists its nodes and buffers depth first, so this walks the
 * schema alongside them, and reads only those of the selected paths.
 */
final class IpcColumnLoader {
  private final IpcFile.IpcBatch batch;
  private final RandomAccessInput input;
  private final BufferAllocator allocator;
  private final List<ArrowFieldNode> nodes = new ArrayList<>();
  private final List<ArrowBuf> buffers = new ArrayList<>();
  private final List<Long> variadicCounts = new ArrayList<>();
  private int node;
  private int buffer;
  private int view;

  private IpcColumnLoader(
      IpcFile.IpcBatch batch, RandomAccessInput input, BufferAllocator allocator) {
    this.batch = batch;
    this.input = input;
    this.allocator = allocator;
  }

  /** The column at a position among the batch's fields. The caller closes it. */
  static FieldVector load(
      IpcFile.IpcBatch batch,
      List<Field> fields,
      int position,
      PathSelection selection,
      RandomAccessInput input,
      BufferAllocator allocator)
      throws IOException {
    IpcColumnLoader loader = new IpcColumnLoader(batch, input, allocator);
    try {
      for (Field earlier : fields.subList(0, position)) {
        loader.walk(earlier, null);
      }
      return loader.load(loader.walk(fields.get(position), selection));
    } finally {
      loader.buffers.forEach(ArrowBuf::close);
    }
  }

  private FieldVector load(Field field) throws IOException {
    RecordBatch header = batch.header();
    if (nodes.getFirst().getLength() < batch.rows()) {
      throw new IOException("a column is shorter than its batch");
    }
    ArrowBodyCompression compression =
        header.compression() == null
            ? NoCompressionCodec.DEFAULT_BODY_COMPRESSION
            : new ArrowBodyCompression(header.compression().codec(), header.compression().method());
    FieldVector vector = field.createVector(allocator);
    try (ArrowRecordBatch part =
        new ArrowRecordBatch(batch.rows(), nodes, buffers, compression, variadicCounts, true)) {
      new VectorLoader(
              new VectorSchemaRoot(List.of(field), List.of(vector), 0),
              CommonsCompressionFactory.INSTANCE)
          .load(part);
      return vector;
    } catch (RuntimeException e) {
      vector.close();
      throw e;
    }
  }

  /** Passes over a field, or with a selection reads it. Gives the field as it is held in memory. */
  private Field walk(Field field, @Nullable PathSelection selection) throws IOException {
    RecordBatch header = batch.header();
    DictionaryEncoding encoding = field.getDictionary();
    ArrowType type = encoding == null ? field.getType() : encoding.getIndexType();
    FieldNode stated = header.nodes(Objects.checkIndex(node++, header.nodesLength()));
    long count = TypeLayout.getTypeBufferCount(type);
    if (type instanceof ArrowType.Utf8View || type instanceof ArrowType.BinaryView) {
      long more =
          header.variadicBufferCounts(
              Objects.checkIndex(view++, header.variadicBufferCountsLength()));
      count += more;
      if (selection != null) {
        variadicCounts.add(more);
      }
    }
    for (long index = 0; index < count; index++) {
      Buffer place = header.buffers(Objects.checkIndex(buffer++, header.buffersLength()));
      if (selection != null) {
        read(place);
      }
    }
    if (selection != null) {
      nodes.add(new ArrowFieldNode(stated.length(), stated.nullCount()));
    }
    List<Field> children = new ArrayList<>();
    for (Field child : encoding == null ? field.getChildren() : List.<Field>of()) {
      PathSelection part =
          selection == null
              ? null
              : switch (type) {
                case ArrowType.Struct _ -> selection.attribute(ArrowVectors.name(child));
                case ArrowType.List _, ArrowType.LargeList _ -> selection.element();
                default -> PathSelection.ALL;
              };
      Field walked = walk(child, part);
      if (part != null) {
        children.add(walked);
      }
    }
    return new Field(
        field.getName(),
        new FieldType(field.isNullable(), type, encoding, field.getMetadata()),
        children);
  }

  private void read(Buffer place) throws IOException {
    Objects.checkFromIndexSize(place.offset(), place.length(), batch.length());
    ArrowBuf bytes = allocator.buffer(place.length());
    buffers.add(bytes);
    input.read(batch.body() + place.offset(), bytes.nioBuffer(0, Math.toIntExact(place.length())));
    bytes.writerIndex(place.length());
  }
}
