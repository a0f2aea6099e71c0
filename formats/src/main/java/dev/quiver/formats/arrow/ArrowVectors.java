package dev.quiver.formats.arrow;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.BufferPool;
import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Nulls;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.RichTypes;
import dev.quiver.formats.input.StructFieldNames;
import dev.quiver.formats.input.Temporals;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.ExtensionTypeVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.LargeVarCharVector;
import org.apache.arrow.vector.ValueVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.complex.BaseListVector;
import org.apache.arrow.vector.complex.DenseUnionVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.MapVector;
import org.apache.arrow.vector.complex.RunEndEncodedVector;
import org.apache.arrow.vector.complex.UnionVector;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.jspecify.annotations.Nullable;

/**
 * Copies rows of Arrow's vectors into the engine's. A value without an AQL form gives a {@link
 * BrokenValueException}, and damage an unchecked exception of Arrow's or Java's.
 */
final class ArrowVectors {
  /**
   * What converting a column needs to know beyond its batch. Paths lead through structs by name.
   */
  interface Context {
    /** The entries with these codes, as values of the field that has the codes. */
    Vector lookUp(Field field, List<String> path, int[] codes, int count, Scratch scratch);

    /** How many digits the fractions of a column in UTC get, of which these are some values. */
    int digits(List<String> path, long[] counts, int size, ChronoUnit unit);
  }

  private final Context context;
  private final Scratch scratch;

  ArrowVectors(Context context, Scratch scratch) {
    this.context = context;
    this.scratch = scratch;
  }

  static String name(Field field) {
    return Objects.requireNonNullElse(field.getName(), "");
  }

  /** Refuses structs in which a name comes twice. */
  static void checkNames(ArrowType type, List<Field> fields) throws IOException {
    if (type instanceof ArrowType.Struct) {
      StructFieldNames.requireDistinct(fields.stream().map(ArrowVectors::name).toList());
    }
    for (Field field : fields) {
      checkNames(field.getType(), field.getChildren());
    }
  }

  /** Rows of the fields, as objects. */
  StructVector struct(List<FieldVector> fields, List<String> path, int[] rows, int count) {
    List<String> names = fields.stream().map(field -> name(field.getField())).toList();
    Vector[] values = new Vector[names.size()];
    Arrays.setAll(
        values,
        index ->
            convert(
                fields.get(index),
                Stream.concat(path.stream(), Stream.of(names.get(index))).toList(),
                rows,
                count));
    return new StructVector(new Shape(names), values, null, count);
  }

  Vector convert(ValueVector vector, List<String> path, int[] rows, int count) {
    return convert(vector, vector.getField().getMetadata(), path, rows, count);
  }

  /** The metadata is that of the vector's field or, for a dictionary, of its codes' field. */
  Vector convert(
      ValueVector vector, Map<String, String> metadata, List<String> path, int[] rows, int count) {
    long[] validity = scratch.bitmap(count);
    int[] present = rows;
    int found = count;
    if (!isFull(vector, rows, count)) {
      present = scratch.ints(count);
      found = 0;
      for (int index = 0; index < count; index++) {
        if (!vector.isNull(Objects.checkIndex(rows[index], vector.getValueCount()))) {
          Bits.set(validity, index);
          present[found++] = rows[index];
        }
      }
    }
    return found == 0
        ? Constant.NULL.repeat(count)
        : Nulls.spread(values(vector, metadata, path, present, found), validity, count, scratch);
  }

  /** Whether the rows follow each other and none is null, told from whole words of the bitmap. */
  private static boolean isFull(ValueVector vector, int[] rows, int count) {
    if (count == 0
        || !isRun(rows, count)
        || !(vector instanceof BaseFixedWidthVector
            || vector instanceof VarCharVector
            || vector instanceof LargeVarCharVector)) {
      return false;
    }
    Objects.checkFromIndexSize(rows[0], count, vector.getValueCount());
    ArrowBuf bits = vector.getValidityBuffer();
    int end = rows[0] + count;
    for (int row = rows[0]; row < end; ) {
      boolean word = row % Long.SIZE == 0 && end - row >= Long.SIZE;
      if (word ? bits.getLong(row / Byte.SIZE) != -1 : vector.isNull(row)) {
        return false;
      }
      row += word ? Long.SIZE : 1;
    }
    return true;
  }

