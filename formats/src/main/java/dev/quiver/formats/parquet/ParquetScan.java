package dev.quiver.formats.parquet;

import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.Split;
import dev.quiver.core.table.TableScan;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.parquet.format.RowGroup;

/** One pass over a Parquet file. A split is a row group, or a part of one where those are few. */
final class ParquetScan implements TableScan {
  static final String PAGES = "pages";
  static final String ROW_GROUPS = "row groups";

  /** Each part of a row group decodes the dictionaries, and any page that it shares, once more. */
  private static final int LEAST_PART_ROWS = 1 << 17;

  /** So many splits for each thread even out their sizes. */
  private static final int SPLITS_PER_THREAD = 2;

  /** Rows of a row group. {@code read} is shared by all its parts. */
  record Range(RowGroup group, long first, long end, AtomicBoolean read) {}

  private final ParquetFile file;
  private final ScanRequest request;
  private final List<Range> ranges = new ArrayList<>();

  ParquetScan(ParquetFile file, ScanRequest request) {
    this.file = file;
    this.request = request;
    long partRows =
        Math.max(
            LEAST_PART_ROWS, file.estimatedRows() / ((long) SPLITS_PER_THREAD * request.threads()));
    for (RowGroup group : file.rowGroups()) {
      AtomicBoolean read = new AtomicBoolean();
      long parts = request.threads() == 1 ? 1 : Math.max(1, group.num_rows / partRows);
      for (long part = 0; part < parts && group.num_rows > 0; part++) {
        long size = Math.ceilDiv(group.num_rows, parts);
        ranges.add(
            new Range(group, part * size, Math.min(group.num_rows, (part + 1) * size), read));
      }
    }
    file.leaves().forEach(leaf -> request.counters().addColumn(leaf.path(), false));
    request.counters().addPresent(ROW_GROUPS, file.rowGroups().size());
  }

  @Override
  public int splitCount() {
    return ranges.size();
  }

  @Override
  public long rowCount(int split) {
    return ranges.get(split).end() - ranges.get(split).first();
  }

  @Override
  public Split open(int split, Runnable checkCancelled) {
    return new ParquetSplit(file, ranges.get(split), request);
  }
}
