package dev.quiver.engine.attach;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.store.encoding.Names;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/** Checks the keys that files bring with them, as an import would. */
final class OwnKeys {
  private OwnKeys() {}

  /**
   * Whether the rows have no keys, or all have legal and different ones. Hashes stand for the keys.
   */
  static boolean areSound(TableSource table, AttachedCollection.Resources resources) {
    if (!table.firstAttributes().contains(Names.KEY)) {
      return true;
    }
    Queue<long[]> hashes = new ConcurrentLinkedQueue<>();
    AtomicBoolean legal = new AtomicBoolean(true);
    try (MemoryBudget memory = resources.memory().queries().child()) {
      FullScan.read(
          table,
          new ScanColumn.Attribute(Names.KEY),
          resources.threads(),
          keys -> {
            memory.reserve(2L * Long.BYTES * keys.size(), "checking a file's keys");
            StringVector texts = DocumentSource.texts(keys, Scratch.HEAP);
            long[] batch = new long[keys.size()];
            for (int row = 0; row < batch.length; row++) {
              if (!Names.isKey(texts.bytes(), texts.starts()[row], texts.ends()[row])) {
                legal.set(false);
              }
              batch[row] = ValueHash.of(texts.bytes(), texts.starts()[row], texts.ends()[row]);
            }
            hashes.add(batch);
          });
      long[] all = hashes.stream().flatMapToLong(Arrays::stream).toArray();
      Arrays.parallelSort(all);
      return legal.get()
          && IntStream.range(1, all.length).allMatch(row -> all[row - 1] != all[row]);
    }
  }
}
