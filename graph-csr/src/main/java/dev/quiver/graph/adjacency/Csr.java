package dev.quiver.graph.adjacency;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.quiver.store.block.RawMemory;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Adjacency lists in one direction, as compressed sparse rows. A vertex's run of entries is sorted
 * by neighbour, then by edge. Positions past the built entries lie in a patch on the heap, which
 * holds the whole run of each vertex that later writes have touched.
 */
public final class Csr {
  /** Kept for its memory, which is read by address while a search holds its graph. */
  @SuppressWarnings("UnusedVariable")
  private final MemorySegment offsets;

  private final MemorySegment neighbours;
  private final @Nullable MemorySegment edges;
  private final long offsetsAddress;
  private final long neighboursAddress;
  private final long edgesAddress;
  private final int vertexCount;
  private final int builtCount;
  private final int firstEdge;
  private final AdjacencyPatch patch;
  private final boolean patched;

  /** Without {@code edges}, an entry's position is its edge. Both count from {@code firstEdge}. */
  Csr(
      MemorySegment offsets,
      MemorySegment neighbours,
      @Nullable MemorySegment edges,
      int firstEdge,
      AdjacencyPatch patch) {
    this.offsets = offsets;
    this.neighbours = neighbours;
    this.edges = edges;
    offsetsAddress = offsets.address();
    neighboursAddress = neighbours.address();
    edgesAddress = edges == null ? 0 : edges.address();
    this.firstEdge = firstEdge;
    this.patch = patch;
    vertexCount = Math.max(0, (int) (offsets.byteSize() / Integer.BYTES) - 1);
    builtCount = (int) (neighbours.byteSize() / Integer.BYTES);
    patched = patch.offsets().length > 1;
  }

  /** Lists that lie wholly on the heap. */
  public static Csr of(int[] offsets, int[] neighbours, int[] edges) {
    return new Csr(
        MemorySegment.NULL,
        MemorySegment.NULL,
        null,
        0,
        new AdjacencyPatch(null, offsets, neighbours, edges));
  }

  /**
   * The vertex's positions, for {@link #start} and {@link #end}. Any id that is not negative will
   * do.
   */
  public long run(int vertex) {
    if (patched) {
      int slot = patch.slot(vertex);
      if (slot >= 0) {
        return pack(builtCount + patch.offsets()[slot], builtCount + patch.offsets()[slot + 1]);
      }
    }
    return Integer.compareUnsigned(vertex, vertexCount) < 0
        ? pack(at(offsetsAddress, vertex), at(offsetsAddress, vertex + 1))
        : 0;
  }

  /** The positions of the vertex's entries for one neighbour. */
  public long run(int vertex, int neighbour) {
    long run = run(vertex);
    int start = seek(start(run), end(run), neighbour);
    int end = start;
    while (end < end(run) && neighbour(end) == neighbour) {
      end++;
    }
    return pack(start, end);
  }

  public static int start(long run) {
    return (int) run;
  }

  public static int end(long run) {
    return (int) (run >>> 32);
  }

  public int degree(int vertex) {
    long run = run(vertex);
    return end(run) - start(run);
  }

  /** The sum of the vertex's degrees. */
  public static long degree(Csr[] adjacencySet, int vertex) {
    long degree = 0;
    for (Csr csr : adjacencySet) {
      degree += csr.degree(vertex);
    }
    return degree;
  }

  public int neighbour(int position) {
    return position < builtCount
        ? at(neighboursAddress, position)
        : patch.neighbours()[position - builtCount];
  }

  public int edge(int position) {
    if (position >= builtCount) {
      return patch.edges()[position - builtCount];
    }
    return firstEdge + (edges == null ? position : at(edgesAddress, position));
  }

  /** The first position in a part of one run whose neighbour is not below the given one. */
  public int seek(int start, int end, int neighbour) {
    int low = start;
    int high = end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (neighbour(middle) < neighbour) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Copies neighbours from a part of one run. */
  public void copyNeighbours(int start, int count, int[] into, int at) {
    if (start >= builtCount) {
      System.arraycopy(patch.neighbours(), start - builtCount, into, at, count);
    } else {
      MemorySegment.copy(neighbours, JAVA_INT, (long) start * Integer.BYTES, into, at, count);
    }
  }

  /** Copies edges from a part of one run. */
  public void copyEdges(int start, int count, int[] into, int at) {
    if (start >= builtCount) {
      System.arraycopy(patch.edges(), start - builtCount, into, at, count);
    } else if (edges == null) {
      int shift = firstEdge + start - at;
      for (int index = at; index < at + count; index++) {
        into[index] = index + shift;
      }
    } else {
      MemorySegment.copy(edges, JAVA_INT, (long) start * Integer.BYTES, into, at, count);
      if (firstEdge != 0) {
        for (int index = at; index < at + count; index++) {
          into[index] += firstEdge;
        }
      }
    }
  }

  /**
   * Brings the starts of some vertices' runs into the cache, and gives a number that the caller
   * must keep, or the loads would be removed. With no branch on what they load, their misses
   * overlap.
   */
  public int prefetch(int[] vertices, int from, int end) {
    int sum = 0;
    for (int index = from; builtCount > 0 && index < end; index++) {
      int start =
          Math.min(at(offsetsAddress, Math.min(vertices[index], vertexCount)), builtCount - 1);
      sum += at(neighboursAddress, start) + (edges == null ? 0 : at(edgesAddress, start));
    }
    return sum;
  }

  /** About how many entries there are. */
  public long size() {
    return (long) builtCount + patch.neighbours().length;
  }

  private static int at(long address, int index) {
    return RawMemory.getInt(address + (long) index * Integer.BYTES);
  }

  private static long pack(int start, int end) {
    return (long) end << 32 | start;
  }
}
