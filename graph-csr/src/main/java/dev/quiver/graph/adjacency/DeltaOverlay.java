package dev.quiver.graph.adjacency;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowChanges;
import dev.quiver.store.Snapshot;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Built adjacency together with what writes have changed since: the graph of one or more snapshots.
 * Making one costs time in proportion to those changes. It is immutable once made.
 */
final class DeltaOverlay {
  private final Map<String, Boolean> identifiers = new ConcurrentHashMap<>();
  private final Topology topology;
  private final List<VertexIds> homes = new ArrayList<>();
  private final Map<String, Integer> homeNumbers = new HashMap<>();
  private final int[] firstIds;
  private final int builtVertices;
  private final IntArrayList newVertexHomes = new IntArrayList();
  private final List<CollectionDelta> parts = new ArrayList<>();
  private long cost;
  private long patchBytes;

  /**
   * One edge collection. Its ids count from {@code firstEdge}: the built edges, then the added
   * ones.
   */
  record CollectionDelta(
      EdgeTable table,
      CollectionSnapshot collection,
      int firstEdge,
      int[] addedRows,
      Csr forward,
      Csr backward) {
    int size() {
      return table.count() + addedRows.length;
    }

    /** The row of an edge, which counts from this part's first. */
    int row(int edge) {
      return edge < table.count() ? table.row(edge) : addedRows[edge - table.count()];
    }
  }

  private DeltaOverlay(Topology topology, Snapshot snapshot) {
    this.topology = topology;
    topology.blocks().forEach(block -> addHome(block, snapshot));
    firstIds = topology.blocks().stream().mapToInt(VertexBlock::firstId).toArray();
    builtVertices = topology.vertexCount();
  }

  /** Gives nothing if compaction has moved rows, or more than {@code allowance} of them changed. */
  static @Nullable DeltaOverlay of(
      Topology topology, Snapshot snapshot, long allowance, GraphWorker work) {
    if (!topology.isExtendedBy(snapshot)) {
      return null;
    }
    DeltaOverlay overlay = new DeltaOverlay(topology, snapshot);
    List<RowChanges> changes = new ArrayList<>();
    for (EdgeTable table : topology.tables()) {
      changes.add(table.baseline().changes(snapshot.collection(table.collection())));
      overlay.cost +=
          changes.getLast().added().getLongCardinality()
              + changes.getLast().removed().getLongCardinality();
    }
    overlay.cost += overlay.homes.stream().mapToLong(VertexIds::changeCount).sum();
    if (overlay.cost > allowance) {
      return null;
    }
    overlay.homes.forEach(home -> home.followChanges(work));
    for (int index = 0; index < changes.size(); index++) {
      overlay.addPart(topology.tables().get(index), changes.get(index), snapshot, work);
    }
    return overlay;
  }

  private int addHome(VertexBlock block, Snapshot snapshot) {
    homeNumbers.put(block.collection(), homes.size());
    homes.add(new VertexIds(block, snapshot.findCollection(block.collection())));
    return homes.size() - 1;
  }

  private void addPart(EdgeTable table, RowChanges changes, Snapshot snapshot, GraphWorker work) {
    CollectionSnapshot collection = snapshot.collection(table.collection());
    Column from = collection.documents().attribute("_from");
    Column to = collection.documents().attribute("_to");
    int firstEdge = edgeCount();
    int[] addedRows = changes.added().toArray();
    Graph.checkSize((long) firstEdge + table.count() + addedRows.length);
    AdjacencyPatch.Builder forward = new AdjacencyPatch.Builder();
    AdjacencyPatch.Builder backward = new AdjacencyPatch.Builder();
    for (int row : changes.removed()) {
      work.checkCancelled();
      forward.touch(number(from.get(row), snapshot));
      backward.touch(number(to.get(row), snapshot));
    }
    for (int index = 0; index < addedRows.length; index++) {
      work.checkCancelled();
      int source = number(from.get(addedRows[index]), snapshot);
      int target = number(to.get(addedRows[index]), snapshot);
      forward.add(source, target, firstEdge + table.count() + index);
      backward.add(target, source, firstEdge + table.count() + index);
    }
    IntPredicate isRemoved =
        changes.removed().isEmpty()
            ? _ -> false
            : edge -> changes.removed().contains(table.row(edge - firstEdge));
    parts.add(
        new CollectionDelta(
            table,
            collection,
            firstEdge,
            addedRows,
            patch(table.forwardOffsets(), table.targets(), null, firstEdge, forward, isRemoved),
            patch(
                table.backwardOffsets(),
                table.sources(),
                table.positions(),
                firstEdge,
                backward,
                isRemoved)));
  }

  private Csr patch(
      MemorySegment offsets,
      MemorySegment neighbours,
      @Nullable MemorySegment edges,
      int firstEdge,
      AdjacencyPatch.Builder changes,
      IntPredicate isRemoved) {
    AdjacencyPatch patch =
        changes.build(
            new Csr(offsets, neighbours, edges, firstEdge, AdjacencyPatch.NONE), isRemoved);
    // Copying an entry costs far less than following a changed row.
    cost += patch.neighbours().length / 64;
    patchBytes += patch.footprint();
    return new Csr(offsets, neighbours, edges, firstEdge, patch);
  }

  /** The id of an edge's end, which gets a new one if it has none. */
  private int number(Value end, Snapshot snapshot) {
    String name = Casts.toText(end);
    String collection = VertexBlock.collectionOf(name);
    int home = homeNumber(collection);
    if (home < 0) {
      home =
          addHome(
              new VertexBlock(collection, AdjacencyBaseline.of(null), 0, new String[0]), snapshot);
    }
    int id = homes.get(home).idOf(VertexBlock.keyOf(name));
    if (id == Vertices.NONE) {
      id = vertexCount();
      newVertexHomes.addInt(home);
      homes.get(home).assign(VertexBlock.keyOf(name), id);
    }
    return id;
  }

  /** Whether none of the collections behind this overlay differs in the snapshot. */
  @SuppressWarnings(
      "ReferenceEquality") // Snapshots share a collection's instance until it changes.
  boolean isCurrent(Snapshot snapshot) {
    for (CollectionDelta part : parts) {
      if (snapshot.findCollection(part.table().collection()) != part.collection()) {
        return false;
      }
    }
    for (VertexIds home : homes) {
      if (snapshot.findCollection(home.name()) != home.collection()) {
        return false;
      }
    }
    return true;
  }

  Topology topology() {
    return topology;
  }

  /** The effort that went into this overlay, in changed rows. */
  long cost() {
    return cost;
  }

  /** What the changed lists take on the heap. */
  long patchBytes() {
    return patchBytes;
  }

  List<CollectionDelta> parts() {
    return parts;
  }

  /** The vertex collections that edges name. */
  List<VertexIds> homes() {
    return homes;
  }

  /** The collection's place among the homes, or -1. */
  int homeNumber(String collection) {
    return homeNumbers.getOrDefault(collection, -1);
  }

  int homeOf(int id) {
    return id < builtVertices
        ? BinarySearch.floor(firstIds, id)
        : newVertexHomes.getInt(id - builtVertices);
  }

  int vertexCount() {
    return builtVertices + newVertexHomes.size();
  }

  int edgeCount() {
    return parts.isEmpty() ? 0 : parts.getLast().firstEdge() + parts.getLast().size();
  }

  /** For each attribute that was asked about, whether it tells the vertices apart. */
  Map<String, Boolean> identifiers() {
    return identifiers;
  }
}
