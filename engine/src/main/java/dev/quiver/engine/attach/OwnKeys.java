package dev.quiver.engine.attach;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.load.FileTable;
import dev.quiver.store.encoding.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Checks the keys, ids and edge ends that files bring with them, as an import would. */
final class OwnKeys {
  private final List<String> names;
  private final MemoryBudget memory;
  private final Queue<long[]> hashes = new ConcurrentLinkedQueue<>();
  private volatile boolean legal = true;
  private volatile boolean losesIds;

  private OwnKeys(List<String> names, MemoryBudget memory) {
    this.names = names;
    this.memory = memory;
  }

  /**
   * Whether the rows have no keys, or all have legal and different ones; and whether edges have
   * legal ends. Hashes stand for the keys.
   */
  static boolean areSound(
      FileTable table, AttachedCollection.Resources resources, Consumer<String> notes) {
    List<String> first = table.firstAttributes();
    List<String> names = new ArrayList<>();
    if (first.contains(Names.KEY)) {
      names.addAll(first.contains(Names.ID) ? List.of(Names.KEY, Names.ID) : List.of(Names.KEY));
    } else if (table.anySchemaHas(Names.KEY)) {
      return false;
    }
    if (DocumentSource.isEdge(table)) {
      names.addAll(List.of(Names.FROM, Names.TO));
    }
    boolean losesIds = first.contains(Names.ID);
    if (!names.isEmpty()) {
      try (MemoryBudget memory = resources.memory().queries().child()) {
        OwnKeys check = new OwnKeys(names, memory);
        FullScan.read(table, names, resources.threads(), check::add);
        if (!check.legal || check.hasRepeats()) {
          return false;
        }
        losesIds &= check.losesIds || !names.contains(Names.ID);
      }
    }
    if (losesIds) {
      notes.accept(Names.LOST_IDS);
    }
    return true;
  }

  private void add(List<Vector> batch) {
    for (int column = 0; column < batch.size(); column++) {
      switch (names.get(column)) {
        case Names.KEY -> addKeys(texts(batch.get(column)));
        case Names.ID -> addIds(batch.get(column), texts(batch.getFirst()));
        default -> addEnds(texts(batch.get(column)));
      }
    }
  }

  private static StringVector texts(Vector values) {
    return DocumentSource.texts(values, Scratch.HEAP);
  }

  private void addKeys(StringVector keys) {
    memory.reserve(2L * Long.BYTES * keys.size(), "checking a file's keys");
    long[] batch = new long[keys.size()];
    for (int row = 0; row < batch.length; row++) {
      if (!Names.isKey(keys.bytes(), keys.starts()[row], keys.ends()[row])) {
        legal = false;
      }
      batch[row] = ValueHash.of(keys.bytes(), keys.starts()[row], keys.ends()[row]);
    }
    hashes.add(batch);
  }

  /** An id that ends in its document's key says nothing that would be lost. */
  private void addIds(Vector values, StringVector keys) {
    StringVector ids = texts(values);
    for (int row = 0; row < ids.size() && !losesIds; row++) {
      int start = keys.starts()[row];
      int end = keys.ends()[row];
      int slash = ids.ends()[row] - (end - start) - 1;
      boolean repeatsKey =
          slash >= ids.starts()[row]
              && ids.bytes()[slash] == '/'
              && Arrays.equals(ids.bytes(), slash + 1, ids.ends()[row], keys.bytes(), start, end);
      if (!repeatsKey && !values.get(row).isNull()) {
        losesIds = true;
      }
    }
  }

  private void addEnds(StringVector ends) {
    for (int row = 0; row < ends.size(); row++) {
      if (!Names.isId(ends.bytes(), ends.starts()[row], ends.ends()[row])) {
        legal = false;
      }
    }
  }

  private boolean hasRepeats() {
    long[] all = hashes.stream().flatMapToLong(Arrays::stream).toArray();
    Arrays.parallelSort(all);
    return IntStream.range(1, all.length).anyMatch(row -> all[row - 1] == all[row]);
  }
}
