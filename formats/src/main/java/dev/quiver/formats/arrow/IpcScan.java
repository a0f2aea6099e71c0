package dev.quiver.formats.arrow;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.RandomAccessInput;
import dev.quiver.formats.input.Temporals;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntSupplier;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.jspecify.annotations.Nullable;

/**
 * One pass over an Arrow IPC file. A split is a record batch, or a part of one where those are few.
 */
final class IpcScan implements TableScan {
  /** Tells how many digits the fractions of a column in UTC get. */
  interface Digits {
    /** {@code needed} gives what the values at hand need. */
    int of(List<String> path, IntSupplier needed);
  }

  private static final String BATCHES = "record batches";

  /** Each part of a batch loads the whole of the batch's columns. */
  private static final int LEAST_PART_ROWS = 1 << 18;

  private record Range(IpcFile.IpcBatch batch, int first, int end, AtomicBoolean read) {}

  /** A dictionary's entries at a path, from these batches. */
  private record DictionaryKey(List<String> path, long id, long lastBody) {}

  private final IpcFile file;
  private final ScanRequest request;
  private final Digits digits;
  private final List<Range> ranges = new ArrayList<>();
  private final Map<Long, Field> dictionaryFields = new HashMap<>();
  private final Map<DictionaryKey, Vector> dictionaries = new HashMap<>();

  IpcScan(IpcFile file, ScanRequest request, Digits digits) {
    this.file = file;
    this.request = request;
    this.digits = digits;
    long partRows = Math.max(LEAST_PART_ROWS, file.estimatedRows() / request.threads());
    for (IpcFile.IpcBatch batch : file.batches()) {
      AtomicBoolean read = new AtomicBoolean();
      long size = Math.ceilDiv(batch.rows(), Math.max(1, batch.rows() / partRows));
      for (long first = 0; first < batch.rows(); first += size) {
        ranges.add(new Range(batch, (int) first, (int) Math.min(batch.rows(), first + size), read));
      }
    }
    file.fields().forEach(this::addDictionaryFields);
    file.fields()
        .forEach(field -> request.counters().addColumn(List.of(ArrowVectors.name(field)), false));
    request.counters().addPresent(BATCHES, file.batches().size());
  }

  private void addDictionaryFields(Field field) {
    if (field.getDictionary() != null) {
      dictionaryFields.put(
          field.getDictionary().getId(),
          new Field(
              field.getName(),
              new FieldType(true, field.getType(), null, field.getMetadata()),
              field.getChildren()));
    }
    field.getChildren().forEach(this::addDictionaryFields);
  }

  @Override
  public int splitCount() {
    return ranges.size();
  }

  @Override
  public long rowCount(int split) {
    return (long) ranges.get(split).end() - ranges.get(split).first();
  }

  @Override
  public Split open(int split, Runnable checkCancelled) {
    return new IpcSplit(ranges.get(split));
  }

  private final class IpcSplit implements Split {
    private final Range range;

    /** By the request's column, and then by field. */
    private final Map<List<Integer>, FieldVector> loaded = new HashMap<>();

    private @Nullable RandomAccessInput input;
    private @Nullable BufferAllocator allocator;
    private int first;
    private int size;

    IpcSplit(Range range) {
      this.range = range;
      first = range.first();
    }

    @Override
    public int next(int mostRows) {
      first += size;
      size = Math.min(mostRows, range.end() - first);
      return size;
    }

    @Override
    public Vector column(int column, int @Nullable [] picked, int count, Scratch scratch) {
      int[] rows = Gather.sequence(first, count, scratch);
      for (int index = 0; picked != null && index < count; index++) {
        rows[index] = first + picked[index];
      }
      ArrowVectors vectors = new ArrowVectors(context(range.batch()), scratch);
      try {
        if (request.columns().get(column)
            instanceof ScanColumn.Attribute(String name, PathSelection selection)) {
          int field = file.firstAttributes().indexOf(name);
          return field < 0
              ? Constant.NULL.repeat(count)
              : vectors.convert(field(column, field, selection), List.of(name), rows, count);
        }
        List<FieldVector> fields = new ArrayList<>();
        for (int field = 0; field < file.fields().size(); field++) {
          fields.add(field(column, field, PathSelection.ALL));
        }
        return vectors.struct(fields, List.of(), rows, count);
      } catch (BrokenValueException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        throw file.file().failure(e);
      }
    }

