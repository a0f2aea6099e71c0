package dev.quiver.graph.adjacency;

import java.util.Arrays;

/**
 * The ids of one vertex collection: first one for each row of the baseline, then one for each key
 * that edges name but no document had.
 *
 * @param danglingKeys in ascending order
 */
record VertexBlock(
    String collection, AdjacencyBaseline baseline, int firstId, String[] danglingKeys) {
  static String collectionOf(String documentId) {
    return documentId.substring(0, Math.max(0, documentId.indexOf('/')));
  }

  static String keyOf(String documentId) {
    return documentId.substring(documentId.indexOf('/') + 1);
  }

  static long footprint(String key) {
    return 48L + key.length();
  }

  int endId() {
    return firstId + baseline.rowLimit() + danglingKeys.length;
  }

  int danglingId(String key) {
    int index = Arrays.binarySearch(danglingKeys, key);
    return index < 0 ? Vertices.NONE : firstId + baseline.rowLimit() + index;
  }
}
