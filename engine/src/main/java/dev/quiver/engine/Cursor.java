package dev.quiver.engine;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.engine.internal.Execution;
import dev.quiver.engine.internal.JsonValues;
import dev.quiver.formats.arrow.TableReader;
import dev.quiver.formats.output.OutputFile;
import dev.quiver.formats.output.OutputTable;
import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a query, which can be read once, by one thread at a time. It holds memory and a
 * snapshot of the data until it is closed or read to its end.
 */
public final class Cursor implements Iterable<JsonNode>, AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  /** How many times its size a row counts while a table's writer has it. */
  private static final int TABLE_COPIES = 3;

  private final String aql;
  private final Execution execution;
  private final Cleaner.Cleanable cleanup;
  private final List<String> notes = new ArrayList<>();

  /**
   * A problem that did not stop the query.
   *
   * @param code ArangoDB's number for it
   * @param message what happened
   */
  public record Warning(int code, String message) {}

  Cursor(String aql, Execution execution) {
    this.aql = aql;
    this.execution = execution;
    cleanup = CLEANER.register(this, execution::close);
  }

  /** {@return the rows not yet read} */
  @Override
  public Iterator<JsonNode> iterator() {
    return iterator(this::nextView, this::toNode);
  }

  /** {@return the rows not yet read} Closing the stream closes this cursor. */
  public Stream<JsonNode> stream() {
    return stream(iterator());
  }

  /** {@return the rows not yet read, each bound by Jackson to a record or another type} */
  public <T extends @Nullable Object> Stream<T> stream(Class<T> type) {
    return stream(iterator(this::nextView, view -> JsonValues.bind(toNode(view), type)));
  }

  /** {@return all rows not yet read} */
  public List<JsonNode> toList() {
    try (Stream<JsonNode> rows = stream()) {
      return rows.toList();
    }
  }

  /** {@return all rows not yet read, each bound by Jackson to a record or another type} */
  public <T extends @Nullable Object> List<T> toList(Class<T> type) {
    try (Stream<T> rows = stream(type)) {
      return rows.toList();
    }
  }

  /**
   * Reads the remaining rows, and gives them as Arrow batches with a column for each attribute, or
   * the one column {@code value} if they are not objects. A column of mixed types holds JSON text.
   * Close the reader.
   *
   * @return batches in the allocator's memory
   */
  public ArrowReader toArrow(BufferAllocator allocator) {
    return QuiverException.guard(
        null,
        () -> {
          try {
            return new TableReader(OutputTable.of(tableRows()), allocator);
          } catch (IOException e) {
            throw new AqlException(
                ErrorCode.CANNOT_CREATE_TEMP_FILE,
                "cannot keep the result in a temporary file: " + e.getMessage(),
                null,
                e);
          }
        });
  }

  /**
   * Writes the remaining rows to a file, which is replaced only on success. A name that ends in
   * {@code .gz} or {@code .zst} compresses it.
   */
  public void writeTo(Path file, OutputFormat format) {
    QuiverException.guard(() -> OutputFile.write(file, stream -> write(format, stream)));
  }

  /** Writes the remaining rows to a stream, which is flushed and left open. */
  public void writeTo(OutputStream stream, OutputFormat format) throws IOException {
    OutputStream buffered = new BufferedOutputStream(stream);
    try {
      write(format, buffered);
    } catch (AqlException failure) {
      throw QuiverException.of(failure, null);
    } catch (StackOverflowError _) {
      throw QuiverException.tooDeep();
    }
    buffered.flush();
  }

  /** {@return the warnings; for a streamed query, those so far} */
  public List<Warning> warnings() {
    return execution.context().warnings().stream()
        .map(warning -> new Warning(warning.code().number(), warning.message()))
        .toList();
  }

  /** {@return what {@code writeTo} changed in the rows, such as apostrophes that it put in CSV} */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** {@return what the query did; for a streamed query, so far} */
  public Statistics statistics() {
    return new Statistics(execution);
  }

  /** {@return the plan, with each operator's rows, time and memory if the query was profiled} */
  public Plan plan() {
    return new Plan(
        execution.plan(),
        execution.context().settings().profile() ? execution.context()::profile : null);
  }

  /** Stops the query if it still runs, and frees what it holds. Any thread may call it. */
  @Override
  public void close() {
    cleanup.clean();
  }

  /** The next row, or nothing after the last. */
  @Nullable Value nextValue() {
    return read(execution::next);
  }

  /** See {@link Execution#nextView}. */
  @Nullable Value nextView() {
    return read(execution::nextView);
  }

  private JsonNode toNode(Value view) {
    try (ValueMeter meter = new ValueMeter(execution.readerAccount())) {
      return JsonValues.toNode(view, meter);
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** JSON is written as the rows are read, so a row may have any size. */
  private void write(OutputFormat format, OutputStream stream) throws IOException {
    if (format != OutputFormat.JSON && format != OutputFormat.JSONL) {
      format.write(tableRows(), stream, notes::add);
      return;
    }
    OutputStream reporting =
        new FilterOutputStream(stream) {
          @Override
          public void write(byte[] bytes, int start, int length) throws IOException {
            execution.reportProgress();
            out.write(bytes, start, length);
          }
        };
    format.write(iterator(this::nextView, view -> view), reporting, notes::add);
  }

  /** A table's writer holds each row, and makes several copies of a cell's text. */
  private Iterator<Value> tableRows() {
    return iterator(
        this::nextValue,
        row -> {
          try (ValueMeter meter = new ValueMeter(execution.readerAccount())) {
            meter.add(TABLE_COPIES * Vectors.footprint(row));
          }
          return row;
        });
  }

  private @Nullable Value read(Supplier<@Nullable Value> next) {
    try {
      return next.get();
    } catch (AqlException failure) {
      throw QuiverException.of(failure, aql);
    } catch (StackOverflowError _) {
      throw QuiverException.tooDeep();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  Execution execution() {
    return execution;
  }

  private <T extends @Nullable Object> Stream<T> stream(Iterator<T> rows) {
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
        .onClose(this::close);
  }

  private <T extends @Nullable Object> Iterator<T> iterator(
      Supplier<@Nullable Value> rows, Function<Value, T> convert) {
    return new Iterator<>() {
      private @Nullable Value ahead;

      @Override
      public boolean hasNext() {
        ahead = ahead == null ? rows.get() : ahead;
        return ahead != null;
      }

      @Override
      public T next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        Value row = requireNonNull(ahead);
        ahead = null;
        return QuiverException.guard(null, () -> convert.apply(row));
      }
    };
  }
}
