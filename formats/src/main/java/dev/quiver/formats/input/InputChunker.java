package dev.quiver.formats.input;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a file into chunks. One thread at a time calls it, so it leaves all it can to the chunks.
 */
public interface InputChunker extends Closeable {
  /** Asks for chunks of {@link ChunkBuffer#chunkBytes}, or of the format's own smallest unit. */
  int ANY_ROWS = Integer.MAX_VALUE;

  /**
   * The next chunk, or null at the end of the file.
   *
   * @param rows about how many rows the chunk should have
   * @param buffer memory that the chunk may use until it has been read
   */
  @Nullable InputChunk next(int rows, ChunkBuffer buffer) throws IOException;

  /** Called while chunks may still be unread, so it frees only what cutting needs. */
  @Override
  default void close() throws IOException {}
}
