package dev.quiver.engine.internal;

import dev.quiver.core.value.Value;
import dev.quiver.graph.adjacency.Graph;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.LoggerFactory;

/**
 * Makes, after a large import into a stored database, the derived files that every later process
 * would otherwise make within its first query: statistics and adjacency lists.
 */
public final class ImportUpkeep {
  /** For fewer documents, a query makes them in a few milliseconds. */
  private static final long LEAST_DOCUMENTS = 1 << 12;

  /** What a collection has made already still serves after a smaller share is added. */
  private static final int LEAST_SHARE = 8;

  private ImportUpkeep() {}

  /** The import has been committed, so a failure here only leaves the work to a query. */
  public static void run(Engine engine, String loaded, long documents) {
    try (Snapshot snapshot = engine.store().snapshot()) {
      if (!(snapshot.findCollection(loaded) instanceof CollectionSnapshot collection)
          || LEAST_SHARE * documents < collection.count()) {
        return;
      }
      if (collection.count() >= LEAST_DOCUMENTS) {
        collection.saveStatistics(engine.settings().threads());
      }
      for (CollectionSnapshot edges : snapshot.collections()) {
        if (edges.source() == null && edges.isEdge() && edges.count() >= LEAST_DOCUMENTS) {
          buildAdjacency(engine, snapshot, edges, loaded);
        }
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      LoggerFactory.getLogger(ImportUpkeep.class).debug("left derived files unmade", e);
    }
  }

  /** Only with the last of the collections that it joins, since each would outdate the lists. */
  private static void buildAdjacency(
      Engine engine, Snapshot snapshot, CollectionSnapshot edges, String loaded) {
    Set<String> ends = Graph.likelyVertexCollections(edges);
    if ((edges.name().equals(loaded) || ends.contains(loaded))
        && ends.stream()
            .allMatch(
                name ->
                    snapshot.findCollection(name) instanceof CollectionSnapshot vertices
                        && vertices.source() == null
                        && vertices.count() > 0)
        && Graph.fitsMemory(snapshot, edges)) {
      // A traversal opens its graph, on all threads and within the memory limit.
      engine
          .execute(
              "FOR v IN OUTBOUND @start @@edges LIMIT 1 RETURN 1",
              Map.of(
                  "start",
                  edges.statistics(List.of("_from")).least(),
                  "@edges",
                  Value.of(edges.name())),
              QuerySettings.DEFAULT)
          .close();
    }
  }
}
