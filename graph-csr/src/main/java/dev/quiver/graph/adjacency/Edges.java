package dev.quiver.graph.adjacency;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.graph.GraphWorker;
import java.util.Arrays;
import java.util.List;

/**
 * Translates dense edge ids into documents and weights, for one snapshot. Safe for many threads.
 */
public final class Edges implements IdSpace {
  private final List<DeltaOverlay.CollectionDelta> parts;
  private final int[] firstEdges;
  private final Column[] columns;
  private final int count;

  Edges(DeltaOverlay overlay) {
    parts = overlay.parts();
    firstEdges = parts.stream().mapToInt(DeltaOverlay.CollectionDelta::firstEdge).toArray();
    columns = parts.stream().map(EdgeColumn::new).toArray(Column[]::new);
    count = overlay.edgeCount();
  }

  /** Removed edges keep their ids, and can still be read. */
  @Override
  public List<Range> ranges() {
    return List.of(new Range(0, count));
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public Vector documents(int[] ids, int size, Scratch scratch) {
    if (columns.length == 1) {
      return new ReferenceVector(columns[0], ids, false, size);
    }
    int[] rows = scratch.ints(size);
    int[] owners = scratch.ints(size);
    for (int index = 0; index < size; index++) {
      owners[index] = ids[index] < 0 ? 0 : BinarySearch.floor(firstEdges, ids[index]);
      rows[index] = ids[index] < 0 ? -1 : ids[index] - firstEdges[owners[index]];
    }
    return ReferenceUnion.of(rows, owners, size, owner -> columns[owner], scratch);
  }

  /** The weights that an attribute gives, or {@code fallback} where it is absent or no number. */
  public EdgeWeights weights(List<String> path, double fallback, GraphWorker work) {
    EdgeNumbers[] built = new EdgeNumbers[path.isEmpty() ? 0 : parts.size()];
    double[][] added = new double[built.length][];
    for (int index = 0; index < built.length; index++) {
      DeltaOverlay.CollectionDelta part = parts.get(index);
      Column column = attributeAt(part.collection().documents(), path);
      built[index] = part.table().numbers().layOut(path, part.table(), column, work);
      added[index] =
          Arrays.stream(part.addedRows())
              .mapToDouble(
                  row ->
                      column.get(row) instanceof NumberValue number
                          ? number.asDouble()
                          : Double.NaN)
              .toArray();
    }
    return new EdgeWeights(firstEdges, built, added, fallback);
  }

  private static Column attributeAt(Column documents, List<String> path) {
    Column column = documents;
    for (String name : path) {
      column = column.attribute(name);
    }
    return column;
  }
}
