package dev.quiver.formats.load;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.InputFile;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One pass over a {@link FileTable}: the splits of each file that can matter, in turn. */
final class FileTableScan implements TableScan {
  private static final String FILES = "files";

  /**
   * One file's scan.
   *
   * @param columns for each of the request's columns, its place among those read from the file; or
   *     -1
   */
  private record FileScan(
      InputFile file, ObjectValue constants, TableScan scan, int[] columns, AtomicBoolean read) {}

  private record Entry(FileScan part, int split) {}

  private final ScanRequest request;
  private final List<FileScan> parts = new ArrayList<>();
  private final List<Entry> splits = new ArrayList<>();
  private final @Nullable RowNumbering numbering;

  /**
   * Starts the files' scans.
   *
   * @param constants the attributes that all rows of a file have
   */
  FileTableScan(
      List<InputFile> files,
      Function<InputFile, ObjectValue> constants,
      BiFunction<InputFile, ScanRequest, TableScan> starter,
      ScanRequest request) {
    this.request = request;
    boolean numbered = request.columns().contains(ScanColumn.Special.ROW_NUMBER);
    request.counters().addPresent(FILES, files.size());
    for (InputFile file : files) {
      ObjectValue shared = constants.apply(file);
      // The rows of a file count toward the numbers of later ones, whether or not they can match.
      if (numbered || request.mayMatch().test(zoneMaps(shared, ZoneMaps.NONE, () -> null))) {
        FileScan part = start(file, shared, starter);
        parts.add(part);
        IntStream.range(0, part.scan().splitCount())
            .forEach(split -> splits.add(new Entry(part, split)));
      }
    }
    numbering = numbered ? new RowNumbering(this) : null;
  }

  private FileScan start(
      InputFile file,
      ObjectValue constants,
      BiFunction<InputFile, ScanRequest, TableScan> starter) {
    List<ScanColumn> own = new ArrayList<>();
    int[] columns = new int[request.columns().size()];
    for (int index = 0; index < columns.length; index++) {
      ScanColumn column = request.columns().get(index);
      boolean stored =
          column instanceof ScanColumn.Attribute attribute
              ? !constants.has(attribute.name())
              : column == ScanColumn.Special.WHOLE_ROW;
      columns[index] = stored ? own.size() : -1;
      if (stored) {
        own.add(column);
      }
    }
    return new FileScan(
        file,
        constants,
        starter.apply(file, request.withColumns(own)),
        columns,
        new AtomicBoolean());
  }

  private static ZoneMaps zoneMaps(
      ObjectValue constants, ZoneMaps stored, Supplier<Column.@Nullable Bounds> rowNumbers) {

    return new ZoneMaps() {
      @Override
      public Column.@Nullable Bounds bounds(List<String> path) {
        if (path.equals(ROW_NUMBERS)) {
          return rowNumbers.get();
        }
        if (!constants.has(path.getFirst())) {
          return stored.bounds(path);
        }
        Value value = path.size() == 1 ? constants.attribute(path.getFirst()) : Value.NULL;
        return new Column.Bounds(value, value);
      }

      @Override
      public boolean mayHold(List<String> path, Value value) {
        return constants.has(path.getFirst()) || stored.mayHold(path, value);
      }
    };
  }

  @Override
  public int splitCount() {
    return splits.size();
  }

  @Override
  public long rowCount(int split) {
    return splits.get(split).part().scan().rowCount(splits.get(split).split());
  }

  @Override
  public Split open(int split, Runnable checkCancelled) {
    return new FileSplit(split, checkCancelled);
  }

  @Override
  public boolean confirm() {
    boolean right = true;
    for (FileScan part : parts) {
      right &= part.scan().confirm();
    }
    return right;
  }

  @Override
  public void close() {
    for (FileScan part : parts) {
      part.scan().close();
    }
  }

  private final class FileSplit implements Split {
    private final int number;
    private final Runnable checkCancelled;
    private final FileScan part;
    private final Split split;
    private long rowsBefore;
    private int size;

    FileSplit(int number, Runnable checkCancelled) {
      this.number = number;
      this.checkCancelled = checkCancelled;
      part = splits.get(number).part();
      split = part.scan().open(splits.get(number).split(), checkCancelled);
    }

    @Override
    public ZoneMaps zoneMaps() {
      if (numbering != null && rowCount(number) < 0) {
        return ZoneMaps.NONE;
      }
      return zoneMaps(0, rowCount(number), split.zoneMaps());
    }

    @Override
    public ZoneMaps batchZoneMaps() {
      return zoneMaps(rowsBefore, size, split.batchZoneMaps());
    }

    /** The zone maps of so many rows from a place in the split on. */
    private ZoneMaps zoneMaps(long from, long count, ZoneMaps stored) {
      return FileTableScan.zoneMaps(
          part.constants(),
          stored,
          () -> {
            long first = requireNonNull(numbering).firstRow(number, checkCancelled) + from;
            return new Column.Bounds(Value.of(first), Value.of(first + count - 1));
          });
    }

    @Override
    public int next(int mostRows) {
      request.counters().addRead(FILES, part.read().getAndSet(true) ? 0 : 1);
      rowsBefore += size;
      size = split.next(mostRows);
      if (numbering != null && rowsBefore == 0 && rowCount(number) >= 0) {
        numbering.publish(number, rowCount(number));
      }
      return size;
    }

    @Override
    public Vector column(int column, int @Nullable [] rows, int count, Scratch scratch) {
      ObjectValue constants = part.constants();
      try {
        return switch (request.columns().get(column)) {
          case ScanColumn.Attribute attribute ->
              part.columns()[column] < 0
                  ? new Constant(constants.attribute(attribute.name())).repeat(count)
                  : split.column(part.columns()[column], rows, count, scratch);
          case ScanColumn.Special.WHOLE_ROW ->
              ConstantAttributes.add(
                  split.column(part.columns()[column], rows, count, scratch), constants);
          case ScanColumn.Special.ROW_NUMBER -> {
            long first = requireNonNull(numbering).firstRow(number, checkCancelled) + rowsBefore;
            long[] numbers = scratch.longs(count);
            for (int index = 0; index < count; index++) {
              numbers[index] = first + (rows == null ? index : rows[index]);
            }
            yield new LongVector(numbers, null, count);
          }
        };
      } catch (BrokenValueException e) {
        throw new AqlException(
            e.problem().code(),
            brokenPlace(part.columns()[column], rows, count) + ": " + e.problem().getMessage(),
            null,
            e);
      }
    }

    /** Reads some rows of the batch again, one by one, and names the first that is broken. */
    private String brokenPlace(int column, int @Nullable [] rows, int count) {
      int own = splits.get(number).split();
      long first = IntStream.range(0, own).mapToLong(part.scan()::rowCount).sum();
      try (Split again = part.scan().open(own, checkCancelled)) {
        long passed = 0;
        for (int index = 0; index < count; index++) {
          long row = rowsBefore + (rows == null ? index : rows[index]);
          while (passed < row) {
            passed += again.next(Math.clamp(row - passed, 1, Integer.MAX_VALUE));
          }
          passed += again.next(1);
          try {
            var _ = again.column(column, null, 1, Scratch.HEAP);
          } catch (BrokenValueException _) {
            return part.file().rowPlace(first + row);
          }
        }
      }
      return part.file().name();
    }

    @Override
    public void close() {
      if (numbering != null) {
        // A split that stops early ends the scan, so a count that is too low is never used.
        numbering.publish(number, rowsBefore + size);
      }
      split.close();
    }
  }
}
