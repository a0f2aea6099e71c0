package dev.quiver.formats.load;

import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The chunks of several files, numbered in order. Threads take them in turn. */
final class ChunkSequence implements AutoCloseable {
  /** Makes the reader that suits a file. */
  interface Opener {
    InputChunker open(InputFile file) throws IOException;
  }

  /** A chunk with its {@code number} in the sequence, and its {@code index} in its file. */
  record Numbered(int number, InputFile file, int index, InputChunk chunk) {
    void read(ChunkOutput output) {
      try {
        chunk.read(output);
      } catch (IOException e) {
        throw file.failure(e);
      }
    }
  }

  private final Deque<InputFile> files;
  private final Opener opener;
  private final int rows;
  private @Nullable InputChunker reader;
  private int count;
  private int countInFile;
  private volatile boolean stopped;

  ChunkSequence(List<InputFile> files, Opener opener, int rows) {
    this.files = new ArrayDeque<>(files);
    this.opener = opener;
    this.rows = rows;
  }

  /** The next chunk, or null at the end, which is also where a failure leaves the sequence. */
  synchronized @Nullable Numbered next(ChunkBuffer buffer) {
    while (!files.isEmpty() && !stopped) {
      InputFile file = files.getFirst();
      try {
        if (reader == null) {
          reader = opener.open(file);
        }
        InputChunk chunk = reader.next(rows, buffer);
        if (chunk != null) {
          return new Numbered(count++, file, countInFile++, chunk);
        }
        close();
        files.removeFirst();
        countInFile = 0;
      } catch (IOException e) {
        stop();
        throw file.failure(e);
      } catch (RuntimeException e) {
        stop();
        throw e;
      }
    }
    return null;
  }

  /** Hands out no more chunks. */
  void stop() {
    stopped = true;
  }

  boolean isStopped() {
    return stopped;
  }

  @Override
  public synchronized void close() {
    try {
      if (reader != null) {
        reader.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      reader = null;
    }
  }
}
