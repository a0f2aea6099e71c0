package dev.quiver.exec.search;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * A view or an inverted index. It holds no documents, and serves every snapshot that has the same
 * catalog. Safe for many threads.
 */
public interface SearchSource {
  /** The service by which the search module is found. */
  interface Provider {
    /** The view with that name, on those of its collections that are listed, or else on all. */
    SearchSource view(Snapshot snapshot, String name, @Nullable List<String> collections);

    SearchSource index(CollectionSnapshot collection, IndexDefinition index);

    static Provider load() {
      return ServiceLoader.load(Provider.class)
          .findFirst()
          .orElseThrow(
              () ->
                  new AqlException(
                      ErrorCode.NOT_IMPLEMENTED,
                      "views and inverted indexes need dev.quiver:quiver-search on the class"
                          + " path"));
    }
  }

  /** An attribute path of a primary sort. */
  record Order(List<String> path, boolean descending) {}

  /** A request on one snapshot, whose documents lie in numbered parts. */
  interface Searcher {
    int partCount();

    Search search(Value[] operands);
  }

  /** A request with the values of its operands. */
  @FunctionalInterface
  interface Search {
    /** Lasting rows, in the order of the collection: the document, and then each output. */
    Batch hits(int part);
  }

  List<String> collections();

  List<Order> primarySort();

  /** Whether a definition names this field. A step of null leads into a nested array. */
  boolean lists(List<Value> path);

  /** Indexes what was written since the last search. */
  Searcher open(SearchRequest request, Snapshot snapshot, Runnable checkCancelled);
}
