package dev.quiver.store.disk;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.block.AllocatedBlocks;
import dev.quiver.store.block.BlockContent;
import dev.quiver.store.block.BlockStore;
import dev.quiver.store.block.ByteWriter;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.state.CollectionChange;
import dev.quiver.store.state.CollectionIdentity;
import dev.quiver.store.state.CollectionLayout;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.DerivedFiles;
import dev.quiver.store.state.DraftState;
import dev.quiver.store.state.KeyGenerator;
import dev.quiver.store.state.LogicalClock;
import dev.quiver.store.state.Persistence;
import dev.quiver.store.state.StoreEnvironment;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * A stored database. Files other than the log never change; a checkpoint writes new ones, syncs
 * them, and then renames a new manifest over the old, which is its one moment of effect.
 */
public final class DatabaseDirectory implements Persistence {
  private static final String BLOCK_SUFFIX = ".arrow";
  private static final String NEXT_MANIFEST = "manifest.new";

  /** A reader starts over when the writer's checkpoint removes files that it was about to open. */
  private static final int READ_ATTEMPTS = 20;

  private final Path path;
  private final StoreOptions options;
  private final FaultInjector faults;
  private final @Nullable WriterLock lock;
  private final DerivedDirectory derived;
  private final AllocatedBlocks allocated = new AllocatedBlocks();
  private final AtomicLong mappedBytes = new AtomicLong();
  private LogicalClock clock = new LogicalClock();
  private Manifest manifest;
  private WriteAheadLog log;

  /** The files that the manifest names, each held once. */
  private Set<BlockFile> named = new LinkedHashSet<>();

  private Map<Long, DictionaryFiles> dictionaries = new HashMap<>();

  /** A failed sync may have dropped earlier records from the cache, so a checkpoint must follow. */
  private boolean logSuspect;

  /** Set when it is unknown what the disk holds, after which nothing more is written. */
  private @Nullable AqlException broken;

  private DatabaseDirectory(
      Path path, StoreOptions options, FaultInjector faults, @Nullable WriterLock lock) {
    this.path = path;
    this.faults = faults;
    this.lock = lock;
    derived = new DerivedDirectory(path, lock != null);
    boolean fresh = lock != null && !Files.exists(path.resolve(Manifest.NAME));
    manifest =
        fresh
            ? new Manifest(0, options.groupShift(), 0, List.of(), Map.of())
            : Manifest.read(path.resolve(Manifest.NAME));
    int groupShift = manifest.groupShift();
    this.options =
        Decoding.of(path.resolve(Manifest.NAME), () -> options.withGroupShift(groupShift));
    log = new WriteAheadLog(path.resolve(manifest.logName()), faults);
    if (fresh) {
      install(manifest);
    }
  }

  public static DatabaseDirectory open(Path path, StoreOptions options, FaultInjector faults) {
    if (!Files.exists(path.resolve(Manifest.NAME))) {
      if (options.readOnly()) {
        throw new AqlException(ErrorCode.DATABASE_NOT_FOUND, "there is no database in " + path);
      }
      // Files are swept from a database's directory, so none that is in use may become one.
      if (!Set.of(WriterLock.NAME, NEXT_MANIFEST, "log-0", "lost+found", Manifest.NAME)
          .containsAll(Disk.list(path))) {
        throw new AqlException(
            ErrorCode.DATABASE_NOT_FOUND,
            path
                + " has no manifest and is not empty; a new database needs a new or empty"
                + " directory");
      }
    }
    if (options.readOnly()) {
      return new DatabaseDirectory(path, options, faults, null);
    }
    WriterLock lock;
    try {
      if (!Files.isDirectory(path)) {
        Files.createDirectories(path);
        Disk.syncDirectory(requireNonNull(path.toAbsolutePath().getParent()));
      }
      lock = WriterLock.take(path);
    } catch (IOException e) {
      throw Disk.cannotWrite(path, e);
    }
    try {
      return new DatabaseDirectory(path, options, faults, lock);
    } catch (RuntimeException e) {
      lock.release();
      throw e;
    }
  }

  /** The options, with the size of row groups that the database was made with. */
  public StoreOptions options() {
    return options;
  }

  /** A reader keeps the groups that it seals while replaying the log in memory. */
  @Override
  public BlockStore blocks(MemoryBudget memory) {
    return content -> lock == null ? allocated.store(content, memory) : mapGroup(write(content));
  }

  @Override
  public DerivedFiles derived() {
    return derived;
  }

  @Override
  public boolean isStored() {
    return true;
  }

  private BlockFile.Seal write(BlockContent content) {
    return BlockFile.write(path.resolve(clock.next() + BLOCK_SUFFIX), content, faults);
  }

