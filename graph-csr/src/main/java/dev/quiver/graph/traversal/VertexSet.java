package dev.quiver.graph.traversal;

import dev.quiver.core.vector.Bits;
import dev.quiver.graph.adjacency.Csr;
import java.util.Arrays;

/**
 * A bitmap of vertices with a list of them in order of arrival, so that clearing it costs what was
 * used.
 */
public final class VertexSet {
  private final Workspace workspace;
  long[] bits = new long[0];
  int[] members = new int[0];
  int size;
  private int room;

  VertexSet(Workspace workspace) {
    this.workspace = workspace;
  }

  void reset(int vertexCount) {
    clear();
    room = 0;
    if (bits.length < Bits.words(vertexCount)) {
      bits = new long[Bits.words(vertexCount)];
    }
  }

  public int size() {
    return size;
  }

  public int get(int index) {
    return members[index];
  }

  public boolean contains(int vertex) {
    return Bits.get(bits, vertex);
  }

  /** Gives whether the vertex is new. */
  public boolean add(int vertex) {
    if (contains(vertex)) {
      return false;
    }
    makeRoom(1);
    Bits.set(bits, vertex);
    members[size++] = vertex;
    return true;
  }

  public void removeLast() {
    Bits.clear(bits, members[--size]);
  }

  /**
   * Adds the neighbours in a run. Whether one is new cannot be predicted, so there is no branch.
   */
  void addNeighbours(Csr csr, long run) {
    makeRoom(Csr.end(run) - Csr.start(run));
    long[] words = bits;
    int[] list = members;
    int count = size;
    int first = count;
    int end = first + Csr.end(run) - Csr.start(run);
    if (end - first < FrontierExpander.BULK_RUN) {
      for (int index = first; index < end; index++) {
        list[index] = csr.neighbour(Csr.start(run) + index - first);
      }
    } else {
      csr.copyNeighbours(Csr.start(run), end - first, list, first);
    }
    for (int index = first; index < end; index++) {
      int vertex = list[index];
      long word = words[vertex >>> 6];
      list[count] = vertex;
      count += (int) (~word >>> vertex) & 1;
      words[vertex >>> 6] = word | 1L << vertex;
    }
    size = count;
  }

  public void clear() {
    if (size > bits.length / 8) {
      Arrays.fill(bits, 0);
    } else {
      for (int index = 0; index < size; index++) {
        bits[members[index] >>> 6] = 0;
      }
    }
    size = 0;
  }

  void makeRoom(int more) {
    if (more > room - size) {
      room = workspace.grow(room, (long) size + more, Integer.BYTES);
      members = room > members.length ? Arrays.copyOf(members, room) : members;
    }
  }
}
