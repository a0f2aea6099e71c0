package dev.quiver.formats.parquet;

import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/** Reads values that lie one after another. Strings stay views of the page. */
final class PlainDecoder implements ValueDecoder {
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int INT96_BYTES = 12;

  private final PageBytes page;
  private final SchemaElement element;

  /** How many booleans have been read; they take a bit each. */
  private int booleans;

  PlainDecoder(PageBytes page, SchemaElement element) {
    this.page = page;
    this.element = element;
  }

  /** The bytes of each value; 0 for booleans and for strings of any length. */
  static int width(SchemaElement element) {
    return switch (element.type) {
      case BOOLEAN, BYTE_ARRAY -> 0;
      case INT32, FLOAT -> Integer.BYTES;
      case INT64, DOUBLE -> Long.BYTES;
      case INT96 -> INT96_BYTES;
      case FIXED_LEN_BYTE_ARRAY -> element.type_length;
    };
  }

  @Override
  public Vector read(int count, Scratch scratch) throws IOException {
    byte[] bytes = page.bytes();
    int width = width(element);
    int start = page.take((long) count * width);
    return switch (element.type) {
      case BOOLEAN -> booleans(count, scratch);
      case BYTE_ARRAY -> strings(count, scratch);
      case INT32 -> {
        long[] values = scratch.longs(count);
        widen(bytes, start, values, count);
        yield new LongVector(values, null, count);
      }
      case INT64 -> {
        long[] values = scratch.longs(count);
        view(start, count * width).asLongBuffer().get(values, 0, count);
        yield new LongVector(values, null, count);
      }
      case FLOAT -> {
        double[] values = scratch.doubles(count);
        for (int row = 0; row < count; row++) {
          values[row] = Float.intBitsToFloat((int) INTS.get(bytes, start + Integer.BYTES * row));
        }
        yield new DoubleVector(values, null, count);
      }
      case DOUBLE -> {
        double[] values = scratch.doubles(count);
        view(start, count * width).asDoubleBuffer().get(values, 0, count);
        yield new DoubleVector(values, null, count);
      }
      case INT96, FIXED_LEN_BYTE_ARRAY -> {
        int[] starts = scratch.ints(count);
        int[] ends = scratch.ints(count);
        for (int row = 0; row < count; row++) {
          starts[row] = start + row * width;
          ends[row] = starts[row] + width;
        }
        yield new StringVector(bytes, starts, ends, null, count);
      }
    };
  }

  @Override
  public void skip(int count) throws IOException {
    page.take((long) count * width(element));
    booleans += count;
    for (int row = 0; element.type == Type.BYTE_ARRAY && row < count; row++) {
      page.take((int) INTS.get(page.bytes(), page.take(Integer.BYTES)));
    }
  }

  private ByteBuffer view(int start, int length) {
    return ByteBuffer.wrap(page.bytes(), start, length).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void widen(byte[] bytes, int start, long[] values, int count) {
    for (int row = 0; row < count; row++) {
      values[row] = (int) INTS.get(bytes, start + Integer.BYTES * row);
    }
  }

  private Vector booleans(int count, Scratch scratch) throws IOException {
    int start = page.take(0);
    if ((long) booleans + count > 8L * page.remaining()) {
      throw new IOException("a page is shorter than its values");
    }
    long[] bits = scratch.bitmap(count);
    for (int row = 0; row < count; row++, booleans++) {
      bits[row >>> 6] |=
          (long) ((page.bytes()[start + (booleans >>> 3)] >>> (booleans & 7)) & 1) << row;
    }
    return new BooleanVector(bits, null, count);
  }

  private Vector strings(int count, Scratch scratch) throws IOException {
    byte[] bytes = page.bytes();
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    int first = page.take(0);
    int end = first + page.remaining();
    int at = first;
    for (int row = 0; row < count; row++) {
      int length = (int) INTS.get(bytes, at);
      at += Integer.BYTES;
      if (length < 0 || length > end - at) {
        throw new IOException("a page is shorter than its values");
      }
      starts[row] = at;
      at += length;
      ends[row] = at;
    }
    page.take(at - first);
    return new StringVector(bytes, starts, ends, null, count);
  }
}
