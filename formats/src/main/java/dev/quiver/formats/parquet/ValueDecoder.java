package dev.quiver.formats.parquet;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import java.io.IOException;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/** Reads the values of a page that are not null, in the stored form of {@link ParquetValues}. */
interface ValueDecoder {
  Vector read(int count, Scratch scratch) throws IOException;

  void skip(int count) throws IOException;

  /** For any encoding but a dictionary's. The page has {@code count} values. */
  static ValueDecoder of(Encoding encoding, PageBytes page, int count, SchemaElement element)
      throws IOException {
    Type type = element.type;
    boolean bytes = type == Type.BYTE_ARRAY || type == Type.FIXED_LEN_BYTE_ARRAY;
    if (encoding == Encoding.PLAIN || count == 0) {
      return new PlainDecoder(page, element);
    }
    if (encoding == Encoding.BYTE_STREAM_SPLIT && PlainDecoder.width(element) > 0) {
      return new PlainDecoder(interleave(page, count, PlainDecoder.width(element)), element);
    }
    if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
      int[] truths = new int[count];
      new HybridDecoder(page.prefixedPart(), 1).read(truths, 0, count);
      long[] bits = new long[Bits.words(count)];
      for (int row = 0; row < count; row++) {
        bits[row >>> 6] |= (long) (truths[row] & 1) << row;
      }
      return new Decoded(new BooleanVector(bits, null, count));
    }
    if (encoding == Encoding.DELTA_BINARY_PACKED && (type == Type.INT32 || type == Type.INT64)) {
      return new Decoded(
          new LongVector(DeltaDecoder.integers(page, count, type == Type.INT32), null, count));
    }
    if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && bytes) {
      return new Decoded(DeltaDecoder.strings(page, count));
    }
    if (encoding == Encoding.DELTA_BYTE_ARRAY && bytes) {
      return new Decoded(DeltaDecoder.prefixedStrings(page, count));
    }
    throw new IOException(
        "it has " + type + " values in the encoding " + encoding + ", which is not supported");
  }

  /** Puts back together the values whose first bytes, second bytes and so on lie apart. */
  private static PageBytes interleave(PageBytes page, int count, int width) throws IOException {
    int start = page.take((long) count * width);
    byte[] plain = new byte[count * width + BufferPool.PADDING];
    for (int stream = 0; stream < width; stream++) {
      for (int row = 0; row < count; row++) {
        plain[row * width + stream] = page.bytes()[start + stream * count + row];
      }
    }
    return new PageBytes(plain, 0, count * width);
  }

  /** A page that had to be decoded as a whole. */
  final class Decoded implements ValueDecoder {
    private final Vector values;
    private int position;

    private Decoded(Vector values) {
      this.values = values;
    }

    @Override
    public Vector read(int count, Scratch scratch) {
      position += count;
      return values.slice(position - count, count, scratch);
    }

    @Override
    public void skip(int count) {
      position += count;
    }
  }
}
