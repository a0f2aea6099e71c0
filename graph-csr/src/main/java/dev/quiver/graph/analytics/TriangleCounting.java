package dev.quiver.graph.analytics;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts the triangles at each vertex. Every edge is turned toward the end of higher degree, which
 * keeps the lists of hubs short and finds each triangle once.
 */
final class TriangleCounting {
  private final int[] offsets;
  private final int[] higher;
  private final long[] marks;
  private final long[] counts;

  private TriangleCounting(AlgorithmInput input, int[] offsets, int[] higher) {
    this.offsets = offsets;
    this.higher = higher;
    marks = new long[Bits.words(input.size())];
    counts = input.longs();
  }

  static List<Vector> run(AlgorithmInput input) {
    List<UndirectedNeighbours> views = input.perThread(() -> new UndirectedNeighbours(input));
    int[] degrees = UndirectedNeighbours.degrees(input, views);
    int[] offsets = input.ints(input.size() + 1L);
    input.forEachVertex(
        views, (view, vertex) -> offsets[vertex + 1] = listHigher(view, vertex, degrees, null, 0));
    Arrays.parallelPrefix(offsets, Integer::sum);
    int[] higher = input.ints(offsets[input.size()]);
    input.forEachVertex(
        views, (view, vertex) -> listHigher(view, vertex, degrees, higher, offsets[vertex]));
    List<TriangleCounting> threads =
        input.forEachVertex(
            input.perThread(() -> new TriangleCounting(input, offsets, higher)),
            TriangleCounting::countFrom);
    long[] counts = threads.getFirst().counts;
    for (TriangleCounting thread : threads.subList(1, threads.size())) {
      Arrays.setAll(counts, vertex -> counts[vertex] + thread.counts[vertex]);
    }
    return List.of(
        input.integers(vertex -> counts[vertex]),
        input.numbers(
            vertex ->
                degrees[vertex] < 2
                    ? 0
                    : 2.0 * (double) counts[vertex] / degrees[vertex] / (degrees[vertex] - 1)));
  }

  private static int listHigher(
      UndirectedNeighbours view, int vertex, int[] degrees, int @Nullable [] into, int at) {
    int count = 0;
    for (int index = 0, size = view.find(vertex); index < size; index++) {
      int next = view.get(index);
      if (degrees[next] > degrees[vertex] || (degrees[next] == degrees[vertex] && next > vertex)) {
        if (into != null) {
          into[at + count] = next;
        }
        count++;
      }
    }
    return count;
  }

  private void countFrom(int lowest) {
    for (int position = offsets[lowest]; position < offsets[lowest + 1]; position++) {
      Bits.set(marks, higher[position]);
    }
    for (int position = offsets[lowest]; position < offsets[lowest + 1]; position++) {
      int middle = higher[position];
      int found = 0;
      for (int other = offsets[middle], end = offsets[middle + 1]; other < end; other++) {
        int highest = higher[other];
        int closes = (int) (marks[highest >>> 6] >>> highest) & 1;
        counts[highest] += closes;
        found += closes;
      }
      counts[middle] += found;
      counts[lowest] += found;
    }
    for (int position = offsets[lowest]; position < offsets[lowest + 1]; position++) {
      Bits.clear(marks, higher[position]);
    }
  }
}
