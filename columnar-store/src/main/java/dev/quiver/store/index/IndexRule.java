package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** What an index demands of documents. */
public interface IndexRule {
  /** The attributes that decide whether a document keeps the rule. */
  List<IndexedField> fields();

  /**
   * Why the collection cannot have a document; null if it can.
   *
   * @param values the document's values at the {@link #fields}
   * @param ownRow the row that has the document or that it replaces; else -1
   */
  @Nullable AqlException objection(CollectionSnapshot collection, List<Value> values, int ownRow);

  /** Those of the rows that may break the rule, where most can be cleared more cheaply together. */
  default RoaringBitmap suspects(CollectionSnapshot collection, RoaringBitmap rows) {
    return rows;
  }
}
