package dev.quiver.store;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.memory.DatabaseMemory;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One collection within a {@link Snapshot}. Snapshots between which it did not change give the same
 * instance, so what is derived from it can be cached by identity.
 */
public interface CollectionSnapshot {
  /** The step of a path that leads from an array to its elements. */
  String ELEMENTS = "[*]";

  /** In a path for {@link #statistics}, the step from a document id to its collection's name. */
  String COLLECTION_OF_ID = "[collection]";

  /** Unique within the store; a collection that is dropped and made again gets another. */
  long id();

  String name();

  CollectionType type();

  default boolean isEdge() {
    return type() == CollectionType.EDGE;
  }

  /** What was given at creation or set since, such as {@code schema} and {@code keyOptions}. */
  ObjectValue properties();

  /** The highest number that the key generator has used or passed, by now; 0 if none. */
  default long lastKey() {
    return 0;
  }

  /** The number of live documents. */
  long count();

  /** About {@link #count}, and 0 only if that is. It never reads all of a file. */
  default long estimatedCount() {
    return count();
  }

  /** Whether the collection is made of files outside the store, and so is read-only. */
  default boolean isAttached() {
    return false;
  }

  /** The error for a change to an attached collection. */
  static AqlException readOnly(String name) {
    return new AqlException(
        ErrorCode.FORBIDDEN,
        "the collection '"
            + name
            + "' is attached, and so is read-only; import its files to change it, index it, or name"
            + " it in a view or a graph");
  }

  /**
   * The files of an attached collection, if they can be scanned in place. Whatever needs row ids,
   * as {@link #documents} does, makes such a collection import them into memory.
   */
  default @Nullable TableSource source() {
    return null;
  }

  /** About what a document takes before it is encoded; 0 while there are few. */
  long documentBytes();

  /** The documents by row id, with their system attributes. Deleted rows can still be read. */
  Column documents();

  /** The groups in scan order. Group {@code i} starts at row {@code i << groupShift()}. */
  List<RowGroup> rowGroups();

  int groupShift();

  /** One more than the highest row id. Ids between the groups' ranges are unused. */
  default int rowLimit() {
    return rowGroups().isEmpty() ? 0 : rowGroups().getLast().endRow();
  }

  /** Whether a document of this snapshot has the row id, which is not negative. */
  boolean isLive(int row);

  /** The row of the live document with this key, or -1. */
  int rowOf(String key);

  /** The row for each key; -1 where there is none or the value is no string. */
  int[] rowsOfKeys(Vector keys, Scratch scratch);

  /** As {@link #rowsOfKeys}, for ids: {@code name/key}. Other collections' ids give -1. */
  int[] rowsOfIds(Vector ids, Scratch scratch);

  /** Estimates for a path of attribute names and {@link #ELEMENTS}, made on first need. */
  PathStatistics statistics(List<String> path);

  /** Keeps the statistics of the paths in a derived file, where the collection can have one. */
  default void saveStatistics(int threads) {}

  /** The paths that documents have, parents first. Of very many, rare ones may be left out. */
  List<List<String>> paths();

  /** The database's budget, to which whatever is derived from the collection is charged. */
  DatabaseMemory memory();

  /** One object of each kind that all snapshots of this collection share, for caches. */
  <T> T attachment(Class<T> kind, Supplier<T> maker);

  /**
   * Maps what {@link #writeDerived} stored, aligned to 64 bytes and valid while it is reachable.
   * Gives null if it is absent or damaged. The caller decides whether it is still up to date.
   */
  @Nullable MemorySegment readDerived(String name, @Nullable RowGroup source);

  /**
   * Stores the parts end to end, as data that can be made again from the documents. Does nothing in
   * memory, in a read-only store, or on a full disk.
   *
   * @param source the sealed group with which the data is deleted; without one, it goes with the
   *     collection
   */
  void writeDerived(String name, @Nullable RowGroup source, List<MemorySegment> parts);

  void deleteDerived(String name, @Nullable RowGroup source);
}