  @SuppressWarnings("MustBeClosedChecker") // The block closes the arena when it is freed.
  private BlockFile mapGroup(BlockFile.Seal seal) {
    Arena arena = Arena.ofShared();
    mappedBytes.addAndGet(seal.length());
    return new BlockFile(
        path,
        seal,
        arena,
        () -> {
          arena.close();
          mappedBytes.addAndGet(-seal.length());
        });
  }

  private BlockFile mapDictionaries(BlockFile.Seal seal) {
    return new BlockFile(path, seal, Arena.ofAuto(), () -> {});
  }

  @Override
  public DatabaseState recover(StoreEnvironment environment) {
    clock = environment.clock();
    for (int attempt = 1; ; attempt++) {
      clock.pass(manifest.lastTick());
      try (DraftState draft =
          new DraftState(Decoding.of(path.resolve(Manifest.NAME), () -> load(environment)))) {
        List<byte[]> records;
        try {
          records = log.read();
        } catch (AqlException e) {
          if (attempt < READ_ATTEMPTS && isOutdated()) {
            continue;
          }
          throw e;
        }
        // The writer deletes the old log first, so all files were still there when they were
        // mapped.
        if (lock != null) {
          sweep();
        }
        return Decoding.of(
            log.path(),
            () -> {
              records.forEach(record -> LogRecords.replay(record, draft));
              return draft.build();
            });
      }
    }
  }

  private boolean isOutdated() {
    long generation = manifest.generation();
    manifest = Manifest.read(path.resolve(Manifest.NAME));
    log = new WriteAheadLog(path.resolve(manifest.logName()), faults);
    return manifest.generation() != generation;
  }

  private DatabaseState load(StoreEnvironment environment) {
    named.forEach(BlockFile::release);
    named.clear();
    SortedMap<String, CollectionState> collections = new TreeMap<>();
    for (Manifest.CollectionEntry stored : manifest.collections()) {
      List<BlockFile> files = new ArrayList<>();
      for (BlockFile.Seal seal : stored.dictionaryFiles()) {
        files.add(keep(mapDictionaries(seal)));
      }
      DictionaryFiles words =
          DictionaryFiles.open(files, stored.dictionarySizes(), environment.memory());
      dictionaries.put(stored.id(), words);
      List<SealedRowGroup> groups = new ArrayList<>();
      @Nullable RoaringBitmap[] deleted = new RoaringBitmap[stored.groups().size() + 1];
      for (Manifest.Group group : stored.groups()) {
        deleted[groups.size()] = group.deleted();
        groups.add(
            new SealedRowGroup(
                group.identity(),
                keep(mapGroup(group.file())),
                group.size(),
                group.firstKey(),
                words.dictionaries()));
      }
      KeyGenerator keys = new KeyGenerator(stored.properties().attribute("keyOptions"));
      keys.pass(stored.lastKey());
      CollectionLayout layout =
          new CollectionLayout(
              new CollectionIdentity(environment, stored.id(), keys),
              stored.name(),
              stored.type(),
              words.dictionaries(),
              groups);
      collections.put(stored.name(), new CollectionState(layout, stored.properties(), deleted, 0));
    }
    DatabaseState state = new DatabaseState(collections, manifest.entries(), 0);
    for (CollectionState collection : collections.values()) {
      collection.layout().release();
    }
    return state;
  }

  private BlockFile keep(BlockFile file) {
    file.kept = true;
    named.add(file);
    return file;
  }

  /** Deletes what a crash has left behind. */
  private void sweep() {
    Set<String> wanted = new HashSet<>();
    wanted.add(manifest.logName());
    for (BlockFile file : named) {
      wanted.add(file.seal.name());
    }
    for (String name : Disk.list(path)) {
      boolean unwanted =
          !wanted.contains(name) && !name.equals(Manifest.NAME) && !name.equals(WriterLock.NAME);
      if (unwanted && name.matches("\\d{18,}\\.arrow|log-\\d+|manifest\\.new")) {
        Disk.discard(path.resolve(name));
      }
    }
    derived.sweep(manifest, true);
  }

  @Override
  public boolean log(List<CollectionChange> changes, boolean sync) {
    checkSound();
    ByteWriter record = logSuspect ? null : LogRecords.encode(changes);
    if (record == null) {
      return false;
    }
    try {
      log.append(record, sync);
      return true;
    } catch (IOException e) {
      logSuspect = sync;
      try {
        log.dropBroken();
      } catch (IOException second) {
        broken = Disk.cannotWrite(log.path(), second);
      }
      throw Disk.cannotWrite(log.path(), e);
    }
  }

  @Override
  public long logBytes() {
    return log.length();
  }

