package dev.quiver.store.disk;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.block.AllocatedBlocks;
import dev.quiver.store.block.BlockStore;
import dev.quiver.store.block.ByteWriter;
import dev.quiver.store.state.CollectionChange;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.DerivedFiles;
import dev.quiver.store.state.DraftState;
import dev.quiver.store.state.LogicalClock;
import dev.quiver.store.state.Persistence;
import dev.quiver.store.state.StoreEnvironment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stored database. Files other than the log never change; a checkpoint writes new ones, syncs
 * them, and then renames a new manifest over the old, which is its one moment of effect.
 */
public final class DatabaseDirectory implements Persistence {
  /** The files that come and go, and are deleted unless the manifest names them. */
  static final Pattern CHANGING_NAME = Pattern.compile("\\d{18,}\\.arrow|log-\\d+|manifest\\.new");

  /** A reader starts over when the writer's checkpoint removes files that it was about to open. */
  private static final int READ_ATTEMPTS = 20;

  private final Path path;
  private final StoreOptions options;
  private final FaultInjector faults;

  /** Gives up the writer's lock; a reader has none. */
  private final @Nullable Runnable unlock;

  private final ManifestFile manifestFile;
  private final DerivedDirectory derived;
  private final AllocatedBlocks allocated = new AllocatedBlocks();
  private final BlockFiles files;
  private LogicalClock clock = new LogicalClock();
  private Manifest manifest;
  private WriteAheadLog log;

  private List<String> warnings = List.of();
  private boolean replaying;

  /** Set when the log may have lost records, as by a failed sync, so a checkpoint must follow. */
  private boolean logSuspect;

  /** Set when it is unknown what the disk holds, after which nothing more is written. */
  private @Nullable AqlException broken;

  DatabaseDirectory(
      Path path, StoreOptions options, FaultInjector faults, @Nullable Runnable unlock) {
    this.path = path;
    this.faults = faults;
    this.unlock = unlock;
    manifestFile = new ManifestFile(path, faults);
    files = new BlockFiles(path, faults, () -> clock.next());
    derived = new DerivedDirectory(path, unlock != null);
    boolean fresh = unlock != null && !Files.exists(manifestFile.path());
    manifest =
        fresh
            ? new Manifest(0, options.groupShift(), 0, List.of(), Map.of(), Map.of())
            : manifestFile.read();
    int groupShift = manifest.groupShift();
    this.options = Decoding.of(manifestFile.path(), () -> options.withGroupShift(groupShift));
    log = new WriteAheadLog(path.resolve(manifest.logName()), faults);
    if (fresh) {
      install(manifest);
    }
  }