  private static boolean isRun(int[] rows, int count) {
    int differences = 0;
    for (int index = 0; index < count; index++) {
      differences |= rows[index] - index - rows[0];
    }
    return differences == 0;
  }

  /** Rows that are not null. */
  private Vector values(
      ValueVector vector, Map<String, String> metadata, List<String> path, int[] rows, int count) {
    DictionaryEncoding encoding = vector.getField().getDictionary();
    if (encoding != null && vector instanceof BaseIntVector) {
      long[] wide = integers(vector, encoding.getIndexType().getIsSigned(), rows, count);
      int[] codes = scratch.ints(count);
      for (int index = 0; index < count; index++) {
        codes[index] = Math.toIntExact(wide[index]);
      }
      return context.lookUp(vector.getField(), path, codes, count, scratch);
    }
    return switch (vector) {
      case ExtensionTypeVector<?> wrapper ->
          values(wrapper.getUnderlyingVector(), metadata, path, rows, count);
      case org.apache.arrow.vector.complex.StructVector struct ->
          struct(struct.getChildrenFromFields(), path, rows, count);
      case MapVector map ->
          RichTypes.objects(
              list(
                  map.getDataVector(),
                  map::getElementStartIndex,
                  map::getElementEndIndex,
                  path,
                  rows,
                  count));
      case BaseListVector list ->
          list(
              list.getChildrenFromFields().getFirst(),
              list::getElementStartIndex,
              list::getElementEndIndex,
              path,
              rows,
              count);
      case LargeListVector list ->
          list(
              list.getDataVector(),
              row -> Math.toIntExact(list.getElementStartIndex(row)),
              row -> Math.toIntExact(list.getElementEndIndex(row)),
              path,
              rows,
              count);
      case RunEndEncodedVector runs -> {
        int[] places = scratch.ints(count);
        for (int index = 0; index < count; index++) {
          places[index] = runs.getPhysicalIndex(rows[index]);
        }
        yield convert(runs.getValuesVector(), path, places, count);
      }
      case DenseUnionVector union ->
          union(
              row -> union.getVectorByType(union.getTypeId(row)),
              union::getOffset,
              path,
              rows,
              count);
      case UnionVector union -> union(union::getVector, row -> row, path, rows, count);
      default -> {
        Vector bulk =
            metadata.containsKey(ArrowScalars.NAME_KEY)
                    || metadata.containsKey(ArrowScalars.SCALE_KEY)
                ? null
                : inBulk(vector, path, rows, count);
        yield bulk == null ? oneByOne(vector, metadata, rows, count) : bulk;
      }
    };
  }

  private ListVector list(
      ValueVector elements,
      IntUnaryOperator first,
      IntUnaryOperator end,
      List<String> path,
      int[] rows,
      int count) {
    int[] firsts = scratch.ints(count);
    int[] offsets = scratch.ints(count + 1);
    offsets[0] = 0;
    for (int index = 0; index < count; index++) {
      firsts[index] = first.applyAsInt(rows[index]);
      int last = end.applyAsInt(rows[index]);
      Objects.checkFromToIndex(firsts[index], last, elements.getValueCount());
      offsets[index + 1] = Math.addExact(offsets[index], last - firsts[index]);
    }
    int[] ends = scratch.ints(count);
    System.arraycopy(offsets, 1, ends, 0, count);
    Vector values =
        convert(elements, path, Gather.ranges(firsts, offsets, count, scratch), offsets[count]);
    return new ListVector(values, offsets, ends, null, count);
  }

