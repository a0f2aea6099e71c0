package dev.quiver.store.transaction;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.ConstraintViolation;
import dev.quiver.store.RowChanges;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.index.IndexRules;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.state.CollectionChange;
import dev.quiver.store.state.CollectionEditor;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.Compaction;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.DraftState;
import dev.quiver.store.state.Persistence;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * Publishes one state after another. Writers take turns here; readers only pin the current state.
 * Upkeep runs on the committing thread after its commit, so its cost falls on those who cause it.
 */
final class Committer {
  /**
   * A write buffer is slow to scan, so it is sealed at this size, or when one commit adds a
   * sixteenth of it.
   */
  private static final int WRITE_BUFFER_LIMIT = 16_384;

  /** Recovery replays the log, so it is kept below this. */
  private static final long LOG_LIMIT = 16L << 20;

  private final Persistence files;
  private final boolean readOnly;
  private final DatabaseMemory memory;
  private final ReentrantLock lock = new ReentrantLock();
  private volatile DatabaseState current;
  private volatile boolean closed;
  private volatile Function<CollectionSnapshot, BeforeWriteHook> hooks = _ -> BeforeWriteHook.NONE;

  Committer(Persistence files, boolean readOnly, DatabaseMemory memory, DatabaseState recovered) {
    this.files = files;
    this.readOnly = readOnly;
    this.memory = memory;
    current = recovered;
    if (memory.hasHeavyWriteBuffers()) {
      keepUp(List.of(), false);
    }
  }

  void setHooks(Function<CollectionSnapshot, BeforeWriteHook> makers) {
    hooks = makers;
  }

  BeforeWriteHook hook(CollectionSnapshot collection) {
    return hooks.apply(collection);
  }

  /** The current state, which the caller holds. */
  DatabaseState pin() {
    while (true) {
      checkOpen();
      DatabaseState state = current;
      if (state.tryRetain()) {
        return state;
      }
    }
  }

  void checkOpen() {
    if (closed) {
      throw new AqlException(ErrorCode.SHUTTING_DOWN, "the database is closed");
    }
  }

  void checkWritable() {
    checkOpen();
    if (readOnly) {
      throw new AqlException(ErrorCode.FORBIDDEN, "the database is open for reading only");
    }
  }

  /** Lets the work edit a draft of the current state and commit it, while no other commit runs. */
  void alone(Consumer<DraftState> work) {
    lock.lock();
    try {
      checkWritable();
      try (DraftState draft = new DraftState(pin())) {
        work.accept(draft);
      }
    } finally {
      lock.unlock();
    }
  }

  /** Commits a change of the catalog, which the log cannot hold. */
  void define(Consumer<DraftState> change) {
    alone(
        draft -> {
          change.accept(draft);
          checkpoint(draft);
        });
  }

  /** As {@link #define}, for a change that only drops a collection. It works on a full disk. */
  void drop(String name, Consumer<DraftState> change) {
    alone(
        draft -> {
          change.accept(draft);
          try {
            checkpoint(draft);
          } catch (AqlException e) {
            discard(e, Set.of(name), change);
          }
        });
  }

  /**
   * Drops or empties collections after the usual way has failed for lack of room: a checkpoint must
   * first write the other collections' write buffers.
   */
  private void discard(AqlException failure, Set<String> names, Consumer<DraftState> change) {
    if (failure.code() != ErrorCode.CANNOT_WRITE_FILE) {
      throw failure;
    }
    try (DraftState draft = new DraftState(pin())) {
      change.accept(draft);
      store(draft, next -> files.discard(next, names));
    }
    try {
      alone(this::checkpoint);
    } catch (AqlException e) {
      putOff("emptying the log", e);
    }
  }

  /** Commits the rows that were edited in a draft of {@link #alone}. */
  void commit(
      DraftState draft, boolean sync, Function<ConstraintViolation, RuntimeException> refusal) {
    List<CollectionChange> changes = new ArrayList<>();
    boolean logged = true;
    boolean synced = sync;
    for (Map.Entry<String, CollectionEditor> entry : draft.editors().entrySet()) {
      CollectionState after = entry.getValue().state();
      CollectionState before = draft.base().find(entry.getKey());
      RowChanges rows =
          RowChanges.between(before == null ? List.of() : before.rowGroups(), after.rowGroups());
      if (IndexRules.checkCommit(after, rows) instanceof ConstraintViolation violation) {
        throw refusal.apply(violation);
      }
      logged &= before != null && !isTruncation(before, after);
      synced |= Casts.toBoolean(after.properties().attribute("waitForSync"));
      changes.add(new CollectionChange(before == null ? after : before, after, rows));
    }
    try {
      logged = logged && files.log(changes, synced);
      if (logged) {
        publish(draft.build());
      } else {
        checkpoint(draft);
      }
    } catch (AqlException e) {
      Set<String> names = new HashSet<>();
      for (CollectionChange change : changes) {
        if (change.after().count() > 0 || draft.base().find(change.after().name()) == null) {
          throw e;
        }
        names.add(change.after().name());
      }
      discard(e, names, next -> names.forEach(name -> next.editor(name).truncate()));
      return;
    }
    keepUp(changes, !logged);
  }