  public static DatabaseDirectory open(Path path, StoreOptions options, FaultInjector faults) {
    if (Files.exists(path.resolve(BackupFolder.MARKER))) {
      throw new AqlException(
          ErrorCode.DATABASE_NOT_FOUND,
          path + " holds a backup that has not finished; make the backup again");
    }
    boolean fresh = !Files.exists(path.resolve(Manifest.NAME));
    if (fresh) {
      if (options.readOnly()) {
        throw new AqlException(ErrorCode.DATABASE_NOT_FOUND, "there is no database in " + path);
      }
      // Files are swept from a database's directory, so none that is in use may become one.
      if (!Set.of(
              WriterLock.NAME,
              ManifestFile.UNFINISHED,
              ManifestFile.RESERVE,
              "log-0",
              "lost+found",
              Manifest.NAME)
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
    WriterLock lock = fresh ? WriterLock.takeNew(path) : WriterLock.take(path);
    try {
      return new DatabaseDirectory(path, options, faults, lock::release);
    } catch (RuntimeException e) {
      lock.release();
      throw e;
    }
  }

  /** The options, with the size of row groups that the database was made with. */
  public StoreOptions options() {
    return options;
  }

  /**
   * A reader keeps the groups that it seals while replaying the log in memory. So does a writer
   * whose disk has no room for them, until its next checkpoint.
   */
  @Override
  public BlockStore blocks(MemoryBudget memory) {
    return content -> {
      if (unlock != null) {
        try {
          BlockFile file = files.write(content);
          file.startSync();
          return file;
        } catch (AqlException e) {
          if (!replaying) {
            throw e;
          }
        }
      }
      return allocated.store(content, memory);
    };
  }

  @Override
  public DerivedFiles derived() {
    return derived;
  }

  @Override
  public boolean isStored() {
    return true;
  }

  @Override
  public DatabaseState recover(StoreEnvironment environment) {
    clock = environment.clock();
    for (int attempt = 1; ; attempt++) {
      clock.pass(manifest.lastTick());
      try (DraftState draft =
          new DraftState(
              Decoding.of(manifestFile.path(), () -> files.load(manifest, environment)))) {
        List<WriteAheadLog.Commit> commits;
        try {
          commits = log.read();
        } catch (AqlException e) {
          if (attempt < READ_ATTEMPTS && startOver()) {
            continue;
          }
          throw e;
        }
        if (unlock != null) {
          tidyUp();
        } else {
          // While the manifest is the same, all of its files were there when they were mapped.
          if (attempt < READ_ATTEMPTS && startOver()) {
            continue;
          }
          log.ignoreGrowingTail();
        }
        warnings =
            Stream.concat(describeTail().stream(), LogTail.describeKept(path).stream()).toList();
        return Decoding.of(log.path(), () -> replay(commits, draft));
      }
    }
  }

  /** Moves on to a newer manifest, if there is one. */
  private boolean startOver() {
    if (!manifestFile.wasReplaced()) {
      return false;
    }
    manifest = manifestFile.read();
    log.close();
    log = new WriteAheadLog(path.resolve(manifest.logName()), faults);
    return true;
  }

  /** A writer's first steps. None of them needs room on the disk to succeed. */
  private void tidyUp() {
    sweep();
    manifestFile.fillReserve();
    try {
      log.cutTail();
    } catch (IOException _) {
      // It stays in the log, and the first write tries again.
    }
    // New commits must not land in a part of the log that is passed over.
    logSuspect = manifest.discarded().values().stream().anyMatch(end -> end > log.length());
  }

  private DatabaseState replay(List<WriteAheadLog.Commit> commits, DraftState draft) {
    replaying = true;
    try {
      for (WriteAheadLog.Commit commit : commits) {
        LogRecords.replay(
            commit.bytes(),
            draft,
            name -> commit.start() < manifest.discarded().getOrDefault(name, 0L));
      }
      return draft.build();
    } finally {
      replaying = false;
    }
  }

  private List<String> describeTail() {
    return log.tail() instanceof LogTail tail ? List.of(tail.describe()) : List.of();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /** Deletes what a crash has left behind. */
  private void sweep() {
    Set<String> wanted = new HashSet<>();
    wanted.add(manifest.logName());
    for (BlockFile file : files.named()) {
      wanted.add(file.seal.name());
    }
    for (String name : Disk.list(path)) {
      if (!wanted.contains(name) && CHANGING_NAME.matcher(name).matches()) {
        Disk.discard(path.resolve(name));
      }
    }
    derived.sweep(manifest, true);
  }

  @Override
  public boolean log(List<CollectionChange> changes, boolean sync) {
    checkUnchanged();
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
        broken = uncertain(log.path(), second);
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
    checkUnchanged();
    try {
      log.cutTail();
    } catch (IOException e) {
      throw Disk.cannotWrite(log.path(), e);
    }
    try (BlockFiles.Checkpoint next = files.checkpoint()) {
      List<Manifest.CollectionEntry> collections = next.write(state);
      install(
          new Manifest(
              manifest.generation() + 1,
              manifest.groupShift(),
              clock.next(),
              collections,
              state.entries(),
              Map.of()));
      retireAllBut(next.adopt());
    }
  }

  /** The other collections stay as they are stored, in the old files and the log. */
  @Override
  public void discard(DatabaseState state, Set<String> names) {
    checkUnchanged();
    List<Manifest.CollectionEntry> collections = new ArrayList<>();
    Set<String> gone = new HashSet<>();
    for (Manifest.CollectionEntry stored : manifest.collections()) {
      if (!names.contains(stored.name())) {
        collections.add(stored);
        continue;
      }
      stored.groups().forEach(group -> gone.add(group.file().name()));
      stored.dictionaryFiles().forEach(file -> gone.add(file.name()));
      if (state.find(stored.name()) instanceof CollectionState emptied) {
        collections.add(BlockFiles.describeEmpty(emptied));
      }
    }
    Map<String, Long> discarded = new TreeMap<>(manifest.discarded());
    names.forEach(name -> discarded.put(name, log.length()));
    try {
      log.sync();
    } catch (IOException e) {
      logSuspect = true;
      throw Disk.cannotWrite(log.path(), e);
    }
    Manifest next =
        new Manifest(
            manifest.generation(),
            manifest.groupShift(),
            clock.next(),
            collections,
            state.entries(),
            discarded);
    manifestFile.replace(next, true);
    manifest = next;
    settle();
    Set<BlockFile> remaining = new LinkedHashSet<>(files.named());
    remaining.removeIf(file -> gone.contains(file.seal.name()));
    retireAllBut(remaining);
  }

  /** Fails only while the old manifest is still in force; a later failure sets {@link #broken}. */
  private void install(Manifest next) {
    Path nextLog = path.resolve(next.logName());
    try {
      faults.before("create log");
      Disk.create(nextLog).close();
      // After a discard the disk is known to be full, and emptying the log may be what makes room.
      manifestFile.replace(next, !manifest.discarded().isEmpty());
    } catch (IOException | AqlException e) {
      Disk.discard(nextLog);
      throw e instanceof IOException cause ? Disk.cannotWrite(nextLog, cause) : (AqlException) e;
    }
    WriteAheadLog old = log;
    manifest = next;
    log = new WriteAheadLog(nextLog, faults);
    logSuspect = false;
    old.close();
    settle();
    if (broken == null && !old.path().equals(nextLog)) {
      Disk.discard(old.path());
    }
  }

  /** Makes a new manifest last, or sets {@link #broken}. */
  private void settle() {
    try {
      faults.before("sync directory");
      Disk.syncDirectory(path);
      faults.before("delete old files");
    } catch (IOException e) {
      broken = uncertain(path, e);
    }
  }

  private void retireAllBut(Set<BlockFile> next) {
    files.replaceNamed(next, broken == null);
    if (broken == null) {
      derived.sweep(manifest, false);
    }
    checkSound();
  }

  /** Where locks do not hold, this keeps a writer from overwriting what another has committed. */
  private void checkUnchanged() {
    if (broken == null && (manifestFile.wasReplaced() || log.wasChanged())) {
      derived.close();
      broken =
          new AqlException(
              ErrorCode.LOCKED,
              "another process has changed the files of "
                  + path
                  + ", so this write is refused; open the database again");
    }
    checkSound();
  }

  private static AqlException uncertain(Path file, IOException cause) {
    return new AqlException(
        ErrorCode.CANNOT_WRITE_FILE,
        Disk.cannotWrite(file, cause).getMessage()
            + "; the last write may or may not have been stored, so open the database again",
        null,
        cause);
  }

  private void checkSound() {
    if (broken != null) {
      throw new AqlException(broken.code(), broken.getMessage(), null, broken);
    }
  }

  /** The files as they are, which the caller closes. No commit may run during the call. */
  public StoredFiles hold() {
    checkSound();
    return new StoredFiles(manifest, files.named(), log.contents());
  }

  /** The folders of the further databases that a server keeps below this one. */
  public List<Path> nestedDatabases() {
    return Folders.nested(path);
  }

  @Override
  public List<String> check() {
    List<Runnable> checks = new ArrayList<>();
    if (unlock != null) {
      checks.add(() -> new ManifestFile(path, faults).read());
      checks.add(log::contents);
      checks.add(this::checkUnchanged);
    }
    files.named().forEach(file -> checks.add(file::verifyAll));
    List<String> faulty = new ArrayList<>(describeTail());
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
    return files.mappedBytes() + allocated.allocatedBytes();
  }

  @Override
  public void close() {
    try {
      derived.close();
      files.close();
      log.close();
    } finally {
      if (unlock != null) {
        unlock.run();
      }
    }
  }
}
