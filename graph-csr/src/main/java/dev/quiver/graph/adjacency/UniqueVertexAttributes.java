package dev.quiver.graph.adjacency;

import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.graph.GraphWorker;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds out whether an attribute tells a graph's vertices apart, as the keys of users' own data
 * often do.
 */
final class UniqueVertexAttributes {
  private static final int BATCH = 2048;

  private UniqueVertexAttributes() {}

  /** True only if each vertex with a document has a value that is not null, and no two the same. */
  static boolean isUnique(Vertices vertices, String attribute, GraphWorker work) {
    long[] hashes = new long[vertices.count()];
    int size = 0;
    Scratch scratch = new Scratch();
    for (IdSpace.Range range : vertices.ranges()) {
      for (int first = range.first(); first < range.end(); first += BATCH) {
        work.checkCancelled();
        int count = Math.min(BATCH, range.end() - first);
        Vector documents =
            vertices.documents(Gather.sequence(first, count, scratch), count, scratch);
        Vector values =
            documents instanceof ReferenceVector references
                ? Vectors.read(references.attribute(attribute), scratch)
                : null;
        for (int index = 0; index < count; index++) {
          if (!vertices.isDangling(first + index)) {
            Value value =
                values == null ? documents.get(index).attribute(attribute) : values.get(index);
            if (value.isNull()) {
              return false;
            }
            hashes[size++] = ValueHash.of(value);
          }
        }
        scratch.release(0);
      }
    }
    Arrays.sort(hashes, 0, size);
    return IntStream.range(1, size).noneMatch(index -> hashes[index] == hashes[index - 1]);
  }
}
