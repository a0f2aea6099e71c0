package dev.quiver.store;

import dev.quiver.core.value.ObjectValue;
import org.jspecify.annotations.Nullable;

/** Gives a document its last changes before it is stored, or refuses it by throwing. */
@FunctionalInterface
public interface BeforeWriteHook {
  BeforeWriteHook NONE = (_, _, document) -> document;

  /** The kinds of write that store a document. */
  enum Operation {
    INSERT,
    UPDATE,
    REPLACE
  }

  /**
   * Gives the document to store, with the same system attributes.
   *
   * @param before the revision that it takes the place of, unless it is inserted
   */
  ObjectValue beforeWrite(Operation operation, @Nullable ObjectValue before, ObjectValue document);

  /** This hook, less any check of the collection's schema. */
  default BeforeWriteHook withoutValidation() {
    return this;
  }

  /** Whether an update with nothing in it may still change a document. */
  default boolean changesUpdates() {
    return false;
  }
}
