package dev.quiver.graph.adjacency;

import dev.quiver.core.value.Casts;
import dev.quiver.core.vector.Column;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowChanges;
import java.util.HashMap;
import java.util.Map;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The ids of one vertex collection in a later snapshot. An id stays with its key, so an update
 * moves it to another row, a removal leaves it dangling, and an insert can give a dangling one a
 * row.
 */
final class VertexIds {
  private static final int UNMOVED = -2;

  private final VertexBlock block;
  private final @Nullable CollectionSnapshot collection;
  private final int rowLimit;
  private final RowChanges changes;
  private final boolean unchanged;
  private final Map<String, Integer> idOfKey = new HashMap<>();
  private final Map<Integer, String> danglingKeys = new HashMap<>();
  private final Int2IntHashMap idOfRow = new Int2IntHashMap(Vertices.NONE);
  private final Int2IntHashMap rowOfId = new Int2IntHashMap(UNMOVED);

  VertexIds(VertexBlock block, @Nullable CollectionSnapshot collection) {
    this.block = block;
    this.collection = collection;
    rowLimit = block.baseline().rowLimit();
    changes = block.baseline().changes(collection);
    unchanged = changes.isEmpty();
  }

  /** How many rows {@link #followChanges} looks at. */
  long changeCount() {
    return changes.removed().getLongCardinality()
        + (block.danglingKeys().length == 0 ? 0 : changes.added().getLongCardinality());
  }

  void followChanges(GraphWorker work) {
    if (collection == null) {
      return;
    }
    Column keys = collection.documents().attribute("_key");
    for (int row : changes.removed()) {
      work.checkCancelled();
      assign(Casts.toText(keys.get(row)), block.firstId() + row);
    }
    if (block.danglingKeys().length > 0) {
      for (int row : changes.added()) {
        work.checkCancelled();
        String key = Casts.toText(keys.get(row));
        int id = block.danglingId(key);
        if (id != Vertices.NONE) {
          assign(key, id);
        }
      }
    }
  }

  /** Gives the key an id, wherever its document now is. */
  void assign(String key, int id) {
    int row = rowOf(key);
    idOfKey.put(key, id);
    rowOfId.put(id, row);
    if (row >= 0) {
      idOfRow.put(row, id);
    } else {
      danglingKeys.put(id, key);
    }
  }

  String name() {
    return block.collection();
  }

  @Nullable CollectionSnapshot collection() {
    return collection;
  }

  /** Whether each id that edges lead to is its row plus the block's first id. */
  boolean isPlain() {
    return rowOfId.isEmpty() && block.danglingKeys().length == 0;
  }

  int rowOf(String key) {
    return collection == null ? -1 : collection.rowOf(key);
  }

  int idOf(String key) {
    int row = rowOf(key);
    return row >= 0 ? idOf(row) : idOfKey.getOrDefault(key, block.danglingId(key));
  }

  /** The id of a live row, or {@link Vertices#NONE} for a new one that no edge names. */
  int idOf(int row) {
    return unchanged || block.baseline().wasLive(row) ? block.firstId() + row : idOfRow.get(row);
  }

  /** The row of an id of this collection, or -1 if it dangles. */
  int row(int id) {
    int moved = rowOfId.isEmpty() ? UNMOVED : rowOfId.get(id);
    if (moved != UNMOVED) {
      return moved;
    }
    return id - block.firstId() < rowLimit ? id - block.firstId() : -1;
  }

  String danglingKey(int id) {
    String key = danglingKeys.get(id);
    return key != null ? key : block.danglingKeys()[id - block.firstId() - rowLimit];
  }
}
