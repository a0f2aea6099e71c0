package dev.quiver.formats.arrow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.output.OutputTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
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
    if ("deny".equals(System.getProperty("sun.misc.unsafe.memory.access"))) {
      throw new AqlException(
          ErrorCode.DISABLED,
          "start Java with the flag --sun-misc-unsafe-memory-access=allow, which Apache Arrow needs"
              + " to reach its memory");
    }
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
}
