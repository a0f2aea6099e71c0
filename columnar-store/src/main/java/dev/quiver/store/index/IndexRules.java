package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.ConstraintViolation;
import dev.quiver.store.RowChanges;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Holds writes to the rules of their collection's indexes: each as it is made, and all at commit.
 */
public final class IndexRules {
  /** The rules for the definitions that a collection last had. */
  private static final class Known {
    volatile Map.Entry<Value, List<IndexRule>> last = Map.entry(Value.NULL, List.of());
    volatile boolean written;
  }

  private IndexRules() {}

  private static List<IndexRule> of(CollectionSnapshot collection) {
    Value definitions = collection.properties().attribute(IndexDefinition.PROPERTY);
    if (definitions.isNull()) {
      return List.of();
    }
    Known known = collection.attachment(Known.class, Known::new);
    Map.Entry<Value, List<IndexRule>> last = known.last;
    if (last.getKey() != definitions) {
      List<IndexRule> rules = new ArrayList<>();
      for (IndexDefinition index : IndexDefinition.of(collection)) {
        if (IndexTypes.find(index.type()) instanceof IndexType type) {
          rules.addAll(type.rules(index));
        }
      }
      last = Map.entry(definitions, rules);
      known.last = last;
    }
    return last.getValue();
  }

  /** Whether {@link #checkWrite} can fail for the collection. */
  public static boolean guard(CollectionSnapshot collection) {
    return !of(collection).isEmpty();
  }

  /** Fails if the document may not be added, or put in the place of a row other than -1. */
  public static void checkWrite(CollectionSnapshot collection, Value document, int replacedRow) {
    for (IndexRule rule : of(collection)) {
      List<Value> values = new ArrayList<>(rule.fields().size());
      for (IndexedField field : rule.fields()) {
        values.add(field.in(document));
      }
      AqlException objection = rule.objection(collection, values, replacedRow);
      if (objection != null) {
        throw objection;
      }
    }
  }

  /**
   * Judges a collection as a commit would leave it, while no other commit runs.
   *
   * @param changes how it differs from the last committed state
   */
  public static @Nullable ConstraintViolation checkCommit(
      CollectionSnapshot next, RowChanges changes) {
    if (!next.properties().attribute(IndexDefinition.PROPERTY).isNull()) {
      next.attachment(Known.class, Known::new).written = true;
    }
    return check(of(next), next, changes.added());
  }

  /** Whether the collection has had a commit while it had indexes, since the store was opened. */
  static boolean wasWritten(CollectionSnapshot collection) {
    return collection.attachment(Known.class, Known::new).written;
  }

  /** Goes from the last row back, so that of two that conflict the later is blamed. */
  static @Nullable ConstraintViolation check(
      List<IndexRule> rules, CollectionSnapshot collection, RoaringBitmap rows) {
    for (IndexRule rule : rules) {
      var suspects = rule.suspects(collection, rows).getReverseIntIterator();
      while (suspects.hasNext()) {
        int row = suspects.next();
        List<Value> values = new ArrayList<>(rule.fields().size());
        for (IndexedField field : rule.fields()) {
          values.add(field.column(collection.documents()).get(row));
        }
        AqlException objection = rule.objection(collection, values, row);
        if (objection != null) {
          return new ConstraintViolation(row, objection);
        }
      }
    }
    return null;
  }
}
