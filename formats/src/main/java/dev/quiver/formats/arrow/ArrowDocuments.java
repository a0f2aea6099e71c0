package dev.quiver.formats.arrow;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.vector.ColumnWriter;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.Temporals;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.ObjLongConsumer;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;

/** Copies the rows of a caller's Arrow batches to a writer, a document each. */
public final class ArrowDocuments implements ArrowVectors.Context {
  private static final int BATCH_ROWS = 8192;

  private final ArrowReader reader;

  /**
   * The batches cannot be read twice, so a column's fractions widen from the first that needs it.
   */
  private final Map<List<String>, Integer> digits = new HashMap<>();

  private interface Read<T> {
    T run() throws IOException;
  }

  private ArrowDocuments(ArrowReader reader) {
    this.reader = reader;
  }

  /**
   * Copies batches until there are no more, or {@code stop} says so.
   *
   * @param rejected takes the reason for which a row was refused, and its number from 1
   */
  public static void copy(
      ArrowReader reader,
      DocumentWriter writer,
      BooleanSupplier stop,
      ObjLongConsumer<AqlException> rejected)
      throws IOException {
    ArrowVectors.checkNames(
        ArrowType.Struct.INSTANCE, guarded(reader::getVectorSchemaRoot).getSchema().getFields());
    Scratch scratch = new Scratch();
    ArrowVectors vectors = new ArrowVectors(new ArrowDocuments(reader), scratch);
    long before = 0;
    while (!stop.getAsBoolean() && guarded(reader::loadNextBatch)) {
      VectorSchemaRoot batch = reader.getVectorSchemaRoot();
      for (int row = 0, step = BATCH_ROWS; row < batch.getRowCount(); scratch.release(0)) {
        int count = Math.min(step, batch.getRowCount() - row);
        long first = before + row + 1;
        try {
          ColumnWriter.writeAll(
              vectors.struct(
                  batch.getFieldVectors(), List.of(), Gather.sequence(row, count, scratch), count),
              writer,
              (problem, index) -> rejected.accept(problem, first + index));
        } catch (BrokenValueException e) {
          if (count > 1) {
            step = 1;
            continue;
          }
          rejected.accept(e.problem(), first);
        } catch (IndexOutOfBoundsException
            | NegativeArraySizeException
            | DateTimeException
            | ArithmeticException e) {
          throw new IOException(
              "the batch from row " + first + " on is damaged: " + e.getMessage(), e);
        }
        row += count;
      }
      before += batch.getRowCount();
    }
  }

  private static <T> T guarded(Read<T> read) throws IOException {
    try {
      return read.run();
    } catch (RuntimeException e) {
      throw new IOException("it is not Arrow data that can be read: " + e.getMessage(), e);
    }
  }

  @Override
  public Vector lookUp(Field field, List<String> path, int[] codes, int count, Scratch scratch) {
    FieldVector entries = reader.lookup(field.getDictionary().getId()).getVector();
    return new ArrowVectors(this, scratch)
        .convert(entries, field.getMetadata(), path, codes, count);
  }

  @Override
  public int digits(List<String> path, long[] counts, int size, ChronoUnit unit) {
    return digits.merge(path, Temporals.digits(counts, size, unit), Math::max);
  }
}
