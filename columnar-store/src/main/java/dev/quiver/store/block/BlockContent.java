package dev.quiver.store.block;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** The buffers of a block to be, and a description of them. The buffers are not copied yet. */
public final class BlockContent {
  /** The type of a buffer's elements. */
  public enum Element {
    UINT8(1),
    UINT16(2),
    UINT32(4),
    INT64(8),
    DOUBLE(8);

    private final int width;

    Element(int width) {
      this.width = width;
    }

    public int width() {
      return width;
    }
  }

  /** A buffer, and where in the block it will lie. */
  public record Buffer(String name, Element element, MemorySegment data, long offset) {
    public long elementCount() {
      return data.byteSize() / element.width();
    }
  }

  public static final int ALIGNMENT = 64;

  private final List<Buffer> buffers = new ArrayList<>();
  private final ByteWriter description = new ByteWriter();
  private long end;

  public List<Buffer> buffers() {
    return buffers;
  }

  public ByteWriter description() {
    return description;
  }

  /** Adds the next buffer. Its name is only for those who open the file with other tools. */
  public void add(String name, Element element, MemorySegment data) {
    long offset = align(end, data.byteSize() < 4 * ALIGNMENT ? Long.BYTES : ALIGNMENT);
    buffers.add(new Buffer(name, element, data, offset));
    end = offset + data.byteSize();
  }

  public void add(String name, byte[] bytes, int length) {
    add(name, Element.UINT8, MemorySegment.ofArray(bytes).asSlice(0, length));
  }

  /** The bytes that all buffers take, with the padding that {@link RawMemory#getLong} relies on. */
  public long length() {
    return align(end, Long.BYTES) + Long.BYTES;
  }

  public static long align(long offset, int alignment) {
    return (offset + alignment - 1) & -alignment;
  }
}
