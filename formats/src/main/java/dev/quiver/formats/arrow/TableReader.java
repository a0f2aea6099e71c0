package dev.quiver.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.formats.output.InferredType;
import dev.quiver.formats.output.OutputTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.FloatingPointPrecision;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;

/** A table as Arrow batches. Closing it closes the table. */
public final class TableReader extends ArrowReader {
  private static final int BATCH_ROWS = 1 << 16;
  private static final long BATCH_BYTES = 64L << 20;

  private final OutputTable table;

  public TableReader(OutputTable table, BufferAllocator allocator) {
    super(allocator);
    this.table = table;
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    VectorSchemaRoot batch = getVectorSchemaRoot();
    batch.clear();
    Map<String, InferredType> columns = table.columns();
    int count = 0;
    for (long bytes = 0; count < BATCH_ROWS && bytes < BATCH_BYTES; count++) {
      Value row = table.next();
      if (row == null) {
        break;
      }
      setFields(batch.getFieldVectors(), count, row, columns);
      bytes += Vectors.footprint(row);
    }
    batch.setRowCount(count);
    return count > 0;
  }

  /** Always zero, as no bytes are decoded. */
  @Override
  public long bytesRead() {
    return 0;
  }

  @Override
  protected void closeReadSource() throws IOException {
    table.close();
  }

  @Override
  protected Schema readSchema() {
    return new Schema(fields(table.columns()));
  }

  private static List<Field> fields(Map<String, InferredType> types) {
    return types.entrySet().stream().map(field -> field(field.getKey(), field.getValue())).toList();
  }

  private static Field field(String name, InferredType type) {
    return switch (type.kind()) {
      case BOOLEAN -> Field.nullable(name, ArrowType.Bool.INSTANCE);
      case INTEGER -> Field.nullable(name, new ArrowType.Int(Long.SIZE, true));
      case DOUBLE ->
          Field.nullable(name, new ArrowType.FloatingPoint(FloatingPointPrecision.DOUBLE));
      case NULL, STRING -> Field.nullable(name, ArrowType.Utf8.INSTANCE);
      case JSON ->
          new Field(
              name,
              new FieldType(true, ArrowType.Utf8.INSTANCE, null, ArrowScalars.JSON_METADATA),
              null);
      case LIST ->
          new Field(
              name,
              FieldType.nullable(ArrowType.List.INSTANCE),
              List.of(field("item", type.element())));
      case STRUCT ->
          new Field(name, FieldType.nullable(ArrowType.Struct.INSTANCE), fields(type.fields()));
    };
  }

  private static void setFields(
      List<FieldVector> vectors, int row, Value object, Map<String, InferredType> fields) {
    int index = 0;
    for (Map.Entry<String, InferredType> field : fields.entrySet()) {
      set(vectors.get(index++), row, object.attribute(field.getKey()), field.getValue());
    }
  }

  /** A row that is never set is null. */
  private static void set(FieldVector vector, int row, Value value, InferredType type) {
    if (value.isNull()) {
      return;
    }
    switch (type.kind()) {
      case BOOLEAN -> ((BitVector) vector).setSafe(row, Casts.toBoolean(value) ? 1 : 0);
      case INTEGER -> ((BigIntVector) vector).setSafe(row, Casts.toLong(value));
      case DOUBLE -> ((Float8Vector) vector).setSafe(row, Casts.toDouble(value));
      case NULL, STRING ->
          ((VarCharVector) vector).setSafe(row, Casts.toText(value).getBytes(UTF_8));
      case JSON -> ((VarCharVector) vector).setSafe(row, Json.write(value).getBytes(UTF_8));
      case LIST -> {
        ListVector list = (ListVector) vector;
        ArrayValue elements = (ArrayValue) value;
        int start = list.startNewValue(row);
        for (int index = 0; index < elements.size(); index++) {
          set(list.getDataVector(), start + index, elements.get(index), type.element());
        }
        list.endValue(row, elements.size());
      }
      case STRUCT -> {
        ((StructVector) vector).setIndexDefined(row);
        setFields(vector.getChildrenFromFields(), row, value, type.fields());
      }
    }
  }
}
