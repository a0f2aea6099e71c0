package dev.quiver.formats.input;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.vector.Scratch;
import org.jspecify.annotations.Nullable;

/** One thread's bytes, which serve chunk after chunk. */
public final class ChunkBuffer {
  private final Scratch scratch = new Scratch();

  /** The bound on chunks whose size is given in rows. */
  public static final int LARGEST_CHUNK = 32 << 20;

  private final int chunkBytes;
  private final @Nullable BufferPool pool;
  private byte[] bytes = new byte[0];

  /** For chunks whose size is given in rows. */
  public ChunkBuffer() {
    this(LARGEST_CHUNK, null);
  }

  /** The arrays come from the pool, if there is one. */
  public ChunkBuffer(int chunkBytes, @Nullable BufferPool pool) {
    this.chunkBytes = chunkBytes;
    this.pool = pool;
  }

  /** A chunk of text ends with the first record that takes it to this size. */
  public int chunkBytes() {
    return chunkBytes;
  }

  /** An array of at least this length, which starts with what the last one held. */
  public byte[] reserve(int length) {
    if (bytes.length < length) {
      int size = Math.max(length, bytes.length + bytes.length / 2);
      byte[] larger = pool == null ? new byte[size] : pool.take(size);
      System.arraycopy(bytes, 0, larger, 0, bytes.length);
      if (pool != null && bytes.length > 0) {
        pool.give(bytes);
      }
      bytes = larger;
    }
    return bytes;
  }

  public Scratch scratch() {
    return scratch;
  }
}
