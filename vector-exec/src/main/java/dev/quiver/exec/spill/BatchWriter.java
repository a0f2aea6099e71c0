package dev.quiver.exec.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Turns one batch into bytes for {@link BatchReader}. */
final class BatchWriter {
  private final SharedObjects shared;
  private final Map<Shape, Integer> shapes = new HashMap<>();
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  BatchWriter(SharedObjects shared) {
    this.shared = shared;
  }

  ByteBuffer write(Batch batch) {
    // Views of shared text or elements are cut down to what their rows use.
    Batch compact = batch.copy();
    room(compact.footprint());
    number(batch.size());
    vectors(compact.columns());
    return bytes.flip();
  }

  private void vectors(Vector[] vectors) {
    number(vectors.length);
    for (Vector vector : vectors) {
      vector(vector);
    }
  }

  private void vector(Vector vector) {
    int size = vector.size();
    number(size);
    long[] validity = vector instanceof FlatVector flat ? flat.validity() : null;
    flag(validity != null);
    if (validity != null) {
      longs(validity, Bits.words(size));
    }
    switch (vector) {
      case BooleanVector booleans -> tag(SpillTag.BOOLEAN).longs(booleans.bits(), Bits.words(size));
      case LongVector integers -> tag(SpillTag.LONG).longs(integers.values(), size);
      case DoubleVector doubles ->
          tag(SpillTag.DOUBLE).claim(8L * size).asDoubleBuffer().put(doubles.values(), 0, size);
      case TemporalVector times -> {
        tag(SpillTag.TEMPORAL).number(times.format().code());
        longs(times.ticks(), size);
      }
      case StringVector strings -> {
        int length = tag(SpillTag.STRING).ranges(strings.starts(), strings.ends(), size);
        number(length);
        room(length).put(strings.bytes(), 0, length);
      }
      case ListVector list -> {
        tag(SpillTag.LIST).ranges(list.starts(), list.ends(), size);
        vector(list.elements());
      }
      case StructVector struct -> {
        tag(SpillTag.STRUCT).shape(struct.shape());
        vectors(struct.fields());
      }
      case ConstantVector constant -> tag(SpillTag.CONSTANT).value(constant.constant().value());
      case DictionaryVector coded when coded.dictionary().isShortLived() ->
          vector(Vectors.copy(coded));
      case DictionaryVector coded -> {
        tag(SpillTag.DICTIONARY).number(shared.number(coded.dictionary()));
        ints(coded.codes(), size);
      }
      case ReferenceVector references -> {
        tag(SpillTag.REFERENCE).number(shared.number(references.column()));
        ints(references.rows(), size);
      }
      case VariantVector variant -> {
        tag(SpillTag.VARIANT).vectors(variant.children());
        room(size).put(variant.tags(), 0, size);
        ints(variant.positions(), size);
      }
      case BoxedVector boxed -> {
        tag(SpillTag.BOXED);
        Arrays.stream(boxed.values(), 0, size).forEach(this::value);
      }
    }
  }

  /** Gives the end of the last range. */
  private int ranges(int[] starts, int[] ends, int size) {
    ints(starts, size);
    ints(ends, size);
    int last = 0;
    for (int row = 0; row < size; row++) {
      last = Math.max(last, ends[row]);
    }
    return last;
  }

  private void value(Value value) {
    switch (value) {
      case NullValue _ -> tag(SpillTag.NULL);
      case BooleanValue(boolean truth) -> tag(SpillTag.BOOLEAN).flag(truth);
      case LongValue(long number) -> tag(SpillTag.LONG).room(Long.BYTES).putLong(number);
      case DoubleValue(double number) -> tag(SpillTag.DOUBLE).room(Double.BYTES).putDouble(number);
      case StringValue(String text) -> tag(SpillTag.STRING).text(text);
      case ArrayValue array -> {
        tag(SpillTag.LIST).number(array.size());
        array.elements().forEach(this::value);
      }
      case ObjectValue object -> {
        tag(SpillTag.STRUCT).shape(object.shape());
        object.values().forEach(this::value);
      }
    }
  }

  /** A shape's number within the batch, and on first use its names. */
  private void shape(Shape shape) {
    Integer known = shapes.putIfAbsent(shape, shapes.size());
    number(known == null ? shapes.size() - 1 : known);
    if (known == null) {
      number(shape.size());
      shape.names().forEach(this::text);
    }
  }

  private void text(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    number(utf8.length);
    room(utf8.length).put(utf8);
  }

  private BatchWriter tag(SpillTag tag) {
    number(SpillTag.ALL.indexOf(tag));
    return this;
  }

  private void flag(boolean flag) {
    room(1).put((byte) (flag ? 1 : 0));
  }

  private void number(int number) {
    room(Integer.BYTES).putInt(number);
  }

  private void ints(int[] values, int count) {
    claim(4L * count).asIntBuffer().put(values, 0, count);
  }

  private void longs(long[] values, int count) {
    claim(8L * count).asLongBuffer().put(values, 0, count);
  }

  /** Steps over the next bytes, and gives a view through which to fill them. */
  private ByteBuffer claim(long length) {
    ByteBuffer view = room(length).slice().order(ByteOrder.nativeOrder());
    bytes.position(bytes.position() + (int) length);
    return view;
  }

  private ByteBuffer room(long length) {
    if (bytes.remaining() < length) {
      long needed = bytes.position() + length;
      int limit = Integer.MAX_VALUE - 64;
      if (needed > limit) {
        throw new AqlException(
            ErrorCode.RESOURCE_LIMIT, "a batch of more than 2 GB cannot be spilled to disk");
      }
      bytes =
          ByteBuffer.allocate(Math.clamp(2L * bytes.capacity(), (int) needed, limit))
              .put(bytes.flip());
    }
    return bytes;
  }
}
