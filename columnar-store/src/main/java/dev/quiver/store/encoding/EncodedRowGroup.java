package dev.quiver.store.encoding;

import dev.quiver.store.block.Block;

/**
 * A row group as it leaves a {@link RowGroupWriter}.
 *
 * @param firstKey the first of keys that count up and are not stored, or one of the constants
 * @param largestKey the largest key that spells a number, or -1
 */
public record EncodedRowGroup(Block block, int size, long firstKey, long largestKey) {
  /** The block holds the keys and a hash table of them. */
  public static final long STORED_KEYS = -1;

  /** No document has a key yet. */
  public static final long NO_KEYS = -2;
}
