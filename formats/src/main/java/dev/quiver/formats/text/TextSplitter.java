package dev.quiver.formats.text;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.InputChunker;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts text into chunks between records. A format says where its records end. */
public abstract class TextSplitter implements Closeable {
  /** Small enough that a slice is still in the cache when it is scanned. */
  private static final int SLICE_BYTES = 1 << 17;

  /** So much is read past a chunk's size, which mostly holds the end of its last record. */
  private static final int OVERSHOOT_BYTES = 1 << 12;

  private static final int LARGEST_RECORD = 256 << 20;

  protected final TextFile text;

  /** The line that the scan has reached. */
  protected long line = 1;

  private final InputStream stream;
  private byte[] carried = new byte[0];
  private int wanted;
  private int chunkBytes;
  private long recordLine;
  private int recordStart;

  protected TextSplitter(TextFile text, InputStream content) {
    this.text = text;
    this.stream = new BufferedInputStream(content);
  }

  /**
   * Scans on from where the last call stopped, counting lines and calling {@link #endsChunk} after
   * each record. The bytes before {@code start} are those of this chunk.
   *
   * @return the position at which the chunk ends, or -1 if it needs more text
   */
  protected abstract int scan(byte[] bytes, int start, int end);

  /**
   * Passes over records within which no chunk ends, if that is quicker than to {@link #scan} them.
   * It counts their lines, and leaves the last one's end to the scan.
   *
   * @return where the scan goes on
   */
  protected int skim(byte[] bytes, int start, int end) {
    return start;
  }

  /** Counts a record that ends here, and says whether it is the chunk's last. */
  protected final boolean endsChunk(int position) {
    recordLine = line;
    recordStart = position;
    return --wanted <= 0 || position >= chunkBytes;
  }

  /** Counts a record after which the chunk cannot end. */
  protected final void countRecord() {
    wanted--;
  }

  /** Checks, once all chunks are out, that the text ended where it may. */
  protected void finish() {}

  /** Leaves out the first lines of the text. */
  public final void skipLines(int count) throws IOException {
    for (int character = 0; line <= count && character >= 0; ) {
      character = stream.read();
      line += character == text.lineEnd() ? 1 : 0;
    }
  }

  /** The next chunk, or null at the end of the text. */
  public final @Nullable TextChunk next(int records, ChunkBuffer buffer) throws IOException {
    long firstLine = line;
    wanted = records;
    chunkBytes = buffer.chunkBytes();
    recordLine = line;
    recordStart = 0;
    int filled = carried.length;
    byte[] bytes = buffer.reserve(filled + SwarBytes.PADDING);
    System.arraycopy(carried, 0, bytes, 0, filled);
    int cut = scan(bytes, 0, filled);
    while (cut < 0) {
      if (filled - recordStart > LARGEST_RECORD) {
        throw new AqlException(
            ErrorCode.DOCUMENT_TOO_LARGE,
            text.file().place(recordLine)
                + ": the row that starts here does not end within 256 MB; is a quote or bracket"
                + " left open?");
      }
      int missing = chunkBytes - filled;
      int slice = missing > 0 ? Math.min(SLICE_BYTES, missing + OVERSHOOT_BYTES) : SLICE_BYTES;
      bytes = buffer.reserve(filled + slice + SwarBytes.PADDING);
      int count = stream.readNBytes(bytes, filled, slice);
      int start =
          records == InputChunker.ANY_ROWS && missing > 0
              ? skim(bytes, filled, filled + Math.min(count, missing - 1))
              : filled;
      cut = count == 0 ? filled : scan(bytes, start, filled + count);
      filled += count;
    }
    carried = Arrays.copyOfRange(bytes, cut, filled);
    if (filled == 0) {
      finish();
      return null;
    }
    return TextChunk.terminated(bytes, cut, firstLine);
  }

  @Override
  public final void close() throws IOException {
    stream.close();
  }
}
