package dev.quiver.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * Rows with the columns that fit them all. A format that starts with its schema needs the last row
 * before it can write the first, so rows wait here: in memory at first, then in a temporary file.
 *
 * <p>Objects give a column for each attribute. Any other rows make the one column {@code value}.
 */
public final class OutputTable implements Closeable {
  private static final long BYTES_IN_MEMORY = 64L << 20;
  private static final Shape SINGLE = Shape.of("value");

  private final InferredType type = new InferredType(0);
  private final Deque<Value> held = new ArrayDeque<>();
  private long room;
  private boolean onlyObjects = true;
  private @Nullable FileChannel overflow;
  private @Nullable BufferedReader overflowRows;

  private OutputTable(long room) {
    this.room = room;
  }

  public static OutputTable of(Iterator<? extends Value> rows) throws IOException {
    return of(rows, BYTES_IN_MEMORY);
  }

  static OutputTable of(Iterator<? extends Value> rows, long bytesInMemory) throws IOException {
    OutputTable table = new OutputTable(bytesInMemory);
    try {
      table.take(rows);
      return table;
    } catch (IOException | RuntimeException e) {
      table.close();
      throw e;
    }
  }

  public boolean isEmpty() {
    return held.isEmpty() && overflow == null;
  }

  public SequencedMap<String, InferredType> columns() {
    return hasAttributes() ? type.fields() : new LinkedHashMap<>(Map.of(SINGLE.name(0), type));
  }

  /** Takes the next row, whose attributes are named as the columns are; null after the last. */
  public @Nullable Value next() throws IOException {
    Value row = held.poll();
    if (row == null && overflowRows != null) {
      String line = overflowRows.readLine();
      row = line == null ? null : Json.parse(line);
    }
    return row == null || hasAttributes() ? row : ObjectValue.of(SINGLE, row);
  }

  @Override
  public void close() throws IOException {
    if (overflow != null) {
      overflow.close();
    }
  }

  private boolean hasAttributes() {
    return onlyObjects && type.kind() == InferredType.Kind.STRUCT;
  }

  private void take(Iterator<? extends Value> rows) throws IOException {
    while (room > 0 && rows.hasNext()) {
      Value row = survey(rows.next());
      held.add(row);
      room -= Vectors.footprint(row);
    }
    if (!rows.hasNext()) {
      return;
    }
    overflow =
        FileChannel.open(
            Files.createTempFile("quiver-", ".rows"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    Writer lines = new BufferedWriter(Channels.newWriter(overflow, UTF_8));
    while (rows.hasNext()) {
      lines.append(Json.write(survey(rows.next()))).append('\n');
    }
    lines.flush();
    overflowRows = new BufferedReader(Channels.newReader(overflow.position(0), UTF_8));
  }

  private Value survey(Value row) {
    type.add(row);
    onlyObjects &= row instanceof ObjectValue || row.isNull();
    return row;
  }
}
