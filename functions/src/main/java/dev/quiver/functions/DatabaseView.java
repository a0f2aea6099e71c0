package dev.quiver.functions;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The database as the functions of one query see it. */
public interface DatabaseView {
  String name();

  List<String> collectionNames();

  /** The id of an existing collection; its name where there are no ids. */
  default String collectionId(String collection) {
    return collection;
  }

  /** The number of documents, or -1 if there is no such collection. */
  long count(String collection);

  /** The document, or null if it or its collection does not exist. */
  Value document(String collection, String key);

  /**
   * The collection's document for each key or each id, or -1; null if they cannot be had in bulk.
   */
  default @Nullable ReferenceVector documents(
      String collection, StringVector wanted, boolean ids, Scratch scratch) {
    return null;
  }

  /** The functions that CALL and APPLY can reach. */
  FunctionCatalog functions();

  /**
   * The collection's schema, an object with {@code rule} and {@code level}; null if it has none.
   */
  default Value schema(String collection) {
    return Value.NULL;
  }

  /** A definition in the catalog, such as an analyzer's. */
  default @Nullable Value entry(String kind, String name) {
    return null;
  }

  /** The name of the user who runs the query; null where nobody logs in. */
  default Value user() {
    return Value.NULL;
  }

  /** The rows of a background job, waited for as long as the check does not throw. */
  default List<Value> jobResult(String id, Runnable checkCancelled) {
    throw new AqlException(ErrorCode.BAD_PARAMETER, "there are no jobs here");
  }
}