  private Vector union(
      IntFunction<ValueVector> members,
      IntUnaryOperator places,
      List<String> path,
      int[] rows,
      int count) {
    VectorBuilder values = new VectorBuilder(count);
    for (int index = 0; index < count; index++) {
      int mark = scratch.mark();
      values.append(
          convert(members.apply(rows[index]), path, new int[] {places.applyAsInt(rows[index])}, 1));
      scratch.release(mark);
    }
    return values.build();
  }

  private static Vector oneByOne(
      ValueVector vector, Map<String, String> metadata, int[] rows, int count) {
    ArrowCellWriter cells = ArrowScalars.cells(vector, metadata);
    try {
      return RichTypes.vector(count, (writer, index) -> cells.write(rows[index], writer));
    } catch (AqlException e) {
      throw new BrokenValueException(e);
    }
  }

  /** Null for the types that are seldom seen. */
  private @Nullable Vector inBulk(ValueVector vector, List<String> path, int[] rows, int count) {
    return switch (vector.getField().getType()) {
      case ArrowType.Int type when type.getIsSigned() || type.getBitWidth() < Long.SIZE ->
          new LongVector(integers(vector, type.getIsSigned(), rows, count), null, count);
      case ArrowType.Date type when type.getUnit() == DateUnit.DAY ->
          Temporals.dates(integers(vector, true, rows, count), count, scratch);
      case ArrowType.Timestamp type -> {
        long[] counts = integers(vector, true, rows, count);
        ChronoUnit unit = ArrowScalars.unit(type.getUnit());
        boolean utc = ArrowScalars.isUtc(type);
        yield Temporals.timestamps(
            counts, count, unit, utc, utc ? context.digits(path, counts, count, unit) : 3, scratch);
      }
      case ArrowType.FloatingPoint _
          when vector instanceof Float8Vector || vector instanceof Float4Vector -> {
        MemorySegment data = segment(vector.getDataBuffer());
        double[] values = scratch.doubles(count);
        for (int index = 0; index < count; index++) {
          values[index] =
              vector instanceof Float8Vector
                  ? data.getAtIndex(ValueLayout.JAVA_DOUBLE_UNALIGNED, rows[index])
                  : RichTypes.shortestDecimal(
                      data.getAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, rows[index]));
        }
        yield RichTypes.finite(values, count, scratch);
      }
      case ArrowType.Bool _ when vector instanceof BitVector truths -> {
        long[] bits = scratch.bitmap(count);
        for (int index = 0; index < count; index++) {
          bits[index >>> 6] |= (long) truths.get(rows[index]) << index;
        }
        yield new BooleanVector(bits, null, count);
      }
      case ArrowType.Decimal type when vector instanceof DecimalVector ->
          decimals(vector, type.getScale(), rows, count);
      case ArrowType.Utf8 _, ArrowType.LargeUtf8 _ -> RichTypes.text(strings(vector, rows, count));
      case ArrowType.Utf8View _ when vector instanceof ViewVarCharVector views ->
          RichTypes.text(views(views, rows, count));
      default -> null;
    };
  }

  private static MemorySegment segment(ArrowBuf buffer) {
    return MemorySegment.ofAddress(buffer.memoryAddress()).reinterpret(buffer.capacity());
  }

  private long[] integers(ValueVector vector, boolean signed, int[] rows, int count) {
    MemorySegment data = segment(vector.getDataBuffer());
    int width = ((BaseFixedWidthVector) vector).getTypeWidth();
    long mask = signed || width == Long.BYTES ? -1 : (1L << (Byte.SIZE * width)) - 1;
    long[] values = scratch.longs(count);
    if (width == Long.BYTES && isRun(rows, count)) {
      MemorySegment.copy(
          data, ValueLayout.JAVA_LONG_UNALIGNED, (long) width * rows[0], values, 0, count);
      return values;
    }
    for (int index = 0; index < count; index++) {
      long value =
          switch (width) {
            case Byte.BYTES -> data.get(ValueLayout.JAVA_BYTE, rows[index]);
            case Short.BYTES -> data.getAtIndex(ValueLayout.JAVA_SHORT_UNALIGNED, rows[index]);
            case Integer.BYTES -> data.getAtIndex(ValueLayout.JAVA_INT_UNALIGNED, rows[index]);
            default -> data.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, rows[index]);
          };
      values[index] = value & mask;
    }
    return values;
  }

  /** Decimals of 128 bits; null if the digits of one need more than 64. */
  private @Nullable Vector decimals(ValueVector vector, int scale, int[] rows, int count) {
    MemorySegment data = segment(vector.getDataBuffer());
    long[] digits = scratch.longs(count);
    for (int index = 0; index < count; index++) {
      digits[index] = data.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, 2L * rows[index]);
      if (data.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, 2L * rows[index] + 1)
          != digits[index] >> 63) {
        return null;
      }
    }
    return RichTypes.decimals(digits, count, scale, scratch);
  }

  private StringVector strings(ValueVector vector, int[] rows, int count) {
    MemorySegment offsets = segment(vector.getOffsetBuffer());
    MemorySegment data = segment(vector.getDataBuffer());
    boolean large = vector instanceof LargeVarCharVector;
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    int total = 0;
    for (int index = 0; index < count; index++) {
      long start = offset(offsets, large, rows[index]);
      long end = offset(offsets, large, rows[index] + 1);
      starts[index] = total;
      total = Math.toIntExact(total + end - Objects.checkFromToIndex(start, end, data.byteSize()));
      ends[index] = total;
    }
    byte[] bytes = scratch.bytes(total + BufferPool.PADDING);
    for (int index = 0; index < count; ) {
      int first = index++;
      while (index < count && rows[index] == rows[index - 1] + 1) {
        index++;
      }
      MemorySegment.copy(
          data,
          ValueLayout.JAVA_BYTE,
          offset(offsets, large, rows[first]),
          bytes,
          starts[first],
          ends[index - 1] - starts[first]);
    }
    return new StringVector(bytes, starts, ends, null, count);
  }

  private static long offset(MemorySegment offsets, boolean large, int row) {
    return large
        ? offsets.getAtIndex(ValueLayout.JAVA_LONG_UNALIGNED, row)
        : offsets.getAtIndex(ValueLayout.JAVA_INT_UNALIGNED, row);
  }

  /**
   * A view has 16 bytes: a length, and then a short string itself, or a buffer and a place in it.
   */
  private StringVector views(ViewVarCharVector vector, int[] rows, int count) {
    MemorySegment views = segment(vector.getDataBuffer());
    List<MemorySegment> buffers =
        vector.getDataBuffers().stream().map(ArrowVectors::segment).toList();
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    long longest =
        buffers.stream().mapToLong(MemorySegment::byteSize).max().orElse(0)
            + ViewVarCharVector.INLINE_SIZE;
    for (int index = 0, total = 0; index < count; index++) {
      int length = views.getAtIndex(ValueLayout.JAVA_INT_UNALIGNED, 4L * rows[index]);
      starts[index] = total;
      total = Math.toIntExact(total + Objects.checkIndex(length, longest + 1));
      ends[index] = total;
    }
    byte[] bytes = scratch.bytes(ends[count - 1] + BufferPool.PADDING);
    for (int index = 0; index < count; index++) {
      long view = (long) ViewVarCharVector.ELEMENT_SIZE * rows[index];
      int length = ends[index] - starts[index];
      boolean inline = length <= ViewVarCharVector.INLINE_SIZE;
      MemorySegment.copy(
          inline ? views : buffers.get(views.get(ValueLayout.JAVA_INT_UNALIGNED, view + 8)),
          ValueLayout.JAVA_BYTE,
          inline ? view + 4 : views.get(ValueLayout.JAVA_INT_UNALIGNED, view + 12),
          bytes,
          starts[index],
          length);
    }
    return new StringVector(bytes, starts, ends, null, count);
  }
}
