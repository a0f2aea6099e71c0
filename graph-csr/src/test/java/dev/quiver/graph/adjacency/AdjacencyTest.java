package dev.quiver.graph.adjacency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.graph.Direction;
import dev.quiver.graph.GraphDocuments;
import dev.quiver.graph.GraphWorker;
import dev.quiver.graph.Threads;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionType;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.transaction.Stores;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdjacencyTest {
  private static final List<String> EDGES = List.of("e", "f");

  @Property(tries = 25)
  void followsWritesAndCompactions(@ForAll long seed) {
    Random random = new Random(seed);
    try (Store store = Stores.inMemory(StoreOptions.DEFAULT.withGroupShift(3))) {
      EDGES.forEach(name -> store.createCollection(name, CollectionType.EDGE));
      store.createCollection("a", CollectionType.DOCUMENT);
      try (Snapshot first = store.snapshot()) {
        for (int step = 0; step < 120; step++) {
          change(store, random, step);
          if (step > 30 && random.nextInt(3) == 0) {
            try (Snapshot snapshot = store.snapshot()) {
              assertMatchesDocuments(snapshot);
            }
          }
        }
        assertMatchesDocuments(first);
      }
    }
  }

  private static void change(Store store, Random random, int step) {
    String key = "k" + random.nextInt(20);
    String edges = EDGES.get(random.nextInt(2));
    if (step == 60) {
      store.createCollection("b", CollectionType.DOCUMENT);
    } else if (random.nextInt(40) == 0) {
      store.compact(random.nextBoolean() ? "a" : edges);
    } else if (random.nextInt(40) == 0) {
      store.checkpoint();
    } else if (random.nextBoolean()) {
      toggle(store, edges, GraphDocuments.edge(key, end(random), end(random), step), random);
    } else {
      toggle(
          store,
          step > 60 && random.nextBoolean() ? "b" : "a",
          GraphDocuments.vertex("k" + random.nextInt(8)),
          random);
    }
  }

  private static String end(Random random) {
    return "aaabc".charAt(random.nextInt(5)) + "/k" + random.nextInt(8);
  }

  private static void toggle(Store store, String collection, ObjectValue document, Random random) {
    String key = Casts.toText(document.attribute("_key"));
    GraphDocuments.write(
        store,
        collection,
        writer -> {
          if (writer.find(key) == null) {
            writer.insert(document);
          } else if (random.nextBoolean()) {
            writer.replace(key, document);
          } else {
            writer.remove(key);
          }
        });
  }

  private static void assertMatchesDocuments(Snapshot snapshot) {
    List<List<Value>> expected = new ArrayList<>();
    for (String name : EDGES) {
      CollectionSnapshot edges = snapshot.collection(name);
      IntStream.range(0, edges.rowLimit())
          .filter(edges::isLive)
          .mapToObj(edges.documents()::get)
          .forEach(
              edge ->
                  expected.add(
                      List.of(
                          edge,
                          edge.attribute("_from"),
                          edge.attribute("_to"),
                          document(snapshot, edge.attribute("_to")),
                          edge.attribute("weight"))));
    }
    Graph graph = Graph.of(snapshot, EDGES, new Threads());
    assertThat(entries(graph, true)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(entries(graph, false)).containsExactlyInAnyOrderElementsOf(expected);
  }

  private static Value document(Snapshot snapshot, Value id) {
    CollectionSnapshot collection =
        snapshot.findCollection(VertexBlock.collectionOf(Casts.toText(id)));
    int row = collection == null ? -1 : collection.rowOf(VertexBlock.keyOf(Casts.toText(id)));
    return row < 0 ? Value.NULL : collection.documents().get(row);
  }

  private static List<List<Value>> entries(Graph graph, boolean forward) {
    List<List<Value>> entries = new ArrayList<>();
    Vertices vertices = graph.vertices();
    EdgeWeights weights = graph.edges().weights(List.of("weight"), 1, GraphWorker.ALONE);
    for (Csr csr : graph.adjacencySet(forward ? Direction.OUTBOUND : Direction.INBOUND).forward()) {
      for (int vertex = 0; vertex < vertices.count(); vertex++) {
        long run = csr.run(vertex);
        assertThat(IntStream.range(Csr.start(run), Csr.end(run)).map(csr::neighbour).toArray())
            .isSorted();
        for (int position = Csr.start(run); position < Csr.end(run); position++) {
          int[] ends =
              forward
                  ? new int[] {vertex, csr.neighbour(position)}
                  : new int[] {csr.neighbour(position), vertex};
          Vector names = vertices.names(ends, 2);
          assertThat(vertices.idOf(names.get(0), false)).isEqualTo(ends[0]);
          entries.add(
              List.of(
                  graph.edges().documents(new int[] {csr.edge(position)}, 1, Scratch.HEAP).get(0),
                  names.get(0),
                  names.get(1),
                  vertices.documents(ends, 2, Scratch.HEAP).get(1),
                  Value.of((long) weights.of(csr.edge(position)))));
        }
      }
    }
    return entries;
  }

  private static void loadRing(Store store, int vertices, int edges) {
    GraphDocuments.load(
        store,
        "a",
        CollectionType.DOCUMENT,
        IntStream.range(0, vertices).mapToObj(GraphDocuments::vertex));
    GraphDocuments.load(
        store,
        "e",
        CollectionType.EDGE,
        IntStream.range(0, edges)
            .mapToObj(
                edge ->
                    GraphDocuments.edge(
                        edge,
                        "a/" + edge % vertices,
                        "a/" + (edge / 7 + 1) % (vertices + 1),
                        edge)));
  }

  private static <T> T read(Store store, Function<Graph, T> reader) {
    try (Snapshot snapshot = store.snapshot()) {
      return reader.apply(Graph.of(snapshot, List.of("e"), new Threads()));
    }
  }

  private static int degreeOfFirst(Graph graph) {
    return graph
        .adjacencySet(Direction.OUTBOUND)
        .forward()[0]
        .degree(graph.vertices().idOf(Value.of("a/0"), false));
  }

  @Test
  void anInsertIsSeenAtOnceAndBuildsNothing() {
    try (Store store = Stores.inMemory(StoreOptions.DEFAULT)) {
      loadRing(store, 10_000, 140_000);
      Topology built = read(store, Graph::topology);
      assertThat(
              built.tables().stream()
                  .flatMap(table -> table.segments().stream())
                  .mapToLong(MemorySegment::byteSize)
                  .sum())
          .isLessThanOrEqualTo(20L * 140_000);
      GraphDocuments.write(
          store, "e", writer -> writer.insert(GraphDocuments.edge("new", "a/0", "a/5", 1)));
      assertThat(read(store, AdjacencyTest::degreeOfFirst)).isEqualTo(15);
      assertThat(read(store, Graph::topology)).isSameAs(built);
    }
  }

  @Test
  void reopeningMapsTheStoredAdjacency(@TempDir Path directory) {
    GraphWorker refusing =
        new GraphWorker() {
          @Override
          public int threads() {
            return 1;
          }

          @Override
          public void parallel(int count, Task task) {
            throw new AssertionError("adjacency was built again");
          }

          @Override
          public void checkCancelled() {}
        };
    List<List<Value>> before;
    try (Store store = Stores.open(directory, StoreOptions.DEFAULT)) {
      loadRing(store, 500, 5000);
      GraphDocuments.write(store, "e", writer -> writer.remove("7"));
      assertThat(read(store, AdjacencyTest::degreeOfFirst)).isEqualTo(10);
      GraphDocuments.write(
          store, "e", writer -> writer.insert(GraphDocuments.edge("new", "a/0", "a/5", 1)));
      before = read(store, graph -> entries(graph, false));
    }
    try (Store store = Stores.open(directory, StoreOptions.DEFAULT);
        Snapshot snapshot = store.snapshot()) {
      assertThat(entries(Graph.of(snapshot, List.of("e"), refusing), false))
          .hasSize(5000)
          .isEqualTo(before);
    }
  }
}