  /** Only a new manifest frees the files of a truncated collection, so that is never logged. */
  private static boolean isTruncation(CollectionState before, CollectionState after) {
    return after.count() == 0 && after.layout().dictionaries() != before.layout().dictionaries();
  }

  /**
   * The commit stands whatever happens here; what fails, as on a full disk, is tried again later.
   */
  private void keepUp(List<CollectionChange> changes, boolean checkpointed) {
    boolean overdue = !readOnly && files.logBytes() > LOG_LIMIT;
    try (DraftState draft = new DraftState(pin())) {
      boolean rewritten = false;
      for (CollectionChange change : changes) {
        if (needsTidying(change)) {
          rewritten |= tidy(draft.editor(change.after().name()));
        }
      }
      if (memory.hasHeavyWriteBuffers()) {
        sealWriteBuffers(draft);
      }
      if (overdue || (checkpointed && rewritten)) {
        checkpoint(draft);
      } else if (!draft.editors().isEmpty()) {
        publish(draft.build());
      }
    } catch (AqlException | OutOfMemoryError e) {
      putOff("upkeep", e);
    }
  }

  /**
   * Frees the room of deleted documents before more are written, where memory is short. A group at
   * a time is rewritten and published, so this needs little room itself, unless snapshots are open.
   */
  void makeRoom() {
    if (files.isStored() || readOnly || !memory.isWorthSqueezing() || !lock.tryLock()) {
      return;
    }
    try {
      // A snapshot keeps the old group, so going on would only take more.
      long before;
      do {
        before = memory.documents().used();
        alone(this::rewriteOneGroup);
      } while (memory.isWorthSqueezing() && memory.documents().used() < before);
    } finally {
      lock.unlock();
    }
  }

  private void rewriteOneGroup(DraftState draft) {
    for (String name : draft.names()) {
      if (Compaction.emptiest(draft.collection(name)) instanceof Compaction.GroupRange run) {
        draft.editor(name).rewrite(run.from(), run.to());
        publish(draft.build());
        return;
      }
    }
  }

  private static boolean needsTidying(CollectionChange change) {
    CollectionState after = change.after();
    int added = Math.min(change.rows().added().getCardinality(), after.writeBufferSize());
    boolean reshaped =
        change.before().layout() != after.layout() || !change.rows().removed().isEmpty();
    return after.writeBufferSize() >= WRITE_BUFFER_LIMIT
        || added >= WRITE_BUFFER_LIMIT / 16
        || (reshaped && Compaction.next(after) != null);
  }

  /** Seals a collection's write buffer and compacts it. Gives whether any group was rewritten. */
  private static boolean tidy(CollectionEditor editor) {
    editor.sealWriteBuffer();
    boolean rewritten = false;
    try {
      for (Compaction.GroupRange run = Compaction.next(editor.state());
          run != null;
          run = Compaction.next(editor.state())) {
        editor.rewrite(run.from(), run.to());
        rewritten = true;
      }
    } catch (AqlException e) {
      // One damaged group must not keep the whole database from being checkpointed.
      putOff("compaction", e);
    }
    return rewritten;
  }

  private static void putOff(String work, Throwable cause) {
    LoggerFactory.getLogger(Committer.class).warn("{} is put off", work, cause);
  }

  static void sealWriteBuffers(DraftState draft) {
    for (String name : draft.names()) {
      if (draft.collection(name).writeBufferSize() > 0) {
        tidy(draft.editor(name));
      }
    }
  }

  /** Publishes the draft by way of a new manifest. */
  private void checkpoint(DraftState draft) {
    if (files.isStored()) {
      sealWriteBuffers(draft);
      draft.names().forEach(name -> moveToFiles(draft, name));
    }
    store(draft, files::checkpoint);
  }

  /** Rewrites the groups that stayed in memory when the log was replayed on a full disk. */
  private static void moveToFiles(DraftState draft, String name) {
    List<SealedRowGroup> groups = draft.collection(name).layout().groups();
    for (int index = groups.size() - 1; index >= 0; index--) {
      if (groups.get(index).block().allocatedBytes() > 0) {
        draft.editor(name).rewrite(index, index + 1);
      }
    }
  }

  private void store(DraftState draft, Consumer<DatabaseState> persist) {
    DatabaseState next = draft.build();
    try {
      persist.accept(next);
      next.retain();
      publish(next);
    } finally {
      next.release();
    }
  }

  private void publish(DatabaseState next) {
    DatabaseState previous = current;
    current = next;
    previous.release();
  }

  /** Runs while no commit does. */
  <T> T quietly(Supplier<T> work) {
    lock.lock();
    try {
      checkOpen();
      return work.get();
    } finally {
      lock.unlock();
    }
  }

  void close() {
    lock.lock();
    try {
      if (closed) {
        return;
      }
      try {
        if (!readOnly && files.logBytes() > 0) {
          alone(this::checkpoint);
        }
      } catch (AqlException e) {
        putOff("the last checkpoint", e);
      } finally {
        closed = true;
        current.release();
        files.close();
      }
    } finally {
      lock.unlock();
    }
  }
}