    private FieldVector field(int column, int field, PathSelection selection) throws IOException {
      FieldVector vector = loaded.get(List.of(column, field));
      if (vector == null) {
        request.counters().addColumn(List.of(ArrowVectors.name(file.fields().get(field))), true);
        request.counters().addRead(BATCHES, range.read().getAndSet(true) ? 0 : 1);
        vector = load(range.batch(), file.fields(), field, selection);
        loaded.put(List.of(column, field), vector);
      }
      return vector;
    }

    private FieldVector load(
        IpcFile.IpcBatch batch, List<Field> fields, int field, PathSelection selection)
        throws IOException {
      input = input == null ? new RandomAccessInput(file.file()) : input;
      // A damaged length must not claim all of the machine's memory.
      allocator =
          allocator == null
              ? new RootAllocator(Math.max(Runtime.getRuntime().maxMemory(), 2 * batch.length()))
              : allocator;
      return IpcColumnLoader.load(batch, fields, field, selection, input, allocator);
    }

    private ArrowVectors.Context context(IpcFile.IpcBatch batch) {
      return new ArrowVectors.Context() {
        @Override
        public Vector lookUp(
            Field field, List<String> path, int[] codes, int count, Scratch scratch) {
          Vector entries = entries(batch, field.getDictionary().getId(), path);
          for (int index = 0; index < count; index++) {
            Objects.checkIndex(codes[index], entries.size());
          }
          return entries.take(codes, count, scratch);
        }

        @Override
        public int digits(List<String> path, long[] counts, int count, ChronoUnit unit) {
          return unit.compareTo(ChronoUnit.MILLIS) >= 0
              ? 3
              : digits.of(path, () -> Temporals.digits(counts, count, unit));
        }
      };
    }

    private Vector entries(IpcFile.IpcBatch batch, long id, List<String> path) {
      List<IpcFile.IpcBatch> parts = requireNonNull(batch.dictionaries().get(id));
      DictionaryKey key = new DictionaryKey(path, id, parts.getLast().body());
      synchronized (dictionaries) {
        Vector known = dictionaries.get(key);
        if (known == null) {
          known = convert(parts, requireNonNull(dictionaryFields.get(id)), path);
          // A stream may replace its dictionary with every batch.
          dictionaries
              .keySet()
              .removeIf(other -> other.id() == id && other.lastBody() < key.lastBody());
          dictionaries.put(key, known);
        }
        return known;
      }
    }

    private Vector convert(List<IpcFile.IpcBatch> parts, Field field, List<String> path) {
      VectorBuilder entries = new VectorBuilder();
      for (IpcFile.IpcBatch part : parts) {
        try (FieldVector stored = load(part, List.of(field), 0, PathSelection.ALL)) {
          entries.append(
              new ArrowVectors(context(part), Scratch.HEAP)
                  .convert(
                      stored, path, Gather.sequence(0, part.rows(), Scratch.HEAP), part.rows()));
        } catch (IOException e) {
          throw file.file().failure(e);
        }
      }
      Vector values = entries.build();
      return values instanceof StringVector strings && strings.validity() == null
          ? file.shared().dictionaries(path).encode(strings)
          : values;
    }

    @Override
    public void close() {
      loaded.values().forEach(FieldVector::close);
      if (input != null) {
        input.close();
      }
      // After damage Arrow may have leaked a buffer, and its complaint would hide the cause.
      if (allocator != null && allocator.getAllocatedMemory() == 0) {
        allocator.close();
      }
    }
  }
}
