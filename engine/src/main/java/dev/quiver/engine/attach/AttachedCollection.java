package dev.quiver.engine.attach;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.table.TableSource;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.load.FileTable;
import dev.quiver.formats.load.InputFiles;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionType;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.RowGroup;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.block.RefCounted;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.state.LogicalClock;
import dev.quiver.store.transaction.Stores;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A collection of files, as they were at one moment.
 *
 * <p>Scans read the files in place. A traversal, a lookup by key or anything else that needs row
 * ids reads a copy, which is imported into memory on first need and kept until the files change.
 */
final class AttachedCollection extends RefCounted implements CollectionSnapshot {
  private static final long WAIT_NANOSECONDS = 10_000_000;

  private final ReentrantLock importing = new ReentrantLock();

  /** What the attached collections of one database share. */
  record Resources(StoreOptions store, DatabaseMemory memory, int threads, LogicalClock clock) {}

  /** The store counts its ids with another clock, which starts from the same time of day. */
  private static final long ID_MARK = 1L << 62;

  private final String name;
  private final InputFiles files;
  private final Attachment.Options options;
  private final Resources resources;
  private final long revision;
  private final Map<List<String>, PathStatistics> statistics = new ConcurrentHashMap<>();
  private boolean opened;
  private @Nullable TableSource source;
  private volatile long count = -1;
  private volatile @Nullable Snapshot copy;

  /** Takes over the files. */
  AttachedCollection(
      String name, InputFiles files, Attachment.Options options, Resources resources) {
    this.name = name;
    this.files = files;
    this.options = options;
    this.resources = resources;
    revision = resources.clock().next();
  }

  boolean hasFiles(InputFiles others) {
    return files.list().equals(others.list());
  }

  @Override
  public synchronized @Nullable TableSource source() {
    if (!opened) {
      FileTable table = new FileTable(files, options.reading(), options.notes());
      // An import settles what becomes of keys and ends that are missing, illegal or repeated.
      source =
          OwnKeys.areSound(table, resources, options.notes())
              ? new DocumentSource(
                  table, name, revision, new LateKeys(table, this::imported, resources.threads()))
              : null;
      opened = true;
    }
    return source;
  }

  private CollectionSnapshot imported() {
    Snapshot known = copy;
    return (known == null ? importCopy() : known).collection(name);
  }

  /** Waits for another query's import, but not past this one's cancellation. */
  private Snapshot importCopy() {
    Runnable checkCancelled = CancellationScope.currentCheck();
    while (!importing.tryLock()) {
      checkCancelled.run();
      LockSupport.parkNanos(WAIT_NANOSECONDS);
    }
    try {
      return importOnce();
    } finally {
      importing.unlock();
    }
  }

  private Snapshot importOnce() {
    Snapshot known = copy;
    if (known == null) {
      // The snapshot outlives its store.
      try (Store store = Stores.inMemory(resources.store(), resources.memory())) {
        options.importer().load(files, store, revision);
        files.list().forEach(InputFile::checkUnchanged);
        known = store.snapshot();
      }
      copy = known;
    }
    return known;
  }

  @Override
  protected void free() {
    if (copy instanceof Snapshot snapshot) {
      snapshot.close();
    }
    files.close();
  }

  @Override
  public boolean isAttached() {
    return true;
  }

  @Override
  public long id() {
    return ID_MARK | revision;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public CollectionType type() {
    if (!(source() instanceof TableSource table)) {
      return imported().type();
    }
    return DocumentSource.isEdge(table) ? CollectionType.EDGE : CollectionType.DOCUMENT;
  }

  @Override
  public ObjectValue properties() {
    return ObjectValue.EMPTY;
  }

  @Override
  public long count() {
    if (count < 0) {
      count =
          source() instanceof TableSource table
              ? FullScan.count(table, resources.threads())
              : imported().count();
    }
    return count;
  }

  @Override
  public long estimatedCount() {
    return source() instanceof TableSource table ? table.estimatedRows() : count();
  }

  @Override
  public long documentBytes() {
    return source() == null ? imported().documentBytes() : 0;
  }

  @Override
  public PathStatistics statistics(List<String> path) {
    return source() instanceof TableSource table
        ? statistics.computeIfAbsent(path, _ -> SourceStatistics.of(table, path))
        : imported().statistics(path);
  }

  @Override
  public List<List<String>> paths() {
    return source() instanceof TableSource table
        ? SourceStatistics.paths(table)
        : imported().paths();
  }

  @Override
  public DatabaseMemory memory() {
    return resources.memory();
  }

  @Override
  public Column documents() {
    return imported().documents();
  }

  @Override
  public List<RowGroup> rowGroups() {
    return imported().rowGroups();
  }

  @Override
  public int groupShift() {
    return imported().groupShift();
  }

  @Override
  public boolean isLive(int row) {
    return imported().isLive(row);
  }

  @Override
  public int rowOf(String key) {
    return imported().rowOf(key);
  }

  @Override
  public int[] rowsOfKeys(Vector keys, Scratch scratch) {
    return imported().rowsOfKeys(keys, scratch);
  }

  @Override
  public int[] rowsOfIds(Vector ids, Scratch scratch) {
    return imported().rowsOfIds(ids, scratch);
  }

  @Override
  public <T> T attachment(Class<T> kind, Supplier<T> maker) {
    return imported().attachment(kind, maker);
  }

  @Override
  public @Nullable MemorySegment readDerived(String derived, @Nullable RowGroup group) {
    return null;
  }

  @Override
  public void writeDerived(String derived, @Nullable RowGroup group, List<MemorySegment> parts) {}

  @Override
  public void deleteDerived(String derived, @Nullable RowGroup group) {}
}
