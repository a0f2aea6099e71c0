package dev.quiver.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.input.InputChunk;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.output.OutputTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongConsumer;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowReader;

/** Arrow IPC, in its file and its stream form. */
public final class ArrowFiles {
  static final byte[] FILE_MAGIC = "ARROW1".getBytes(UTF_8);
  private static final byte[] STREAM_MAGIC = {-1, -1, -1, -1};
  private static final String OPENS_FLAG = "--add-opens=java.base/java.nio=ALL-UNNAMED";

  private ArrowFiles() {}

  public static boolean recognizes(byte[] head) {
    return InputFile.startsWith(head, FILE_MAGIC) || InputFile.startsWith(head, STREAM_MAGIC);
  }

  /** Fails with the flag's name where Arrow would fail with a class that cannot be initialized. */
  public static void requireFlag() {
    if (!ByteBuffer.class.getModule().isOpen("java.nio", RootAllocator.class.getModule())) {
      throw new AqlException(
          ErrorCode.DISABLED,
          "start Java with the flag "
              + OPENS_FLAG
              + ", which Apache Arrow needs to reach its memory");
    }
  }

  /** Reads the file as one chunk, since its batches share their vectors and dictionaries. */
  public static InputChunker reader(InputFile file, LongConsumer progress) {
    Iterator<InputChunk> chunks =
        List.<InputChunk>of(output -> read(file, progress, output)).iterator();
    return (_, _) -> chunks.hasNext() ? chunks.next() : null;
  }

  /** Writes the file form, and closes the table. */
  public static void write(OutputTable table, OutputStream stream) throws IOException {
    try (BufferAllocator allocator = new RootAllocator();
        ArrowReader batches = new TableReader(table, allocator)) {
      // Closing this writer would close the caller's stream; end() writes all there is to write.
      ArrowFileWriter file =
          new ArrowFileWriter(batches.getVectorSchemaRoot(), null, Channels.newChannel(stream));
      file.start();
      while (batches.loadNextBatch()) {
        file.writeBatch();
      }
      file.end();
    }
  }

  private static void read(InputFile file, LongConsumer progress, ChunkOutput output)
      throws IOException {
    boolean hasFooter = InputFile.startsWith(file.head(FILE_MAGIC.length), FILE_MAGIC);
    // A damaged length must not claim all of the machine's memory.
    BufferAllocator allocator = new RootAllocator(Runtime.getRuntime().maxMemory());
    try (FileChannel channel = FileChannel.open(file.path());
        ArrowReader reader = new IpcReader(channel, hasFooter, allocator)) {
      ArrowDocuments.copy(
          reader,
          output.writer(),
          output::isAbandoned,
          (problem, row) -> output.reject(file.name() + ", row " + row, problem));
      progress.accept(Files.size(file.path()));
    }
    // Not on failure: Arrow may then leak a buffer, and its complaint would hide the cause.
    allocator.close();
  }
}
