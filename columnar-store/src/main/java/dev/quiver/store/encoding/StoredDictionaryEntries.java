package dev.quiver.store.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entries that a dictionary has in files. They are on the heap only while there is room. */
public final class StoredDictionaryEntries implements SharedDictionary.View {
  /** The entries in one mapped file: 4-byte ends, which count from the start of the bytes. */
  public record Piece(MemorySegment ends, MemorySegment bytes) {
    long count() {
      return ends.byteSize() / Integer.BYTES;
    }

    Value get(long entry) {
      int start = entry == 0 ? 0 : ends.getAtIndex(ValueLayout.JAVA_INT, entry - 1);
      int length = ends.getAtIndex(ValueLayout.JAVA_INT, entry) - start;
      return Value.of(
          new String(bytes.asSlice(start, length).toArray(ValueLayout.JAVA_BYTE), UTF_8));
    }
  }

  private record Loaded(StringTable table, Dictionary dictionary) {}

  /** What the files have of one path. */
  public record Source(List<Piece> pieces, Dictionary.@Nullable RankStore ranks) {
    static final Source NONE = new Source(List.of(), null);
  }

  private final String path;
  private final List<Piece> pieces;
  private final Dictionary.@Nullable RankStore ranks;
  private final DatabaseMemory memory;
  private final Lease lease;
  private volatile @Nullable Loaded loaded;

  StoredDictionaryEntries(String path, Source source, DatabaseMemory memory) {
    this.path = path;
    pieces = source.pieces();
    ranks = source.ranks();
    this.memory = memory;
    lease = memory.lease(() -> loaded = null);
  }

  /** What the entries take on the heap. */
  long footprint() {
    return pieces.stream()
        .mapToLong(piece -> StringTable.footprint(piece.bytes().byteSize(), piece.count()))
        .sum();
  }

  @Override
  public Dictionary get() {
    lease.touch();
    Loaded known = loaded;
    return (known == null ? load() : known).dictionary();
  }

  /** One entry, which is not worth loading all for; null if they are loaded or do not have it. */
  @Nullable Value fromFile(int code) {
    if (loaded != null || code == 0) {
      return null;
    }
    long entry = code - 1L;
    for (Piece piece : pieces) {
      if (entry < piece.count()) {
        return piece.get(entry);
      }
      entry -= piece.count();
    }
    return null;
  }

  private synchronized Loaded load() {
    Loaded known = loaded;
    if (known == null) {
      try (DatabaseMemory.Use _ = memory.use()) {
        lease.releaseAll();
        lease.add(footprint(), "reading the strings of '" + path + "'");
        known = read();
        loaded = known;
      }
    }
    return known;
  }

  /** Hands the entries to a writer, who is charged for them from now on. */
  synchronized StringTable takeOver() {
    Loaded before = loaded;
    Loaded known = before == null ? read() : before;
    // An empty lease is not evicted, so from here on the entries stay.
    lease.releaseAll();
    loaded = known;
    return known.table();
  }

  private Loaded read() {
    StringTable table = new StringTable();
    table.text.ensure(
        Math.toIntExact(pieces.stream().mapToLong(piece -> piece.bytes().byteSize()).sum()));
    table.reserve();
    pieces.forEach(table::appendAll);
    Dictionary dictionary = table.published().dictionary();
    if (ranks != null) {
      dictionary.keepRanksIn(ranks);
    }
    return new Loaded(table, dictionary);
  }
}
