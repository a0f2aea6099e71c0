package dev.quiver.graph.adjacency;

/**
 * The lists that a search follows: a CSR for each edge collection and direction.
 *
 * @param backward each forward CSR's transpose
 * @param twoWay whether some edges can be followed in both directions
 * @param vertexCount the ids from here on have no edges
 */
public record AdjacencySet(Csr[] forward, Csr[] backward, boolean twoWay, int vertexCount) {

  /** About how many entries the forward CSRs have. */
  public long size() {
    long size = 0;
    for (Csr csr : forward) {
      size += csr.size();
    }
    return size;
  }
}
