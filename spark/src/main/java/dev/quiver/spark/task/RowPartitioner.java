package dev.quiver.spark.task;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.spill.BatchBytes;
import java.io.Serializable;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Chooses the partition of each row by its keys. */
public sealed interface RowPartitioner extends Serializable {
  RowPartitioner TOGETHER = new ByHash(1);

  int partitions();

  /** Makes the function from a batch of keys to its rows' partitions. */
  Function<Batch, int[]> open();

  /** By AQL's hash, so that all keys that AQL calls equal meet. */
  record ByHash(int partitions) implements RowPartitioner {
    @Override
    public Function<Batch, int[]> open() {
      return keys -> {
        long[] hashes = RowHashes.of(keys.columns(), keys.size(), Scratch.HEAP);
        // The tables of the next stage index by the hash's own bits, so these are mixed again.
        int[] targets = new int[keys.size()];
        for (int row = 0; row < targets.length; row++) {
          targets[row] = (int) Math.unsignedMultiplyHigh(ValueHash.of(hashes[row]), partitions);
        }
        return targets;
      };
    }
  }

  /**
   * By AQL's order.
   *
   * @param bounds the encoded, sorted keys at which each partition but the first begins
   */
  record ByRange(int partitions, byte[] bounds, boolean[] descending) implements RowPartitioner {
    @Override
    public Function<Batch, int[]> open() {
      Batch limits = BatchBytes.decode(bounds);
      return keys ->
          IntStream.range(0, keys.size())
              .map(
                  row -> {
                    int low = 0;
                    for (int high = limits.size(); low < high; ) {
                      int middle = (low + high) >>> 1;
                      if (compare(limits, middle, keys, row, descending) <= 0) {
                        low = middle + 1;
                      } else {
                        high = middle;
                      }
                    }
                    return low;
                  })
              .toArray();
    }

    public static int compare(
        Batch left, int leftRow, Batch right, int rightRow, boolean[] descending) {
      for (int key = 0; key < descending.length; key++) {
        int order =
            Integer.signum(
                RowOrder.compare(left.column(key), leftRow, right.column(key), rightRow));
        if (order != 0) {
          return descending[key] ? -order : order;
        }
      }
      return 0;
    }
  }
}
