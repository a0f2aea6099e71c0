package dev.quiver.store.index;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.CollectionSnapshot;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * Searches a multi-dimensional index. The arguments are a value for each prefix field, and then a
 * lower and an upper bound for each dimension. The prefix's hash is the tree's first dimension.
 */
public final class BoxSearch implements IndexSearch {
  /** An upper bound that excludes nothing, as null is such a lower one. */
  public static final Value UNBOUNDED = ObjectValue.EMPTY;

  /** A float holds this many bits of a hash exactly. */
  private static final int HASH_BITS = 24;

  private final List<IndexedField> prefix;
  private final List<IndexedField> fields;
  private final IndexSegments segments;

  public BoxSearch(IndexDefinition index) {
    prefix = index.fields("prefixFields");
    fields = index.fields();
    segments =
        new IndexSegments(
            "boxes 1 " + IndexOptions.only(index.options(), "fields", "prefixFields"),
            (documents, firstRow, size, _, budget) -> build(documents, firstRow, size, budget));
  }

  IndexSegments segments() {
    return segments;
  }

  /** Places any value on a line without reversing the order of two. */
  private static double coordinate(Value value) {
    return value instanceof NumberValue number
        ? number.asDouble()
        : value.type().compareTo(ValueType.NUMBER) < 0
            ? Double.NEGATIVE_INFINITY
            : Double.POSITIVE_INFINITY;
  }

  private MemorySegment build(Column documents, int firstRow, int size, BuildBudget budget) {
    long[] hashes = KeyHashes.of(prefix, documents, firstRow, size, budget).hashes();
    List<Vector> columns =
        fields.stream().map(field -> budget.read(field, documents, firstRow, size)).toList();
    double[] point = new double[1 + fields.size()];
    BoxTree.Builder tree = new BoxTree.Builder(point.length, true, size, budget);
    for (int row = 0; row < size; row++) {
      point[0] = (double) (hashes[row] >>> (Long.SIZE - HASH_BITS));
      for (int dimension = 1; dimension < point.length; dimension++) {
        point[dimension] = coordinate(columns.get(dimension - 1).get(row));
      }
      tree.add(row, point, point);
    }
    return tree.build();
  }

  @Override
  public Finder open(CollectionSnapshot collection, Runnable checkCancelled) {
    List<BoxTree> trees =
        segments.of(collection, checkCancelled).stream().map(BoxTree::new).toList();
    return (arguments, found) -> {
      float[] box = new float[2 + 2 * fields.size()];
      Arrays.fill(
          box,
          0,
          2,
          (float)
              (SortedKeyIndex.hash(arguments.subList(0, prefix.size()))
                  >>> (Long.SIZE - HASH_BITS)));
      for (int side = 2; side < box.length; side++) {
        box[side] = (float) coordinate(arguments.get(prefix.size() + side - 2));
      }
      for (BoxTree tree : trees) {
        tree.search(node -> overlaps(tree, node, box), found::add);
      }
    };
  }

  private static boolean overlaps(BoxTree tree, int node, float[] box) {
    for (int dimension = 0; 2 * dimension < box.length; dimension++) {
      if (tree.greatest(node, dimension) < box[2 * dimension]
          || tree.least(node, dimension) > box[2 * dimension + 1]) {
        return false;
      }
    }
    return true;
  }
}
