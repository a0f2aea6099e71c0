package dev.quiver.exec.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes a lasting batch of the bytes that {@link BatchWriter} gave. */
final class BatchReader {
  private final SharedObjects shared;
  private final ByteBuffer bytes;
  private final List<Shape> shapes = new ArrayList<>();

  BatchReader(SharedObjects shared, ByteBuffer bytes) {
    this.shared = shared;
    this.bytes = bytes;
  }

  Batch read() {
    int size = bytes.getInt();
    return new Batch(vectors(), size);
  }

  private Vector[] vectors() {
    Vector[] vectors = new Vector[bytes.getInt()];
    Arrays.setAll(vectors, _ -> vector());
    return vectors;
  }

  private Vector vector() {
    int size = bytes.getInt();
    long[] validity = bytes.get() != 0 ? longs(Bits.words(size)) : null;
    return switch (SpillTag.ALL.get(bytes.getInt())) {
      case BOOLEAN -> new BooleanVector(longs(Bits.words(size)), validity, size);
      case LONG -> new LongVector(longs(size), validity, size);
      case DOUBLE -> {
        double[] values = new double[size];
        next(8 * size).asDoubleBuffer().get(values);
        yield new DoubleVector(values, validity, size);
      }
      case STRING -> {
        int[] starts = ints(size);
        int[] ends = ints(size);
        yield new StringVector(bytes(bytes.getInt()), starts, ends, validity, size);
      }
      case TEMPORAL ->
          new TemporalVector(TimeFormat.ofCode(bytes.getInt()), longs(size), validity, size);
      case LIST -> {
        int[] starts = ints(size);
        int[] ends = ints(size);
        yield new ListVector(vector(), starts, ends, validity, size);
      }
      case STRUCT -> new StructVector(shape(), vectors(), validity, size);
      case CONSTANT -> new Constant(value()).repeat(size);
      case DICTIONARY ->
          new DictionaryVector((Dictionary) shared.get(bytes.getInt()), ints(size), size);
      case REFERENCE ->
          new ReferenceVector((Column) shared.get(bytes.getInt()), ints(size), false, size);
      case VARIANT -> new VariantVector(vectors(), bytes(size), ints(size), size);
      case BOXED -> new BoxedVector(values(size), size);
      case NULL -> throw new IllegalStateException("null is no kind of vector");
    };
  }

  private Value value() {
    return switch (SpillTag.ALL.get(bytes.getInt())) {
      case NULL -> Value.NULL;
      case BOOLEAN -> Value.of(bytes.get() != 0);
      case LONG -> Value.of(bytes.getLong());
      case DOUBLE -> Value.of(bytes.getDouble());
      case STRING -> Value.of(text());
      case LIST -> ArrayValue.of(values(bytes.getInt()));
      case STRUCT -> {
        Shape shape = shape();
        yield ObjectValue.of(shape, values(shape.size()));
      }
      case TEMPORAL, CONSTANT, DICTIONARY, REFERENCE, VARIANT, BOXED ->
          throw new IllegalStateException("a vector in place of a value");
    };
  }

  private Value[] values(int count) {
    Value[] values = new Value[count];
    Arrays.setAll(values, _ -> value());
    return values;
  }

  private Shape shape() {
    int number = bytes.getInt();
    if (number == shapes.size()) {
      String[] names = new String[bytes.getInt()];
      Arrays.setAll(names, _ -> text());
      shapes.add(Shape.of(names));
    }
    return shapes.get(number);
  }

  private String text() {
    return new String(bytes(bytes.getInt()), UTF_8);
  }

  private byte[] bytes(int count) {
    byte[] values = new byte[count];
    bytes.get(values);
    return values;
  }

  private int[] ints(int count) {
    int[] values = new int[count];
    next(4 * count).asIntBuffer().get(values);
    return values;
  }

  private long[] longs(int count) {
    long[] values = new long[count];
    next(8 * count).asLongBuffer().get(values);
    return values;
  }

  private ByteBuffer next(int length) {
    ByteBuffer view = bytes.slice().order(ByteOrder.nativeOrder());
    bytes.position(bytes.position() + length);
    return view;
  }
}
