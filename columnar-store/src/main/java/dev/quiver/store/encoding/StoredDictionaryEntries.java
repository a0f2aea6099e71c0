package dev.quiver.store.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entries that a dictionary has in files. They are on the heap only while there is room. */
public final class StoredDictionaryEntries implements SharedDictionary.View {
  private record Loaded(StringTable table, Dictionary dictionary) {}

  /** What the files have of one path. */
  public record Source(List<DictionaryPiece> pieces, Dictionary.@Nullable RankStore ranks) {
    static final Source NONE = new Source(List.of(), null);
  }

  private final String path;
  private final List<DictionaryPiece> pieces;
  private final Dictionary.@Nullable RankStore ranks;
  private final DatabaseMemory memory;
  private final Lease lease;
  private volatile @Nullable Loaded loaded;
  private @Nullable DictionaryReader reader;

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
        .mapToLong(piece -> StringTable.footprint(piece.length(), piece.count()))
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
    int entry = code - 1;
    for (DictionaryPiece piece : pieces) {
      if (entry < piece.count()) {
        return Value.of(new String(piece.get(entry), UTF_8));
      }
      entry -= piece.count();
    }
    return null;
  }

  private Loaded load() {
    try (DatabaseMemory.Use _ = memory.use()) {
      DictionaryReader shared;
      synchronized (this) {
        if (loaded instanceof Loaded known) {
          return known;
        }
        if (reader == null) {
          lease.releaseAll();
          lease.add(footprint(), "reading the strings of '" + path + "'");
          reader = new DictionaryReader(pieces);
        }
        shared = reader;
      }
      lease.touch();
      return keep(shared.read());
    }
  }

  /** Hands the entries to a writer, who is charged for them from now on. */
  synchronized StringTable takeOver() {
    Loaded known =
        loaded instanceof Loaded before
            ? before
            : keep((reader == null ? new DictionaryReader(pieces) : reader).read());
    // An empty lease is not evicted, so from here on the entries stay.
    lease.releaseAll();
    loaded = known;
    return known.table();
  }

  /** Of the threads that have read the table, the first makes its dictionary. */
  private synchronized Loaded keep(StringTable table) {
    Loaded known = loaded;
    if (known == null) {
      known = new Loaded(table, table.published().dictionary());
      if (ranks != null) {
        known.dictionary().keepRanksIn(ranks);
      }
      loaded = known;
      reader = null;
    }
    return known;
  }
}
