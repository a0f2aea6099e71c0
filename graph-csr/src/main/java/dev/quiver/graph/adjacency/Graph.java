package dev.quiver.graph.adjacency;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.graph.Direction;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.Snapshot;
import dev.quiver.store.memory.DatabaseMemory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/** A set of edge collections and their vertices, as one query sees them. Safe for many threads. */
public final class Graph {
  /** What a vertex with a short key and no document takes while lists are built. */
  private static final int BYTES_PER_DANGLING_END = 192;

  private static final double BYTES_PER_VERTEX = 16;

  private final DeltaOverlay overlay;
  private final Vertices vertices;
  private final Edges edges;

  private Graph(DeltaOverlay overlay, Snapshot snapshot) {
    this.overlay = overlay;
    vertices = new Vertices(overlay, snapshot);
    edges = new Edges(overlay);
  }

  /** Gives cached adjacency where it can, and builds it where it must. */
  public static Graph of(Snapshot snapshot, Collection<String> edgeCollections, GraphWorker work) {
    List<CollectionSnapshot> collections =
        edgeCollections.stream()
            .distinct()
            .sorted()
            .map(name -> edgeCollection(snapshot, name))
            .toList();
    return new Graph(AdjacencyCache.overlay(snapshot, collections, work), snapshot);
  }

  /** The collection, which must hold edges. */
  public static CollectionSnapshot edgeCollection(Snapshot snapshot, String name) {
    CollectionSnapshot collection = snapshot.collection(name);
    if (!collection.isEdge()) {
      throw new AqlException(
          ErrorCode.COLLECTION_TYPE_INVALID,
          "collection type invalid: '" + name + "' is not an edge collection");
    }
    return collection;
  }

  /**
   * Whether building the collection's lists would leave a query half of the room, even if none of
   * the edges' ends has a document.
   */
  public static boolean fitsMemory(Snapshot snapshot, CollectionSnapshot edges) {
    DatabaseMemory memory = edges.memory();
    if (memory.limit() == DatabaseMemory.UNLIMITED) {
      return true;
    }
    double bytes = (double) (TopologyBuilder.BYTES_PER_EDGE * edges.count());
    for (String end : List.of("_from", "_to")) {
      bytes += BYTES_PER_DANGLING_END * edges.statistics(List.of(end)).distinct();
    }
    for (String name : likelyVertexCollections(edges)) {
      if (snapshot.findCollection(name) instanceof CollectionSnapshot home) {
        bytes += BYTES_PER_VERTEX * home.rowLimit();
      }
    }
    return bytes <= (double) (memory.limit() - memory.documents().used()) / 2;
  }

  /** The collections that the least and the greatest of the edges' ends name. */
  public static Set<String> likelyVertexCollections(CollectionSnapshot edges) {
    Set<String> names = new HashSet<>();
    for (String end : List.of("_from", "_to")) {
      PathStatistics ids = edges.statistics(List.of(end));
      names.add(VertexBlock.collectionOf(Casts.toText(ids.least())));
      names.add(VertexBlock.collectionOf(Casts.toText(ids.greatest())));
    }
    return names;
  }

  static void checkSize(long ids) {
    if (ids > Integer.MAX_VALUE - 128) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT, "a graph cannot have more than 2 billion vertices or edges");
    }
  }

  public Vertices vertices() {
    return vertices;
  }

  public Edges edges() {
    return edges;
  }

  /** The lists to follow, for some of this graph's collections and a direction for each. */
  public AdjacencySet adjacencySet(SequencedMap<String, Direction> directions) {
    List<Csr> forward = new ArrayList<>();
    List<Csr> backward = new ArrayList<>();
    directions.forEach(
        (name, direction) -> {
          DeltaOverlay.CollectionDelta part = part(name);
          if (direction != Direction.INBOUND) {
            forward.add(part.forward());
            backward.add(part.backward());
          }
          if (direction != Direction.OUTBOUND) {
            forward.add(part.backward());
            backward.add(part.forward());
          }
        });
    return new AdjacencySet(
        forward.toArray(Csr[]::new),
        backward.toArray(Csr[]::new),
        directions.containsValue(Direction.ANY),
        vertices.count());
  }

  /** The lists of all collections in one direction. */
  public AdjacencySet adjacencySet(Direction direction) {
    SequencedMap<String, Direction> directions = new LinkedHashMap<>();
    overlay.parts().forEach(part -> directions.put(part.table().collection(), direction));
    return adjacencySet(directions);
  }

  /** Where the rows of one of this graph's collections lie in its CSRs. */
  public EdgeRows rows(String collection) {
    return new EdgeRows(part(collection));
  }

  private DeltaOverlay.CollectionDelta part(String collection) {
    return overlay.parts().stream()
        .filter(each -> each.table().collection().equals(collection))
        .findFirst()
        .orElseThrow();
  }

  Topology topology() {
    return overlay.topology();
  }
}
