package dev.quiver.store.state;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.store.column.Revisions;
import dev.quiver.store.encoding.EncodedRowGroup;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.encoding.RowGroupWriter;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The documents of a long run of writes that reads none of them back. They go straight into column
 * buffers, so that the collector never has to move them about as it does the write buffer's.
 */
final class DirectRowGroupWriter {
  /** What the set takes for each key. */
  private static final int BYTES_PER_KEY = 96;

  private final RowGroupWriter writer;
  private final Set<String> keys = new HashSet<>();

  /** Generated keys count up and seldom come again, so their range stands in for them. */
  private long firstGenerated = Long.MAX_VALUE;

  private long lastGenerated = -1;

  /** Encoding changes the buffers, so it cannot be tried again. */
  private @Nullable AqlException failure;

  DirectRowGroupWriter(RowGroupWriter writer) {
    this.writer = writer;
  }

  RowGroupWriter writer() {
    return writer;
  }

  void add(String key, boolean generated, ObjectValue document) {
    writer.setRevision(Revisions.of(document));
    writer.write(document);
    if (generated) {
      lastGenerated = Long.parseLong(key);
      firstGenerated = Math.min(firstGenerated, lastGenerated);
    } else {
      keys.add(key);
    }
  }

  boolean mayHave(String key, byte[] bytes) {
    long number = lastGenerated < 0 ? -1 : Names.number(bytes, 0, bytes.length);
    return (number >= firstGenerated && number <= lastGenerated) || keys.contains(key);
  }

  long heldBytes() {
    return writer.heldBytes() + (long) BYTES_PER_KEY * keys.size();
  }

  /** Encodes the documents, of which there are some, and starts afresh. */
  EncodedRowGroup seal() {
    if (failure != null) {
      throw failure;
    }
    EncodedRowGroup group;
    try {
      group = writer.seal(_ -> true, true);
    } catch (AqlException e) {
      failure = e;
      throw e;
    }
    keys.clear();
    firstGenerated = Long.MAX_VALUE;
    lastGenerated = -1;
    return group;
  }
}
