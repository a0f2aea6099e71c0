package dev.quiver.spark.task;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.spill.BatchBytes;
import java.io.Serializable;

/**
 * Rows on their way from one stage to the next.
 *
 * @param feed the feed of the next stage that they belong to
 * @param target the partition that they go to
 * @param place their place in the order of all blocks: the sending partition, then a count
 */
public record ShuffleBlock(int feed, int target, long place, int rows, byte[] bytes)
    implements Serializable {
  public Batch batch() {
    return BatchBytes.decode(bytes);
  }

  ShuffleBlock with(byte[] encoded) {
    return new ShuffleBlock(feed, target, place, rows, encoded);
  }

  /** This block with other rows. */
  public ShuffleBlock with(Batch batch) {
    return new ShuffleBlock(feed, target, place, batch.size(), BatchBytes.encode(batch));
  }
}
