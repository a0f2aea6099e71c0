package dev.quiver.engine.attach;

import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers a scan that was planned for files from their imported copy; see {@link LateKeys}. */
record CopyScan(CollectionSnapshot copy, List<ScanColumn> columns) implements TableScan {
  @Override
  public int splitCount() {
    return copy.rowGroups().size();
  }

  @Override
  public long rowCount(int split) {
    return copy.rowGroups().get(split).liveCount();
  }

  @Override
  public Split open(int split, Runnable checkCancelled) {
    RowGroup group = copy.rowGroups().get(split);
    int[] live = new int[group.size()];
    int liveCount = group.liveRows(group.firstRow(), group.size(), live);
    return new Split() {
      private int first;
      private int size;

      @Override
      public int next(int mostRows) {
        first += size;
        size = Math.min(mostRows, liveCount - first);
        return size;
      }

      @Override
      public Vector column(int column, int @Nullable [] rows, int count, Scratch scratch) {
        return Vectors.of(
            IntStream.range(0, count)
                .map(index -> live[first + (rows == null ? index : rows[index])])
                .mapToObj(row -> value(columns.get(column), row))
                .toList());
      }

      @Override
      public void close() {}
    };
  }

  private Value value(ScanColumn column, int row) {
    return switch (column) {
      case ScanColumn.Attribute attribute -> copy.documents().attribute(attribute.name()).get(row);
      case ScanColumn.Special.WHOLE_ROW -> copy.documents().get(row);
      case ScanColumn.Special.ROW_NUMBER -> Value.of(row);
    };
  }
}
