package dev.quiver.graph.analytics;

import dev.quiver.core.vector.Vector;
import java.util.Arrays;
import java.util.List;

/**
 * Core numbers, by peeling off a vertex of least degree again and again. The vertices are kept
 * sorted by degree, so that it takes linear time (Batagelj and Zaversnik).
 */
final class CoreDecomposition {
  private CoreDecomposition() {}

  static List<Vector> run(AlgorithmInput input) {
    List<UndirectedNeighbours> views = input.perThread(() -> new UndirectedNeighbours(input));
    int[] degrees = UndirectedNeighbours.degrees(input, views);
    int[] firstOfDegree = input.ints(input.size() + 1L);
    for (int vertex : input.vertices()) {
      firstOfDegree[degrees[vertex]]++;
    }
    Arrays.parallelPrefix(firstOfDegree, Integer::sum);
    int[] sorted = input.ints();
    int[] places = input.ints();
    for (int vertex : input.vertices()) {
      places[vertex] = --firstOfDegree[degrees[vertex]];
      sorted[places[vertex]] = vertex;
    }
    UndirectedNeighbours view = views.getFirst();
    for (int place = 0; place < input.vertices().length; place++) {
      input.tick(place);
      int vertex = sorted[place];
      for (int index = 0, count = view.find(vertex); index < count; index++) {
        int next = view.get(index);
        if (degrees[next] > degrees[vertex]) {
          int front = firstOfDegree[degrees[next]--]++;
          int displaced = sorted[front];
          sorted[places[next]] = displaced;
          places[displaced] = places[next];
          sorted[front] = next;
          places[next] = front;
        }
      }
    }
    return List.of(input.integers(vertex -> degrees[vertex]));
  }
}
