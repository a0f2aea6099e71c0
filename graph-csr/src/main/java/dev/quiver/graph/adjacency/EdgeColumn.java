package dev.quiver.graph.adjacency;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A column of an edge collection, by edge id in place of row id. */
final class EdgeColumn implements Column {
  private final DeltaOverlay.CollectionDelta part;
  private final Column stored;
  private final @Nullable String topLevelName;
  private final boolean root;

  /** Held once found, since its memory is read by address and the cache may drop it. */
  private volatile @Nullable EdgeNumbers laidOut;

  private final Map<String, Column> children = new ConcurrentHashMap<>();

  EdgeColumn(DeltaOverlay.CollectionDelta part) {
    this(part, part.collection().documents(), null, true);
  }

  private EdgeColumn(
      DeltaOverlay.CollectionDelta part,
      Column stored,
      @Nullable String topLevelName,
      boolean root) {
    this.part = part;
    this.stored = stored;
    this.topLevelName = topLevelName;
    this.root = root;
  }

  @Override
  public Value get(int row) {
    return stored.get(part.row(row));
  }

  @Override
  public Column attribute(String name) {
    return children.computeIfAbsent(
        name, _ -> new EdgeColumn(part, stored.attribute(name), root ? name : null, false));
  }

  @Override
  public Vector read(ReferenceVector rows, Scratch scratch) {
    EdgeNumberCache cache = part.table().numbers();
    EdgeNumbers numbers = numbers();
    Vector values = numbers == null ? null : numbers.read(rows.rows(), rows.size(), scratch);
    if (values == null) {
      values = toStored(rows, scratch).read(scratch);
      if (numbers == null
          && topLevelName != null
          && (values instanceof LongVector || values instanceof DoubleVector)) {
        cache.noteReads(List.of(topLevelName), rows.size(), part.table(), stored);
      }
    }
    return values;
  }

  private @Nullable EdgeNumbers numbers() {
    if (laidOut == null && topLevelName != null) {
      synchronized (this) {
        laidOut = laidOut == null ? part.table().numbers().find(List.of(topLevelName)) : laidOut;
      }
    }
    return laidOut;
  }

  @Override
  public @Nullable Packed packed(int firstRow, int count) {
    return numbers() instanceof EdgeNumbers numbers ? numbers.packed(firstRow, count) : null;
  }

  @Override
  public boolean isIdentity() {
    return stored.isIdentity();
  }

  @Override
  public BooleanVector has(String name, ReferenceVector rows, Scratch scratch) {
    return stored.has(name, toStored(rows, scratch), scratch);
  }

  @Override
  public @Nullable Shapes shapes(ReferenceVector objects, Scratch scratch) {
    return stored.shapes(toStored(objects, scratch), scratch);
  }

  private ReferenceVector toStored(ReferenceVector edges, Scratch scratch) {
    int[] ids = edges.rows();
    int[] rows = scratch.ints(edges.size());
    for (int index = 0; index < edges.size(); index++) {
      rows[index] = ids[index] < 0 ? -1 : part.row(ids[index]);
    }
    return new ReferenceVector(stored, rows, false, edges.size());
  }
}
