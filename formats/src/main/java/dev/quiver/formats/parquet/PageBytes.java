package dev.quiver.formats.parquet;

import dev.quiver.core.value.SwarBytes;
import java.io.IOException;

/** The unread part of a decompressed page. The array has {@link BufferPool#PADDING} after it. */
final class PageBytes {
  private final byte[] bytes;
  private final int end;
  private int position;

  PageBytes(byte[] bytes, int start, int end) {
    this.bytes = bytes;
    this.position = start;
    this.end = end;
  }

  byte[] bytes() {
    return bytes;
  }

  int remaining() {
    return end - position;
  }

  /** Passes over so many bytes, and gives where they start. */
  int take(long count) throws IOException {
    if (count < 0 || count > remaining()) {
      throw new IOException("a page is shorter than its values");
    }
    position += (int) count;
    return position - (int) count;
  }

  /** The next bytes, as a part of their own. */
  PageBytes part(long count) throws IOException {
    int start = take(count);
    return new PageBytes(bytes, start, position);
  }

  /** The bytes after a length of four bytes. */
  PageBytes prefixedPart() throws IOException {
    return part(SwarBytes.at(bytes, take(Integer.BYTES)) & 0xFFFF_FFFFL);
  }

  int unsignedByte() throws IOException {
    return bytes[take(1)] & 0xFF;
  }

  long varint() throws IOException {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int unit = unsignedByte();
      value |= (long) (unit & 0x7F) << shift;
      if (unit < 0x80) {
        return value;
      }
    }
  }

  long zigzag() throws IOException {
    long value = varint();
    return (value >>> 1) ^ -(value & 1);
  }
}
