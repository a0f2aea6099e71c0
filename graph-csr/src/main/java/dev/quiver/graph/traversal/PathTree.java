package dev.quiver.graph.traversal;

import java.util.Arrays;

/**
 * Paths as nodes with parent pointers, in parallel arrays. A node stands for the path from its
 * root. Adding nodes may replace the arrays.
 */
public final class PathTree {
  static final byte PRUNED = 1;
  static final byte INDEXED = 2;

  private static final int NODE_BYTES = 5 * Integer.BYTES + 1 + Double.BYTES;

  private final Workspace workspace;
  int[] vertices = new int[0];
  int[] edges = new int[0];
  int[] parents = new int[0];
  int[] depths = new int[0];
  int[] origins = new int[0];
  byte[] flags = new byte[0];
  double[] weights = new double[0];
  int size;
  private int room;

  PathTree(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Forgets the nodes, and that their memory was paid for. */
  void reset() {
    size = 0;
    room = 0;
  }

  public void clear() {
    size = 0;
  }

  public int[] vertices() {
    return vertices;
  }

  /** The edge into each node; -1 for a root. */
  public int[] edges() {
    return edges;
  }

  /** -1 for a root. */
  public int[] parents() {
    return parents;
  }

  public int[] depths() {
    return depths;
  }

  /** The position of each node's start vertex among those that the search was given. */
  public int[] origins() {
    return origins;
  }

  /** The sum of weights up to each node; only weighted searches write it. */
  public double[] weights() {
    return weights;
  }

  /** Keeps the traversal from going on from the node. */
  public void prune(int node) {
    flags[node] |= PRUNED;
  }

  boolean isPruned(int node) {
    return (flags[node] & PRUNED) != 0;
  }

  public int addRoot(int vertex, int origin) {
    return add(vertex, -1, -1, 0, origin, 0);
  }

  public int addChild(int parent, int vertex, int edge, double weight) {
    return add(vertex, edge, parent, depths[parent] + 1, origins[parent], weight);
  }

  private int add(int vertex, int edge, int parent, int depth, int origin, double weight) {
    makeRoom(1);
    vertices[size] = vertex;
    edges[size] = edge;
    parents[size] = parent;
    depths[size] = depth;
    origins[size] = origin;
    flags[size] = 0;
    weights[size] = weight;
    return size++;
  }

  /** Adds nodes that stand for paths of which only the ends are known. */
  public void addEnds(int[] ends, int first, int count, int depth, int origin) {
    makeRoom(count);
    System.arraycopy(ends, first, vertices, size, count);
    Arrays.fill(depths, size, size + count, depth);
    Arrays.fill(origins, size, size + count, origin);
    size += count;
  }

  /** Moves a node that has no children over one of the same depth. */
  void move(int from, int to) {
    vertices[to] = vertices[from];
    edges[to] = edges[from];
    parents[to] = parents[from];
    origins[to] = origins[from];
  }

  void makeRoom(int more) {
    if (more > room - size) {
      grow(more);
    }
  }

  private void grow(int more) {
    room = workspace.grow(room, (long) size + more, NODE_BYTES);
    if (room > vertices.length) {
      vertices = Arrays.copyOf(vertices, room);
      edges = Arrays.copyOf(edges, room);
      parents = Arrays.copyOf(parents, room);
      depths = Arrays.copyOf(depths, room);
      origins = Arrays.copyOf(origins, room);
      flags = Arrays.copyOf(flags, room);
      weights = Arrays.copyOf(weights, room);
    }
  }
}
