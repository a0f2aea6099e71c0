package dev.quiver.exec.aggregate.key;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gives each distinct key, by AQL's equality, an id; ids count up from 0 in the order of first
 * occurrence. A table belongs to one thread, but once it is full any may read its keys.
 */
public final class GroupTable {
  private KeyPacker packer;
  private KeyFormat format;
  private PackedKeyHashTable index;

  /** For columns whose codes stand for several equal values, the one that each group came with. */
  private final @Nullable VectorBuilder[] spellings;

  private long spellingBytes;

  public GroupTable(int columns) {
    this(columns, 0);
  }

  /** Makes a table for keys of at least one column, to which about so many rows will come. */
  public GroupTable(int columns, long expectedRows) {
    packer = new KeyPacker(columns);
    format = packer.format();
    index = new PackedKeyHashTable(1, 0, expectedRows);
    spellings = new VectorBuilder[columns];
  }

  public int size() {
    return index.size();
  }

  /** Each row's group id, in scratch memory. Columns after the keys are ignored. */
  public int[] assign(Vector[] columns, int count, Scratch scratch) {
    int known = size();
    long[][] words = packer.pack(columns, count, scratch);
    while (packer.format() != format) {
      KeyFormat needed = packer.format();
      repack(scratch);
      if (format != needed) {
        words = packer.pack(columns, count, scratch);
      }
    }
    int[] ids = index.assign(words, count, scratch);
    if (size() > known && !isExact()) {
      keepSpellings(columns, ids, count, known, scratch);
    }
    return ids;
  }

  /** As {@link #assign}, for keys that were packed in a stateless format. */
  public int[] assignPacked(KeyFormat packedAs, long[][] words, int count, Scratch scratch) {
    if (size() == 0 && !format.packsAs(packedAs)) {
      packer = new KeyPacker(packedAs);
      repack(scratch);
    }
    return format.packsAs(packedAs)
        ? index.assign(words, count, scratch)
        : assign(packedAs.unpack(words, count, scratch), count, scratch);
  }

  /** The rows that began the groups from {@code firstId} on, given the ids just assigned. */
  public static int[] firstRows(int[] ids, int count, int firstId, Scratch scratch) {
    int[] rows = scratch.ints(count);
    int next = firstId;
    for (int row = 0; row < count; row++) {
      rows[next - firstId] = row;
      next += ids[row] == next ? 1 : 0;
    }
    return rows;
  }

  /** One key column of the groups with these ids. */
  public Vector keys(int column, int[] ids, int count, Scratch scratch) {
    VectorBuilder spelling = spellings[column];
    return spelling != null
        ? spelling.build().take(ids, count, scratch)
        : format.unpack(
            column,
            Gather.longs(index.words(format.word(column)), ids, count, scratch),
            count,
            scratch);
  }

  /** All key columns of {@code count} groups, starting at {@code from}. */
  public Batch keys(int from, int count, Scratch scratch) {
    int[] ids = Gather.sequence(from, count, scratch);
    Vector[] columns = new Vector[spellings.length];
    Arrays.setAll(columns, column -> keys(column, ids, count, scratch));
    return new Batch(columns, count);
  }

  /** Whether the keys are known to be so narrow that they index an array, with no hashing. */
  public boolean isDirect() {
    return index.isDirect() && format.isStateless();
  }

  /**
   * Forgets all groups, but keeps the memory and the format, which later keys are likely to fit.
   */
  public void clear() {
    packer.clear();
    index.clear();
    Arrays.fill(spellings, null);
    spellingBytes = 0;
  }

  public long footprint() {
    return packer.footprint() + index.footprint() + spellingBytes;
  }

  boolean isExact() {
    for (KeyCodec codec : format.codecs()) {
      if (!codec.isExact()) {
        return false;
      }
    }
    return true;
  }

  /** Moves the groups to the packer's format; their ids stay. */
  private void repack(Scratch scratch) {
    int mark = scratch.mark();
    int size = size();
    long[][] words = new long[format.wordCount()][];
    Arrays.setAll(words, index::words);
    if (size > 0 && packer.format().keepsCodesOf(format)) {
      words = packer.format().move(format, words, size, scratch);
    } else if (size > 0) {
      Vector[] keys = format.unpack(words, size, scratch);
      words = packer.pack(keys, size, scratch);
      // The new codes may no longer tell the old groups' spellings apart.
      for (int column = 0; column < keys.length; column++) {
        startSpelling(column, packer.format(), keys[column]);
      }
    }
    format = packer.format();
    index = new PackedKeyHashTable(format.wordCount(), format.bits(), index.rows());
    if (size > 0) {
      index.assign(words, size, scratch);
    }
    scratch.release(mark);
  }

  private void startSpelling(int column, KeyFormat under, Vector earlier) {
    if (spellings[column] == null && !under.codecs().get(column).isExact()) {
      VectorBuilder spelling = new VectorBuilder();
      spelling.append(earlier);
      spellings[column] = spelling;
    }
  }

  private void keepSpellings(Vector[] columns, int[] ids, int count, int known, Scratch scratch) {
    int[] rows = firstRows(ids, count, known, scratch);
    for (int column = 0; column < spellings.length; column++) {
      if (format.codecs().get(column).isExact()) {
        continue;
      }
      if (spellings[column] == null) {
        startSpelling(
            column, format, keys(column, Gather.sequence(0, known, scratch), known, scratch));
      }
      Vector added =
          Vectors.copy(
              RowIdKeys.readOthers(columns[column].take(rows, size() - known, scratch), scratch));
      requireNonNull(spellings[column]).append(added);
      spellingBytes += Vectors.footprint(added);
    }
  }
}
