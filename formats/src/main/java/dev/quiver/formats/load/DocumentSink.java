package dev.quiver.formats.load;

import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.ObjectValue;
import java.util.function.Consumer;

/** Takes numbered chunks of documents, from several threads at once. */
public interface DocumentSink {
  /** Lends a writer for one chunk. The chunk is whole if {@code documents} returns. */
  void chunk(int number, Consumer<DocumentWriter> documents);

  /**
   * Throws an {@link AqlException} for a document that a writer would refuse. Called where broken
   * rows are skipped, since a writer cannot take back a part of a document, and to word a refusal.
   */
  default void check(ObjectValue document) {}
}
