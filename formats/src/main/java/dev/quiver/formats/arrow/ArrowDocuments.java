package dev.quiver.formats.arrow;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.formats.input.RichTypes;
import dev.quiver.formats.input.StructFieldNames;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.BaseListVector;
import org.apache.arrow.vector.complex.DenseUnionVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;

/** Copies the rows of Arrow batches to a writer, a document each. */
public final class ArrowDocuments {
  private final DictionaryProvider dictionaries;

  private interface Read<T> {
    T run() throws IOException;
  }

  private ArrowDocuments(DictionaryProvider dictionaries) {
    this.dictionaries = dictionaries;
  }

  /**
   * Copies batches until there are no more, or {@code stop} says so.
   *
   * @param rejected takes the reason for which a row was refused, and its number from 1
   */
  public static void copy(
      ArrowReader reader,
      DocumentWriter writer,
      BooleanSupplier stop,
      ObjLongConsumer<AqlException> rejected)
      throws IOException {
    checkNames(
        ArrowType.Struct.INSTANCE, guarded(reader::getVectorSchemaRoot).getSchema().getFields());
    long number = 0;
    while (!stop.getAsBoolean() && guarded(reader::loadNextBatch)) {
      VectorSchemaRoot batch = reader.getVectorSchemaRoot();
      ArrowCellWriter rows = new ArrowDocuments(reader).struct(batch.getFieldVectors());
      for (int row = 0; row < batch.getRowCount(); row++) {
        try {
          number++;
          rows.write(row, writer);
        } catch (AqlException e) {
          rejected.accept(e, number);
        } catch (IndexOutOfBoundsException
            | NegativeArraySizeException
            | DateTimeException
            | ArithmeticException e) {
          throw new IOException("row " + number + " is damaged: " + e.getMessage(), e);
        }
      }
    }
  }

  private static <T> T guarded(Read<T> read) throws IOException {
    try {
      return read.run();
    } catch (RuntimeException e) {
      throw new IOException("it is not Arrow data that can be read: " + e.getMessage(), e);
    }
  }

  private static void checkNames(ArrowType type, List<Field> fields) throws IOException {
    if (type instanceof ArrowType.Struct) {
      StructFieldNames.requireDistinct(fields.stream().map(ArrowDocuments::name).toList());
    }
    for (Field field : fields) {
      checkNames(field.getType(), field.getChildren());
    }
  }

  private static String name(Field field) {
    return Objects.requireNonNullElse(field.getName(), "");
  }

  private ArrowCellWriter struct(List<FieldVector> fields) {
    String[] names = fields.stream().map(field -> name(field.getField())).toArray(String[]::new);
    ArrowCellWriter[] values = fields.stream().map(this::nullable).toArray(ArrowCellWriter[]::new);
    return (row, writer) -> {
      writer.startObject();
      for (int index = 0; index < names.length; index++) {
        writer.name(names[index]);
        values[index].write(row, writer);
      }
      writer.endObject();
    };
  }

  private ArrowCellWriter nullable(ValueVector vector) {
    return nullable(vector, vector.getField().getMetadata());
  }

  private ArrowCellWriter nullable(ValueVector vector, Map<String, String> metadata) {
    ArrowCellWriter cells = cells(vector, metadata);
    return (row, writer) -> {
      if (vector.isNull(row)) {
        writer.writeNull();
      } else {
        cells.write(row, writer);
      }
    };
  }

  private ArrowCellWriter cells(ValueVector vector, Map<String, String> metadata) {
    DictionaryEncoding encoding = vector.getField().getDictionary();
    if (encoding != null && vector instanceof BaseIntVector codes) {
      ValueVector dictionary = dictionaries.lookup(encoding.getId()).getVector();
      ArrowCellWriter entries = nullable(dictionary, metadata);
      int size = dictionary.getValueCount();
      return (row, writer) ->
          entries.write((int) Objects.checkIndex(codes.getValueAsLong(row), size), writer);
    }
    return switch (vector) {
      case ExtensionTypeVector<?> wrapper -> cells(wrapper.getUnderlyingVector(), metadata);
      case StructVector struct -> struct(struct.getChildrenFromFields());
      case MapVector map -> map(map);
      case BaseListVector list ->
          list(
              nullable(list.getChildrenFromFields().getFirst()),
              list::getElementStartIndex,
              list::getElementEndIndex);
      case LargeListVector list ->
          list(
              nullable(list.getDataVector()),
              row -> Math.toIntExact(list.getElementStartIndex(row)),
              row -> Math.toIntExact(list.getElementEndIndex(row)));
      case RunEndEncodedVector runs -> {
        ArrowCellWriter values = nullable(runs.getValuesVector());
        yield (row, writer) -> values.write(runs.getPhysicalIndex(row), writer);
      }
      case DenseUnionVector union -> {
        var members = new IdentityHashMap<ValueVector, ArrowCellWriter>();
        yield (row, writer) ->
            members
                .computeIfAbsent(union.getVectorByType(union.getTypeId(row)), this::nullable)
                .write(union.getOffset(row), writer);
      }
      case UnionVector union -> {
        var members = new IdentityHashMap<ValueVector, ArrowCellWriter>();
        yield (row, writer) ->
            members.computeIfAbsent(union.getVector(row), this::nullable).write(row, writer);
      }
      default -> ArrowScalars.cells(vector, metadata);
    };
  }

  private ArrowCellWriter map(MapVector map) {
    List<FieldVector> entry = map.getDataVector().getChildrenFromFields();
    ArrowCellWriter keys = nullable(entry.get(0));
    ArrowCellWriter values = nullable(entry.get(1));
    return (row, writer) -> {
      writer.startObject();
      IntStream.range(map.getElementStartIndex(row), map.getElementEndIndex(row))
          .forEach(
              index -> {
                writer.name(RichTypes.name(key -> keys.write(index, key)));
                values.write(index, writer);
              });
      writer.endObject();
    };
  }

  private static ArrowCellWriter list(
      ArrowCellWriter elements, IntUnaryOperator starts, IntUnaryOperator ends) {
    return (row, writer) -> {
      writer.startArray();
      for (int index = starts.applyAsInt(row), end = ends.applyAsInt(row); index < end; index++) {
        elements.write(index, writer);
      }
      writer.endArray();
    };
  }
}
