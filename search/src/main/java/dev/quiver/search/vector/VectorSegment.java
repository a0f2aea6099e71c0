package dev.quiver.search.vector;

import dev.quiver.store.index.IndexSegment;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.hnsw.HnswGraph;

/**
 * One thread's view of a segment's vectors and of the HNSW graph over them, which a small segment
 * lacks. The data is a header, each node's row, the vectors, and where each node's links start.
 * Those are, for each level from the lowest, a count and so many nodes.
 */
final class VectorSegment extends HnswGraph {
  /** The number of nodes, their dimension, the number of levels, and the entry node. */
  static final int HEADER = 4;

  static final int MAX_LINKS = 16;

  private final IndexSegment segment;
  private final MemorySegment data;
  private final int size;
  private final float[] buffer;
  private long nextLink;
  private long endOfLinks;
  private int links;

  VectorSegment(IndexSegment segment) {
    this.segment = segment;
    data = segment.data();
    size = at(0);
    buffer = new float[at(1)];
  }

  private int at(long index) {
    return data.getAtIndex(ValueLayout.JAVA_INT, index);
  }

  int row(int node) {
    return segment.firstRow() + at(HEADER + node);
  }

  /** The node's vector, until the next call. */
  float[] vector(int node) {
    MemorySegment.copy(
        data,
        ValueLayout.JAVA_FLOAT,
        Float.BYTES * (HEADER + size + (long) node * buffer.length),
        buffer,
        0,
        buffer.length);
    return buffer;
  }

  @Override
  public void seek(int level, int node) {
    long position = at(HEADER + size * (1L + buffer.length) + node);
    for (int below = 0; below < level; below++) {
      position += 1 + at(position);
    }
    links = at(position);
    nextLink = position + 1;
    endOfLinks = nextLink + links;
  }

  @Override
  public int nextNeighbor() {
    return nextLink < endOfLinks ? at(nextLink++) : DocIdSetIterator.NO_MORE_DOCS;
  }

  @Override
  public int neighborCount() {
    return links;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int numLevels() {
    return at(2);
  }

  @Override
  public int entryNode() {
    return at(3);
  }

  @Override
  public int maxConn() {
    return MAX_LINKS;
  }

  @Override
  public NodesIterator getNodesOnLevel(int level) {
    throw new UnsupportedOperationException("a search does not list the nodes");
  }
}
