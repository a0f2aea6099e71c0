package dev.quiver.formats.arrow;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.MessageChannelReader;
import org.apache.arrow.vector.ipc.message.MessageResult;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads the messages of either form of Arrow IPC. Arrow's own readers refuse some schemas, pass
 * over a file's additions to its dictionaries, and allocate a stated length before looking at the
 * file.
 */
final class IpcReader extends ArrowReader {
  private final FileChannel file;
  private final boolean hasFooter;
  private final MessageChannelReader messages;

  /** Where the footer says that the messages lie. In a stream, each follows the last. */
  private PrimitiveIterator.@Nullable OfLong offsets;

  IpcReader(FileChannel file, boolean hasFooter, BufferAllocator allocator) {
    super(allocator, CommonsCompressionFactory.INSTANCE);
    this.file = file;
    this.hasFooter = hasFooter;
    messages = new MessageChannelReader(new ReadChannel(file), allocator);
  }

  @Override
  protected Schema readSchema() throws IOException {
    if (hasFooter) {
      return readFooter();
    }
    MessageResult first = nextMessage();
    if (first == null || first.getMessage().headerType() != MessageHeader.Schema) {
      throw new IOException("it does not start with an Arrow schema");
    }
    var schema = new org.apache.arrow.flatbuf.Schema();
    first.getMessage().header(schema);
    return IpcSchemas.convert(schema, first.getMessage().version());
  }

  private Schema readFooter() throws IOException {
    long end = file.size() - ArrowFiles.FILE_MAGIC.length - Integer.BYTES;
    ByteBuffer tail = read(Math.max(0, end), Integer.BYTES + ArrowFiles.FILE_MAGIC.length);
    int length = tail.getInt();
    if (!tail.equals(ByteBuffer.wrap(ArrowFiles.FILE_MAGIC)) || length <= 0 || length > end) {
      throw new EOFException();
    }
    try {
      Footer footer = Footer.getRootAsFooter(read(end - length, length));
      offsets =
          LongStream.concat(
                  IntStream.range(0, footer.dictionariesLength())
                      .mapToLong(index -> footer.dictionaries(index).offset()),
                  IntStream.range(0, footer.recordBatchesLength())
                      .mapToLong(index -> footer.recordBatches(index).offset()))
              .iterator();
      return IpcSchemas.convert(footer.schema(), footer.version());
    } catch (RuntimeException e) {
      throw new IOException("its footer is damaged", e);
    }
  }

  @Override
  public boolean loadNextBatch() throws IOException {
    prepareLoadNextBatch();
    for (MessageResult next = nextMessage(); next != null; next = nextMessage()) {
      Message message = next.getMessage();
      ArrowBuf body = Objects.requireNonNullElse(next.getBodyBuffer(), allocator.getEmpty());
      switch (message.headerType()) {
        case MessageHeader.DictionaryBatch ->
            loadDictionary(MessageSerializer.deserializeDictionaryBatch(message, body));
        case MessageHeader.RecordBatch -> {
          loadRecordBatch(MessageSerializer.deserializeRecordBatch(message, body));
          return true;
        }
        default -> throw new IOException("it has a message that is no batch and no dictionary");
      }
    }
    return false;
  }

  /** Null after the last. */
  private @Nullable MessageResult nextMessage() throws IOException {
    if (offsets != null) {
      if (!offsets.hasNext()) {
        return null;
      }
      file.position(offsets.nextLong());
    }
    long start = file.position();
    ByteBuffer head = read(start, 2 * Integer.BYTES);
    int length =
        head.getInt(head.getInt(0) == MessageSerializer.IPC_CONTINUATION_TOKEN ? Integer.BYTES : 0);
    if (length < 0 || length > file.size() - start) {
      throw new IOException("the Arrow message at byte " + start + " is longer than the file");
    }
    MessageResult message = messages.readNext();
    if (message == null && hasFooter) {
      throw new IOException("the Arrow message at byte " + start + " is missing");
    }
    return message;
  }

  /** What lies past the file's end reads as zeros. */
  private ByteBuffer read(long position, int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
    file.read(bytes, position);
    return bytes.clear();
  }

  @Override
  public long bytesRead() {
    return messages.bytesRead();
  }

  @Override
  protected void closeReadSource() throws IOException {
    messages.close();
  }
}
