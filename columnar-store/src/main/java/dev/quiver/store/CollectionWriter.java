package dev.quiver.store;

import dev.quiver.core.value.ObjectValue;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One collection within a {@link StoreTransaction}. A method that fails has changed nothing.
 * Documents come back with their system attributes; a given {@code _id} or {@code _rev} is ignored.
 */
public interface CollectionWriter {
  /** The collection with all writes so far. It can be read until the transaction ends. */
  CollectionSnapshot state();

  @Nullable ObjectValue find(String key);

  boolean contains(String key);

  /**
   * Adds a document under its {@code _key}, which must be a legal and unused string, or else under
   * a new key.
   */
  default ObjectValue insert(ObjectValue document) {
    return insert(document, UnaryOperator.identity());
  }

  /**
   * The last step gets the document with its system attributes, and gives what to store, or throws.
   */
  ObjectValue insert(ObjectValue document, UnaryOperator<ObjectValue> lastStep);

  /**
   * Puts a new revision in the place of a document, which must exist. The body's key is ignored.
   */
  default ObjectValue replace(String key, ObjectValue body) {
    return replace(key, body, UnaryOperator.identity());
  }

  ObjectValue replace(String key, ObjectValue body, UnaryOperator<ObjectValue> lastStep);

  /** Gives whether there was such a document. */
  boolean remove(String key);

  /** Removes all documents. */
  void truncate();

  /**
   * The memory that this writer's documents take, on the heap and outside it. Mapped files take
   * none.
   */
  long heldBytes();

  /** Turns the newest documents into columns, which take far less memory. */
  void sealWriteBuffer();
}
