package dev.quiver.spark.source;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.compile.PlanCompiler;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.spark.task.TaskContexts;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Reads one row group as Spark's columnar batches. */
final class GroupReader implements PartitionReader<ColumnarBatch> {
  /**
   * A row group as the driver saw it. Its rows never change, though others may be deleted since.
   */
  record Partition(long collection, long identity, int size, @Nullable RoaringBitmap deleted)
      implements InputPartition {}

  record Factory(Location location, StructType schema, List<String> columns, List<Filter> filters)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
      try (Store store = location.open()) {
        return new GroupReader(this, (Partition) partition, store.snapshot());
      }
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("a collection is read in columnar batches");
    }
  }

  private final Snapshot snapshot;
  private final StructField[] fields;
  private final OnHeapColumnVector[] vectors;
  private final ColumnarBatch batch;
  private final Iterator<Vector> documents;

  private GroupReader(Factory factory, Partition partition, Snapshot snapshot) {
    this.snapshot = snapshot;
    fields = factory.columns().stream().map(factory.schema()::apply).toArray(StructField[]::new);
    vectors = OnHeapColumnVector.allocateColumns(TaskContexts.BATCH_SIZE, fields);
    batch = new ColumnarBatch(vectors);
    try {
      documents = select(factory, partition, snapshot).iterator();
    } catch (RuntimeException e) {
      snapshot.close();
      throw e;
    }
  }

  /** References to the documents that pass the filters. */
  private static List<Vector> select(Factory factory, Partition partition, Snapshot snapshot) {
    CollectionSnapshot collection = snapshot.collection(factory.location().collection());
    RowGroup now =
        collection.rowGroups().stream()
            .filter(
                group ->
                    collection.id() == partition.collection()
                        && group.identity() == partition.identity()
                        && group.size() >= partition.size())
            .findFirst()
            .orElseThrow(
                () ->
                    new AqlException(
                        ErrorCode.CONFLICT,
                        "collection "
                            + collection.name()
                            + " was compacted or replaced while Spark read it; run the job again"));
    int[] rows = new int[partition.size()];
    int live =
        new RowGroup(
                now.identity(), now.firstRow(), partition.size(), now.sealed(), partition.deleted())
            .liveRows(now.firstRow(), partition.size(), rows);
    PhysicalPlan plan = new PhysicalPlan.Feed(0, List.of(Pushdown.DOCUMENT));
    for (Filter filter : factory.filters()) {
      plan =
          new PhysicalPlan.Filter(
              plan, requireNonNull(Pushdown.translate(filter, factory.schema())));
    }
    List<Vector> selected = new ArrayList<>();
    try (QueryContext query = TaskContexts.create(snapshot, Map.of())) {
      query.feed(
          0,
          MorselSource.of(
              List.of(Batch.of(new ReferenceVector(collection.documents(), rows, false, live))),
              Math.max(1, live)));
      PlanCompiler.run(
          plan,
          Pushdown.DOCUMENT,
          query,
          (passed, _) -> selected.add(Vectors.copy(passed.column(0))));
    }
    return selected;
  }

  @Override
  public boolean next() {
    if (!documents.hasNext()) {
      return false;
    }
    ReferenceVector references = (ReferenceVector) documents.next();
    for (int column = 0; column < fields.length; column++) {
      vectors[column].reset();
      ColumnKind.of(fields[column])
          .copy(
              Vectors.flatten(references.attribute(fields[column].name()), Scratch.HEAP),
              vectors[column],
              fields[column].name());
    }
    batch.setNumRows(references.size());
    return true;
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {
    batch.close();
    snapshot.close();
  }
}
