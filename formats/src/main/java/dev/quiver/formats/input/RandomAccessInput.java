package dev.quiver.formats.input;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** A file that one thread reads at any positions, and that must stay as it was. */
public final class RandomAccessInput implements AutoCloseable {
  /** Java reads through a native buffer of each call's size, which should stay in the cache. */
  private static final int SLICE_BYTES = 1 << 18;

  private static final int STREAM_BYTES = 1 << 10;

  private final InputFile file;
  private final FileChannel channel;
  private final long size;

  public RandomAccessInput(InputFile file) throws IOException {
    this.file = file;
    channel = FileChannel.open(file.path());
    size = file.path().toFile().length();
  }

  public long size() {
    return size;
  }

  /** Fills the start of the array, and fails if the file has changed by then. */
  public void read(long position, byte[] bytes, int length) throws IOException {
    read(position, ByteBuffer.wrap(bytes, 0, length));
  }

  /** Fills a buffer whose position is 0, and fails if the file has changed by then. */
  public void read(long position, ByteBuffer target) throws IOException {
    for (int length = target.limit(); target.position() < length; ) {
      target.limit((int) Math.min(length, (long) target.position() + SLICE_BYTES));
      if (position < 0 || channel.read(target, position + target.position()) < 0) {
        throw new EOFException();
      }
    }
    file.checkUnchanged();
  }

  /** The bytes from a position on, for headers whose length only their content tells. */
  public Stream stream(long position) {
    return new Stream(position);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** See {@link #stream}. */
  public final class Stream extends InputStream {
    private final byte[] buffer = new byte[STREAM_BYTES];
    private long position;
    private int at;
    private int filled;

    private Stream(long position) {
      this.position = position;
    }

    /** The position of the next byte. */
    public long position() {
      return position;
    }

    @Override
    public int read() throws IOException {
      if (at == filled) {
        if (position < 0 || position >= size) {
          return -1;
        }
        at = 0;
        filled = (int) Math.min(buffer.length, size - position);
        RandomAccessInput.this.read(position, buffer, filled);
      }
      position++;
      return buffer[at++] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int start, int length) throws IOException {
      for (int index = 0; index < length; index++) {
        int unit = read();
        if (unit < 0) {
          return index == 0 ? -1 : index;
        }
        bytes[start + index] = (byte) unit;
      }
      return length;
    }
  }
}
