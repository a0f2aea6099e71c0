package dev.quiver.store.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** A growing array of bytes, with variable-length integers. {@link ByteReader} reads it. */
public final class ByteWriter {
  private static final int LIMIT = 1 << 30;

  private byte[] bytes = new byte[0];
  private int size;

  /** The array's first {@link #size} bytes are in use. */
  public byte[] bytes() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  public void truncate(int length) {
    size = length;
  }

  public void writeByte(int value) {
    ensure(1);
    bytes[size++] = (byte) value;
  }

  /** Takes fewer bytes the nearer the value is to zero. */
  public void writeLong(long value) {
    ensure(10);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  public void writeDouble(double value) {
    ensure(Long.BYTES);
    long bits = Double.doubleToRawLongBits(value);
    for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
      bytes[size++] = (byte) (bits >>> shift);
    }
  }

  public void writeBytes(byte[] source, int start, int end) {
    ensure(end - start);
    System.arraycopy(source, start, bytes, size, end - start);
    size += end - start;
  }

  public void writeBytes(MemorySegment source) {
    int length = Math.toIntExact(source.byteSize());
    ensure(length);
    MemorySegment.copy(source, ValueLayout.JAVA_BYTE, 0, bytes, size, length);
    size += length;
  }

  public void writeString(String text) {
    byte[] utf8 = text.getBytes(UTF_8);
    writeLong(utf8.length);
    writeBytes(utf8, 0, utf8.length);
  }

  /** Makes the array longer than what is in use by at least so much. */
  public void ensure(int more) {
    if (more > bytes.length - size) {
      grow((long) size + more);
    }
  }

  private void grow(long needed) {
    if (needed > LIMIT) {
      throw new AqlException(ErrorCode.DOCUMENT_TOO_LARGE, "a document holds more than 1 GB");
    }
    bytes = Arrays.copyOf(bytes, Math.clamp(2L * bytes.length + 64, (int) needed, LIMIT));
  }
}