  @Override
  public void checkpoint(DatabaseState state) {
    checkSound();
    Set<BlockFile> next = new LinkedHashSet<>();
    Map<Long, DictionaryFiles> nextDictionaries = new HashMap<>();
    List<BlockFile> made = new ArrayList<>();
    try {
      List<Manifest.CollectionEntry> collections = new ArrayList<>();
      for (CollectionState collection : state.collections().values()) {
        DictionaryFiles words = dictionaryFiles(collection, made);
        nextDictionaries.put(collection.id(), words);
        next.addAll(words.files());
        collections.add(describe(collection, words, next));
      }
      for (BlockFile file : next) {
        if (!named.contains(file)) {
          sync(file);
        }
      }
      WriteAheadLog old = log;
      install(
          new Manifest(
              manifest.generation() + 1,
              manifest.groupShift(),
              clock.next(),
              collections,
              state.entries()));
      for (BlockFile file : next) {
        file.kept = true;
        file.retain();
      }
      if (broken == null) {
        retire(old, next);
      }
      named.forEach(BlockFile::release);
      named = next;
      dictionaries = nextDictionaries;
      checkSound();
    } finally {
      made.forEach(BlockFile::release);
    }
  }

  private DictionaryFiles dictionaryFiles(CollectionState collection, List<BlockFile> made) {
    DictionaryFiles words = dictionaries.get(collection.id());
    if (words == null || words.dictionaries() != collection.layout().dictionaries()) {
      words = new DictionaryFiles(collection.layout().dictionaries(), List.of(), Map.of());
    }
    return words.extended(
        content -> {
          made.add(mapDictionaries(write(content)));
          return made.getLast();
        });
  }

  private static Manifest.CollectionEntry describe(
      CollectionState collection, DictionaryFiles words, Set<BlockFile> files) {
    List<Manifest.Group> groups = new ArrayList<>();
    for (SealedRowGroup group : collection.layout().groups()) {
      BlockFile file = (BlockFile) group.block();
      files.add(file);
      groups.add(
          new Manifest.Group(
              group.identity(),
              group.size(),
              group.firstKey(),
              file.seal,
              collection.rowGroups().get(groups.size()).deleted()));
    }
    return new Manifest.CollectionEntry(
        collection.id(),
        collection.name(),
        collection.type(),
        collection.properties(),
        collection.layout().lineage().keys().last(),
        groups,
        words.files().stream().map(file -> file.seal).toList(),
        words.sizes());
  }

  private void sync(BlockFile file) {
    try {
      faults.before("sync block");
      Disk.sync(file.path());
    } catch (IOException e) {
      throw Disk.cannotWrite(file.path(), e);
    }
  }

  /** Fails only while the old manifest is still in force; a later failure sets {@link #broken}. */
  private void install(Manifest next) {
    Path unfinished = path.resolve(NEXT_MANIFEST);
    Path nextLog = path.resolve(next.logName());
    try {
      faults.before("create log");
      Disk.create(nextLog).close();
      try (OutputStream out = Disk.create(unfinished)) {
        faults.before("write manifest");
        out.write(next.toBytes());
      }
      faults.before("sync manifest");
      Disk.sync(unfinished);
      Disk.syncDirectory(path);
      faults.before("rename manifest");
      Files.move(unfinished, path.resolve(Manifest.NAME), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      Disk.discard(unfinished);
      Disk.discard(nextLog);
      throw Disk.cannotWrite(unfinished, e);
    }
    log.close();
    manifest = next;
    log = new WriteAheadLog(nextLog, faults);
    logSuspect = false;
    try {
      faults.before("sync directory");
      Disk.syncDirectory(path);
      faults.before("delete old files");
    } catch (IOException e) {
      broken = Disk.cannotWrite(path, e);
    }
  }

  /** Old groups are deleted when the last snapshot lets go of them. */
  private void retire(WriteAheadLog old, Set<BlockFile> next) {
    Disk.discard(old.path());
    for (BlockFile file : named) {
      file.kept = next.contains(file);
    }
    derived.sweep(manifest, false);
  }

  private void checkSound() {
    if (broken != null) {
      throw new AqlException(
          broken.code(),
          broken.getMessage()
              + "; the last write may or may not have been stored, so open the database again",
          null,
          broken);
    }
  }

  @Override
  public List<String> check() {
    List<Runnable> checks = new ArrayList<>();
    if (lock != null) {
      checks.add(() -> Manifest.read(path.resolve(Manifest.NAME)));
      checks.add(() -> new WriteAheadLog(log.path(), faults).read());
    }
    named.forEach(file -> checks.add(file::verifyAll));
    List<String> faulty = new ArrayList<>();
    for (Runnable check : checks) {
      try {
        check.run();
      } catch (AqlException e) {
        faulty.add(e.getMessage());
      }
    }
    faulty.addAll(derived.check());
    return faulty;
  }

  @Override
  public long heldBytes() {
    return mappedBytes.get() + allocated.allocatedBytes();
  }

  @Override
  public void close() {
    try {
      derived.close();
      named.forEach(BlockFile::release);
      log.close();
    } finally {
      if (lock != null) {
        lock.release();
      }
    }
  }
}
