package dev.quiver.formats.arrow;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Type;
import org.apache.arrow.vector.types.MetadataVersion;
import org.apache.arrow.vector.types.Types;
import org.apache.arrow.vector.types.UnionMode;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.arrow.vector.validate.MetadataV4UnionChecker;
import org.jspecify.annotations.Nullable;

/**
 * Turns a stored schema into one that Arrow's vectors can hold, and refuses what they would misread
 * in silence. They have no decimals of 32 or 64 bits, so those become integers marked with a scale.
 */
final class IpcSchemas {
  /** Far past any decimal's 76 digits. A damaged scale must not ask for a billion zeros. */
  private static final int SCALE_LIMIT = 300;

  private IpcSchemas() {}

  static Schema convert(org.apache.arrow.flatbuf.Schema stored, short version) throws IOException {
    if (stored.endianness() != Endianness.Little) {
      throw new IOException("it is big-endian Arrow data, which is not supported");
    }
    List<Field> fields = new ArrayList<>();
    for (int index = 0; index < stored.fieldsLength(); index++) {
      fields.add(field(stored.fields(index)));
    }
    Schema schema = new Schema(fields);
    MetadataV4UnionChecker.checkRead(schema, MetadataVersion.fromFlatbufID(version));
    return schema;
  }

  private static Field field(org.apache.arrow.flatbuf.Field stored) throws IOException {
    Map<String, String> metadata = new HashMap<>();
    for (int index = 0; index < stored.customMetadataLength(); index++) {
      KeyValue entry = stored.customMetadata(index);
      if (ArrowScalars.NAME_KEY.equals(entry.key())) {
        metadata.put(entry.key(), Objects.requireNonNullElse(entry.value(), ""));
      }
    }
    List<Field> children = new ArrayList<>();
    for (int index = 0; index < stored.childrenLength(); index++) {
      children.add(field(stored.children(index)));
    }
    ArrowType type = type(stored, metadata);
    if (type instanceof ArrowType.Union union && union.getMode() == UnionMode.Sparse) {
      requireDistinctTypes(stored.name(), children);
    }
    return new Field(
        stored.name(),
        new FieldType(stored.nullable(), type, encoding(stored.dictionary()), metadata),
        children);
  }

  /** Adds a narrow decimal's scale to the metadata. */
  private static ArrowType type(org.apache.arrow.flatbuf.Field stored, Map<String, String> metadata)
      throws IOException {
    if (stored.typeType() == Type.Decimal
        && stored.type(new Decimal()) instanceof Decimal decimal) {
      if (decimal.scale() < -SCALE_LIMIT || decimal.scale() > SCALE_LIMIT) {
        throw new IOException(
            "the decimal '" + stored.name() + "' has the extreme scale " + decimal.scale());
      }
      if (decimal.bitWidth() == Integer.SIZE || decimal.bitWidth() == Long.SIZE) {
        metadata.put(ArrowScalars.SCALE_KEY, Integer.toString(decimal.scale()));
        return new ArrowType.Int(decimal.bitWidth(), true);
      }
    }
    return ArrowType.getTypeForField(stored);
  }

  /** Arrow finds a sparse union's member by its type, and would take the first for all. */
  private static void requireDistinctTypes(String name, List<Field> members) throws IOException {
    long types =
        members.stream()
            .map(member -> Types.getMinorTypeForArrowType(member.getType()))
            .distinct()
            .count();
    if (types < members.size()) {
      throw new IOException(
          "the sparse union '" + name + "' has two members of one type, which is not supported");
    }
  }

  private static @Nullable DictionaryEncoding encoding(
      org.apache.arrow.flatbuf.@Nullable DictionaryEncoding stored) {
    if (stored == null) {
      return null;
    }
    Int codes = stored.indexType();
    return new DictionaryEncoding(
        stored.id(),
        stored.isOrdered(),
        codes == null ? null : new ArrowType.Int(codes.bitWidth(), codes.isSigned()));
  }
}
