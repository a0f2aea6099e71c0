package dev.quiver.graph.analytics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import dev.quiver.graph.GraphDocuments;
import dev.quiver.graph.Threads;
import dev.quiver.store.CollectionType;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.transaction.Stores;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jgrapht.Graph;
import org.jgrapht.GraphMetrics;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.scoring.ClusteringCoefficient;
import org.jgrapht.alg.scoring.Coreness;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.AsUnweightedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.jgrapht.graph.SimpleGraph;
import org.junit.jupiter.api.Test;

/**
 * Checks the algorithms against JGraphT, on multigraphs with loops, dangling ends and later writes.
 */
class AlgorithmTest {
  private Store store;
  private Graph<String, DefaultWeightedEdge> directed;
  private Graph<String, DefaultEdge> simple;

  @Property(tries = 20)
  void agreesOnSmallGraphs(@ForAll long seed) {
    Random random = new Random(seed);
    compare(random, 2 + random.nextInt(30), 2 + random.nextInt(90));
  }

  @Test
  void agreesOnAGraphThatThreadsShare() {
    compare(new Random(1), 7000, 14_000);
  }

  private void compare(Random random, int vertices, int edges) {
    try (Store opened = Stores.inMemory(StoreOptions.DEFAULT)) {
      store = opened;
      fill(random, vertices, edges);
      Map<String, Double> ranks =
          new org.jgrapht.alg.scoring.PageRank<>(new AsUnweightedGraph<>(directed), 0.8, 20, 1e-300)
              .getScores();
      assertNumbers(
          run(Algorithm.PAGERANK, "{\"damping\": 0.8, \"maxIterations\": 20, \"tolerance\": 0}"),
          "rank",
          ranks::get);
      assertGroups(
          run(Algorithm.WEAKLY_CONNECTED_COMPONENTS, "{}"),
          "component",
          new ConnectivityInspector<>(directed).connectedSets());
      assertGroups(
          run(Algorithm.STRONGLY_CONNECTED_COMPONENTS, "{}"),
          "component",
          new KosarajuStrongConnectivityInspector<>(directed).stronglyConnectedSets());
      assertNumbers(
          run(
              Algorithm.SHORTEST_DISTANCES,
              "{\"source\": \"v/0\", \"weightAttribute\": \"weight\"}"),
          "distance",
          new DijkstraShortestPath<>(directed).getPaths("v/0")::getWeight);
      assertNumbers(
          run(Algorithm.SHORTEST_DISTANCES, "{\"source\": \"v/0\"}"),
          "distance",
          new BFSShortestPath<>(directed).getPaths("v/0")::getWeight);
      List<Value> triangles = run(Algorithm.TRIANGLE_COUNT, "{}");
      assertNumbers(triangles, "clustering", new ClusteringCoefficient<>(simple)::getVertexScore);
      assertThat(
              triangles.stream().mapToLong(row -> Casts.toLong(row.attribute("triangles"))).sum())
          .isEqualTo(3 * GraphMetrics.getNumberOfTriangles(simple));
      assertNumbers(run(Algorithm.K_CORE, "{}"), "core", new Coreness<>(simple)::getVertexScore);
    }
  }

  @Test
  void labelPropagationFindsTheCliquesThatJGraphTFinds() {
    try (Store opened = Stores.inMemory(StoreOptions.DEFAULT)) {
      store = opened;
      start(24);
      List<ObjectValue> edges = new ArrayList<>();
      for (int from = 0; from < 24; from++) {
        for (int to = from + 1; to < from / 8 * 8 + 8; to++) {
          edges.add(edge(from, to, 1));
        }
      }
      edges.addAll(List.of(edge(7, 15, 1), edge(14, 23, 1)));
      GraphDocuments.load(store, "e", CollectionType.EDGE, edges.stream());
      assertGroups(
          run(Algorithm.LABEL_PROPAGATION, "{}"),
          "community",
          new org.jgrapht.alg.clustering.LabelPropagationClustering<>(simple, new Random(1))
              .getClustering()
              .getClusters());
    }
  }

  private void start(int vertices) {
    directed = new DirectedWeightedPseudograph<>(DefaultWeightedEdge.class);
    simple = new SimpleGraph<>(DefaultEdge.class);
    IntStream.range(0, vertices).forEach(this::vertex);
    GraphDocuments.load(
        store,
        "v",
        CollectionType.DOCUMENT,
        IntStream.range(0, vertices).mapToObj(GraphDocuments::vertex));
  }

  private void fill(Random random, int vertices, int edges) {
    start(vertices);
    Supplier<ObjectValue> next =
        () ->
            edge(
                random.nextInt(vertices + 1),
                random.nextInt(1 + random.nextInt(vertices + 2)),
                random.nextInt(9));
    GraphDocuments.load(store, "e", CollectionType.EDGE, Stream.generate(next).limit(edges));
    run(Algorithm.K_CORE, "{}");
    GraphDocuments.write(store, "e", writer -> writer.insert(next.get()));
    GraphDocuments.write(store, "v", writer -> writer.insert(GraphDocuments.vertex(-1)));
    vertex(-1);
  }

  private String vertex(int key) {
    directed.addVertex("v/" + key);
    simple.addVertex("v/" + key);
    return "v/" + key;
  }

  private ObjectValue edge(int from, int to, int weight) {
    directed.setEdgeWeight(directed.addEdge(vertex(from), vertex(to)), weight);
    if (from != to) {
      simple.addEdge(vertex(from), vertex(to));
    }
    return GraphDocuments.edge(directed.edgeSet().size(), vertex(from), vertex(to), weight);
  }

  private List<Value> run(Algorithm algorithm, String options) {
    try (Snapshot snapshot = store.snapshot()) {
      return Vectors.toList(
          algorithm.run(
              snapshot,
              Value.of("e"),
              Json.parse(options),
              new MemoryBudget(Long.MAX_VALUE),
              new Threads()));
    }
  }

  private static String id(Value row) {
    return Casts.toText(row.attribute("id"));
  }

  private void assertNumbers(
      List<Value> rows, String name, Function<String, ? extends Number> expected) {
    assertThat(rows.stream().map(AlgorithmTest::id).sorted().toList())
        .isEqualTo(directed.vertexSet().stream().sorted().toList());
    for (Value row : rows) {
      double actual =
          row.attribute(name).isNull()
              ? Double.POSITIVE_INFINITY
              : Casts.toDouble(row.attribute(name));
      assertThat(actual).as(name).isCloseTo(expected.apply(id(row)).doubleValue(), within(1e-12));
    }
  }

  private static void assertGroups(
      List<Value> rows, String name, Collection<Set<String>> expected) {
    Map<Value, Set<String>> groups =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.attribute(name),
                    Collectors.mapping(AlgorithmTest::id, Collectors.toSet())));
    assertThat(Set.copyOf(groups.values()).equals(Set.copyOf(expected)))
        .as("%s against %s", groups.values(), expected)
        .isTrue();
    assertThat(rows)
        .allMatch(
            row -> Casts.toLong(row.attribute("size")) == groups.get(row.attribute(name)).size());
  }
}
