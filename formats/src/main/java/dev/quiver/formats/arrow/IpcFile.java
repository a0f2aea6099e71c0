package dev.quiver.formats.arrow;

import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.vector.Scratch;
import dev.quiver.formats.input.ColumnarFile;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.RandomAccessInput;
import dev.quiver.formats.input.SharedColumns;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.DictionaryBatch;
import org.apache.arrow.flatbuf.Footer;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;

/**
 * An Arrow IPC file, in its file or its stream form, as a table. Opening it reads only the headers
 * of its messages. Arrow's own readers load every column, refuse some schemas, pass over a file's
 * additions to its dictionaries, and allocate a stated length before looking at the file.
 */
public final class IpcFile implements ColumnarFile {
  /**
   * A batch of rows, or of a dictionary's entries.
   *
   * @param body where its buffers start in the file
   * @param dictionaries the batches that make up each dictionary at that point
   */
  record IpcBatch(
      RecordBatch header, long body, long length, Map<Long, List<IpcBatch>> dictionaries) {
    int rows() {
      return (int) header.length();
    }
  }

  private record Framed(Message message, long body) {}

  private final InputFile file;
  private final SharedColumns shared;
  private final List<IpcBatch> batches = new ArrayList<>();
  private final Schema schema;
  private Map<Long, List<IpcBatch>> dictionaries = Map.of();
  private long rows;

  public IpcFile(InputFile file, SharedColumns shared) {
    this.file = file;
    this.shared = shared;
    try (RandomAccessInput input = new RandomAccessInput(file)) {
      boolean hasFooter =
          InputFile.startsWith(file.head(ArrowFiles.FILE_MAGIC.length), ArrowFiles.FILE_MAGIC);
      schema = hasFooter ? readFooter(input) : readStream(input);
      ArrowVectors.checkNames(ArrowType.Struct.INSTANCE, schema.getFields());
    } catch (IOException | RuntimeException e) {
      throw file.failure(e);
    }
  }

  private Schema readStream(RandomAccessInput input) throws IOException {
    Framed first = message(input, 0);
    if (first == null || first.message().headerType() != MessageHeader.Schema) {
      throw new IOException("it does not start with an Arrow schema");
    }
    var stored = new org.apache.arrow.flatbuf.Schema();
    first.message().header(stored);
    for (Framed next = message(input, first.body()); next != null; ) {
      add(next);
      next = message(input, next.body() + next.message().bodyLength());
    }
    return IpcSchemas.convert(stored, first.message().version());
  }

  private Schema readFooter(RandomAccessInput input) throws IOException {
    long end = input.size() - ArrowFiles.FILE_MAGIC.length - Integer.BYTES;
    ByteBuffer tail = read(input, Math.max(0, end), Integer.BYTES + ArrowFiles.FILE_MAGIC.length);
    int length = tail.getInt();
    if (!tail.equals(ByteBuffer.wrap(ArrowFiles.FILE_MAGIC)) || length <= 0 || length > end) {
      throw new EOFException();
    }
    Footer footer = Footer.getRootAsFooter(read(input, end - length, length));
    int first = footer.dictionariesLength();
    for (int index = 0; index < first + footer.recordBatchesLength(); index++) {
      long offset =
          (index < first ? footer.dictionaries(index) : footer.recordBatches(index - first))
              .offset();
      Framed message = message(input, offset);
      if (message == null) {
        throw new IOException("the Arrow message at byte " + offset + " is missing");
      }
      add(message);
    }
    return IpcSchemas.convert(footer.schema(), footer.version());
  }

  /** The message that starts at a position; null at the end of a stream. */
  private static @Nullable Framed message(RandomAccessInput input, long position)
      throws IOException {
    if (position == input.size()) {
      return null;
    }
    long start = position + Integer.BYTES;
    int length = read(input, position, Integer.BYTES).getInt();
    if (length == MessageSerializer.IPC_CONTINUATION_TOKEN) {
      length = read(input, start, Integer.BYTES).getInt();
      start += Integer.BYTES;
    }
    if (length == 0) {
      return null;
    }
    Message message =
        length < 0 || length > input.size() - start
            ? null
            : Message.getRootAsMessage(read(input, start, length));
    if (message == null
        || message.bodyLength() < 0
        || message.bodyLength() > input.size() - start - length) {
      throw new IOException("the Arrow message at byte " + position + " is longer than the file");
    }
    return new Framed(message, start + length);
  }

  private static ByteBuffer read(RandomAccessInput input, long position, int length)
      throws IOException {
    byte[] bytes = new byte[length];
    input.read(position, bytes, length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private void add(Framed framed) throws IOException {
    Message message = framed.message();
    if (message.headerType() == MessageHeader.RecordBatch) {
      batches.add(batch((RecordBatch) message.header(new RecordBatch()), framed));
      rows += batches.getLast().rows();
    } else if (message.headerType() == MessageHeader.DictionaryBatch) {
      DictionaryBatch entries = (DictionaryBatch) message.header(new DictionaryBatch());
      List<IpcBatch> parts =
          new ArrayList<>(
              entries.isDelta() ? dictionaries.getOrDefault(entries.id(), List.of()) : List.of());
      parts.add(batch(entries.data(), framed));
      dictionaries = new HashMap<>(dictionaries);
      dictionaries.put(entries.id(), parts);
    } else {
      throw new IOException("it has a message that is no batch and no dictionary");
    }
  }

  private IpcBatch batch(RecordBatch header, Framed framed) throws IOException {
    if (header.length() < 0 || header.length() > Integer.MAX_VALUE) {
      throw new IOException("it has a batch of " + header.length() + " rows");
    }
    return new IpcBatch(header, framed.body(), framed.message().bodyLength(), dictionaries);
  }

  InputFile file() {
    return file;
  }

  SharedColumns shared() {
    return shared;
  }

  List<Field> fields() {
    return schema.getFields();
  }

  List<IpcBatch> batches() {
    return batches;
  }

  @Override
  public List<String> firstAttributes() {
    return rows == 0 ? List.of() : fields().stream().map(ArrowVectors::name).toList();
  }

  @Override
  public long estimatedRows() {
    return rows;
  }

  @Override
  public TableScan scan(ScanRequest request) {
    return new IpcScan(
        this,
        request,
        (path, _) ->
            request.accuracy() == ScanRequest.Accuracy.SAMPLE
                ? 3
                : shared.timestampDigits(path, request.checkCancelled()));
  }

  @Override
  public int timestampDigits(List<String> path, Runnable checkCancelled) {
    int[] most = {3};

    TableScan scan =
        new IpcScan(
            this,
            ScanRequest.of(
                List.of(new ScanColumn.Attribute(path.getFirst())), ScanRequest.Accuracy.SAMPLE, 1),
            (seen, needed) -> {
              most[0] = seen.equals(path) ? Math.max(most[0], needed.getAsInt()) : most[0];
              return 9;
            });
    Scratch scratch = new Scratch();
    for (int number = 0; number < scan.splitCount() && most[0] < 9; number++) {
      try (Split split = scan.open(number, checkCancelled)) {
        for (int size; (size = split.next(1 << 13)) > 0; scratch.release(0)) {
          checkCancelled.run();
          split.column(0, null, size, scratch);
        }
      }
    }
    return most[0];
  }
}
