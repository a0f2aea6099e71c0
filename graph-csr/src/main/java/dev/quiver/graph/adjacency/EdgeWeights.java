package dev.quiver.graph.adjacency;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;

/** The weight of each edge. */
public final class EdgeWeights {
  private final int[] firstEdges;
  private final EdgeNumbers[] built;
  private final double[][] added;
  private final double fallback;

  EdgeWeights(int[] firstEdges, EdgeNumbers[] built, double[][] added, double fallback) {
    this.firstEdges = firstEdges;
    this.built = built;
    this.added = added;
    this.fallback = fallback;
  }

  /** Fails with error 1948 if the weight is negative. */
  public double of(int edge) {
    double weight = fetch(edge);
    if (weight >= 0) {
      return weight;
    }
    if (Double.isNaN(weight) && fallback >= 0) {
      return fallback;
    }
    throw negative(Double.isNaN(weight) ? fallback : weight);
  }

  /** What is stored for the edge, unchecked: NaN for anything but a number. */
  public double fetch(int edge) {
    double weight = fallback;
    if (built.length > 0) {
      int part = built.length == 1 ? 0 : BinarySearch.floor(firstEdges, edge);
      int position = edge - firstEdges[part];
      EdgeNumbers numbers = built[part];
      weight =
          position < numbers.count()
              ? numbers.get(position)
              : added[part][position - numbers.count()];
    }
    return weight;
  }

  public static AqlException negative(double weight) {
    return new AqlException(
        ErrorCode.GRAPH_NEGATIVE_EDGE_WEIGHT, "negative edge weight found: " + Value.of(weight));
  }
}
