package dev.quiver.store.index;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;

/** Finds the documents whose key, or id, is an element of the one argument. */
public record PrimarySearch(boolean byId) implements IndexSearch {
  @Override
  public Finder open(CollectionSnapshot collection, Runnable checkCancelled) {
    String prefix = byId ? collection.name() + "/" : "";
    return (arguments, found) -> {
      for (Value value :
          arguments.getFirst() instanceof ArrayValue array ? array.elements() : List.<Value>of()) {
        int row =
            value instanceof StringValue(String text) && text.startsWith(prefix)
                ? collection.rowOf(text.substring(prefix.length()))
                : -1;
        if (row >= 0) {
          found.add(row);
        }
      }
    };
  }
}
