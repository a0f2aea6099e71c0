package dev.quiver.store.index;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.Snapshot;
import java.util.List;

/** A kind of index. Other modules add theirs as providers of this service. */
public interface IndexType {
  /** The {@code type} of a definition. */
  String name();

  /**
   * Checks a user's definition, and gives the options to store and to list: with their defaults,
   * and without {@code id}, {@code name} and {@code type}.
   */
  ObjectValue normalize(ObjectValue given, Snapshot snapshot);

  /** The part of the options by which two definitions are the same index. */
  default Value identity(ObjectValue options) {
    return options;
  }

  /** What the index demands of documents, if anything. */
  default List<IndexRule> rules(IndexDefinition index) {
    return List.of();
  }

  /** The data that the index keeps, which is built when it is created and deleted with it. */
  default List<IndexSegments> data(IndexDefinition index) {
    return List.of();
  }
}
