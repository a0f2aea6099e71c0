package dev.quiver.store.column;

import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.block.Block;
import dev.quiver.store.block.RawMemory;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.EncodedRowGroup;
import dev.quiver.store.encoding.StoredKeyHashTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A row group in columns. Its block is not looked at before the first read. */
public final class SealedRowGroup {
  /** The decoded description; {@code keySlots} is an address only where keys are stored. */
  record Content(
      ColumnChunk body,
      ColumnChunk revisions,
      ColumnChunk keys,
      PlainStrings keyText,
      long keySlots,
      Runnable keyVerifier) {}

  private final long identity;
  private final Block block;
  private final int size;
  private final long firstKey;
  private final Dictionaries dictionaries;
  private volatile @Nullable Content content;
  private volatile long weight = -1;

  /** For {@code firstKey}, see {@link EncodedRowGroup}. */
  public SealedRowGroup(
      long identity, Block block, int size, long firstKey, Dictionaries dictionaries) {
    this.identity = identity;
    this.block = block;
    this.size = size;
    this.firstKey = firstKey;
    this.dictionaries = dictionaries;
  }

  public long identity() {
    return identity;
  }

  public Block block() {
    return block;
  }

  public int size() {
    return size;
  }

  public long firstKey() {
    return firstKey;
  }

  public boolean storesKeys() {
    return firstKey == EncodedRowGroup.STORED_KEYS;
  }

  Content content() {
    Content known = content;
    if (known == null) {
      known = decode(new ChunkDecoder(block, dictionaries));
      content = known;
    }
    return known;
  }

  private Content decode(ChunkDecoder decoder) {
    ColumnChunk body = decoder.chunk("", size);
    ColumnChunk revisions =
        ColumnChunk.of(
            new PlainStrings.RevisionStrings(decoder.integers()), size, decoder.verifier());
    PlainStrings keys = storesKeys() ? decoder.text() : new PlainStrings.Counting(firstKey);
    long slots = storesKeys() ? decoder.address() : 0;
    Runnable verifier = decoder.verifier();
    return new Content(
        body, revisions, ColumnChunk.of(keys, size, verifier), keys, slots, verifier);
  }

  /** About how many bytes the group took while it was being written. */
  public long weight() {
    long known = weight;
    if (known < 0) {
      ChunkDecoder decoder = new ChunkDecoder(block, dictionaries);
      decode(decoder);
      known = decoder.number();
      weight = known;
    }
    return known;
  }

  private Content keyed() {
    Content known = content();
    known.keys().parts();
    return known;
  }

  /** Room for any key. */
  public static byte[] newKeyBuffer() {
    return new byte[256 + PlainStrings.SLACK];
  }

  /** Writes a row's key to the start of a {@link #newKeyBuffer}, and gives its length. */
  public int copyKey(int position, byte[] buffer) {
    return keyed().keyText().copy(position, buffer, 0);
  }

  /** For a group that stores keys. */
  public boolean hasKey(int position, byte[] bytes, int start, int end) {
    return ((PlainStrings.Plain) keyed().keyText()).matches(position, bytes, start, end);
  }

  /** For a group that stores keys: the one position with this key that can be live, or -1. */
  public int find(long hash, byte[] bytes, int start, int end) {
    long slots = keyed().keySlots();
    int count = StoredKeyHashTable.count(size);
    for (int at = StoredKeyHashTable.home(hash, count); ; at = at + 1 == count ? 0 : at + 1) {
      int slot = RawMemory.getInt(slots + 4L * at);
      if (slot == 0) {
        return -1;
      }
      if (StoredKeyHashTable.mayHold(slot, hash)
          && hasKey(StoredKeyHashTable.position(slot), bytes, start, end)) {
        return StoredKeyHashTable.position(slot);
      }
    }
  }

  /** The positions that {@link #find} can give. */
  public BitSet findable() {
    long slots = keyed().keySlots();
    BitSet positions = new BitSet(size);
    for (int at = StoredKeyHashTable.count(size) - 1; at >= 0; at--) {
      int slot = RawMemory.getInt(slots + 4L * at);
      if (slot != 0) {
        positions.set(StoredKeyHashTable.position(slot));
      }
    }
    return positions;
  }

  /** Adds the paths that have chunks, parents first. */
  public void addPaths(Set<List<String>> paths) {
    addPaths(content().body(), List.of(), paths);
  }

  private static void addPaths(ColumnChunk chunk, List<String> path, Set<List<String>> paths) {
    Map<String, ColumnChunk> below = new LinkedHashMap<>(chunk.children());
    if (chunk.elementCount() > 0) {
      below.put(CollectionSnapshot.ELEMENTS, chunk.elements());
    }
    below.forEach(
        (step, child) -> {
          List<String> longer = new ArrayList<>(path);
          longer.add(step);
          paths.add(List.copyOf(longer));
          addPaths(child, longer, paths);
        });
  }
}
