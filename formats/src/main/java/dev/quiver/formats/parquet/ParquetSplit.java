package dev.quiver.formats.parquet;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.ZoneMaps;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.BrokenValueException;
import dev.quiver.formats.input.RandomAccessInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SequencedMap;
import java.util.function.Function;
import org.apache.parquet.format.ColumnChunk;
import org.jspecify.annotations.Nullable;

/** Reads rows of one row group. The file is opened only once a page is needed. */
final class ParquetSplit implements Split {
  private final ParquetFile file;
  private final ParquetScan.Range range;
  private final ScanRequest request;

  /** By the request's column, and then by leaf: an attribute and the whole row may share one. */
  private final Map<List<Integer>, ColumnReader> readers = new HashMap<>();

  private final Map<Integer, NavigableMap<Long, ParquetStatistics>> pageStatistics =
      new HashMap<>();
  private @Nullable RandomAccessInput input;
  private long firstRow;
  private int size;

  ParquetSplit(ParquetFile file, ParquetScan.Range range, ScanRequest request) {
    this.file = file;
    this.range = range;
    this.request = request;

    firstRow = range.first();
  }

  @Override
  public int next(int mostRows) {
    firstRow += size;
    size = (int) Math.min(mostRows, range.end() - firstRow);
    return size;
  }

  @Override
  public Vector column(int column, int @Nullable [] rows, int count, Scratch scratch) {
    RecordAssembler assembler =
        new RecordAssembler(leaf -> reader(column, leaf), firstRow, size, scratch);
    SequencedMap<String, ParquetField> fields = file.schema().fields();
    try {
      if (request.columns().get(column) instanceof ScanColumn.Attribute attribute) {
        ParquetField field = fields.get(attribute.name());
        return field == null
            ? Constant.NULL.repeat(count)
            : assembler.read(field, attribute.selection(), rows, count);
      }
      List<Vector> values = new ArrayList<>();
      for (ParquetField field : fields.values()) {
        values.add(assembler.read(field, PathSelection.ALL, rows, count));
      }
      return new StructVector(
          new Shape(List.copyOf(fields.keySet())), values.toArray(Vector[]::new), null, count);
    } catch (BrokenValueException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw file.file().failure(e);
    }
  }

  private ColumnReader reader(int column, ParquetField.Leaf leaf) throws IOException {
    ColumnReader reader = readers.get(List.of(column, leaf.column()));
    if (reader == null) {
      request.counters().addColumn(leaf.path(), true);
      request.counters().addRead(ParquetScan.ROW_GROUPS, range.read().getAndSet(true) ? 0 : 1);
      reader = new ColumnReader(leaf, chunk(leaf).meta_data, input(), context(leaf), request);
      readers.put(List.of(column, leaf.column()), reader);
    }
    return reader;
  }

  private ColumnContext context(ParquetField.Leaf leaf) {
    return ColumnContext.of(leaf, file.shared(), request);
  }

  private ColumnChunk chunk(ParquetField.Leaf leaf) {
    return range.group().columns.get(leaf.column());
  }

  private RandomAccessInput input() throws IOException {
    if (input == null) {
      input = new RandomAccessInput(file.file());
    }
    return input;
  }

  @Override
  public ZoneMaps zoneMaps() {
    return new StatedZoneMaps(
        leaf ->
            List.of(
                ParquetStatistics.of(
                    leaf,
                    chunk(leaf).meta_data.statistics,
                    range.group().num_rows,
                    file.isOrdered(leaf))));
  }

  @Override
  public ZoneMaps batchZoneMaps() {
    return new StatedZoneMaps(this::pagesOfBatch);
  }

  private Collection<ParquetStatistics> pagesOfBatch(ParquetField.Leaf leaf) {
    NavigableMap<Long, ParquetStatistics> pages =
        pageStatistics.computeIfAbsent(
            leaf.column(),
            _ -> {
              try {
                return ParquetStatistics.ofPages(
                    leaf, chunk(leaf), file.isOrdered(leaf), input(), request.buffers());
              } catch (IOException | RuntimeException e) {
                throw file.file().failure(e);
              }
            });
    Long first = pages.size() < 2 ? null : pages.floorKey(firstRow);
    return first == null ? List.of() : pages.subMap(first, firstRow + size).values();
  }

  @Override
  public void close() {
    readers.values().forEach(ColumnReader::close);
    if (input != null) {
      input.close();
    }
  }

  /** Zone maps from the statistics of the row group or the pages that hold some rows. */
  private final class StatedZoneMaps implements ZoneMaps {
    private final Function<ParquetField.Leaf, Collection<ParquetStatistics>> statistics;

    StatedZoneMaps(Function<ParquetField.Leaf, Collection<ParquetStatistics>> statistics) {
      this.statistics = statistics;
    }

    /** The column at a path through structs, if there is one. */
    private ParquetField.@Nullable Leaf leaf(List<String> path) {
      ParquetField field = file.schema();
      for (String name : path) {
        field = field instanceof ParquetField.Struct struct ? struct.fields().get(name) : null;
      }
      return field instanceof ParquetField.Leaf leaf ? leaf : null;
    }

    @Override
    public Column.@Nullable Bounds bounds(List<String> path) {
      if (!file.schema().fields().containsKey(path.getFirst())) {
        return new Column.Bounds(Value.NULL, Value.NULL);
      }
      ParquetField.Leaf leaf = leaf(path);
      Column.Bounds all = null;
      for (ParquetStatistics part :
          leaf == null ? List.<ParquetStatistics>of() : statistics.apply(leaf)) {
        Column.Bounds bounds = part.bounds(context(part.leaf()));
        if (bounds == null) {
          return null;
        }
        all = all == null ? bounds : all.union(bounds);
      }
      return all;
    }

    @Override
    public boolean mayHold(List<String> path, Value value) {
      ParquetField.Leaf leaf = leaf(path);
      Collection<ParquetStatistics> parts = leaf == null ? List.of() : statistics.apply(leaf);
      return parts.isEmpty()
          || parts.stream().anyMatch(part -> part.mayHold(value, context(part.leaf())));
    }
  }
}
