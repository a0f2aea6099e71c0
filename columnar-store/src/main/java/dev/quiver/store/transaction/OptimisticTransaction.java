package dev.quiver.store.transaction;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionWriter;
import dev.quiver.store.ConstraintViolation;
import dev.quiver.store.LockRequest;
import dev.quiver.store.RowChanges;
import dev.quiver.store.Snapshot;
import dev.quiver.store.StoreTransaction;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.state.CollectionEditor;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DraftState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Edits a draft of the state in which it began. If no other commit has touched a collection since,
 * the draft's state is published as it is; else its changes are applied again, key by key.
 */
final class OptimisticTransaction implements StoreTransaction {
  private final Committer committer;
  private final WriterLocks locks;
  private final Map<String, Runnable> held = new HashMap<>();
  private final DraftState draft;
  private final LockRequest access;
  private boolean sync;
  private boolean ended;

  OptimisticTransaction(Committer committer, WriterLocks locks, LockRequest access) {
    this.access = access;
    this.committer = committer;
    this.locks = locks;
    try {
      // One order for all keeps exclusive transactions from waiting for each other in a ring.
      Set<String> names = new TreeSet<>(access.exclusive());
      names.addAll(access.shared());
      for (String name : names) {
        held.put(name, take(name));
      }
      draft = new DraftState(committer.pin());
    } catch (RuntimeException e) {
      held.values().forEach(Runnable::run);
      throw e;
    }
  }

  @Override
  public Snapshot snapshot() {
    checkOpen();
    return draft.build().intoSnapshot();
  }

  @Override
  public CollectionWriter writer(String collection) {
    checkOpen();
    committer.checkWritable();
    CollectionWriter writer = draft.editor(collection);
    held.computeIfAbsent(collection, this::take);
    return writer;
  }

  private Runnable take(String collection) {
    committer.checkWritable();
    return locks.take(collection, access, committer::checkOpen);
  }

  @Override
  public BeforeWriteHook beforeWriteHook(CollectionSnapshot collection) {
    return committer.hook(collection);
  }

  @Override
  public Savepoint savepoint() {
    checkOpen();
    Map<String, CollectionState> states = new HashMap<>();
    draft.editors().forEach((name, editor) -> states.put(name, editor.state()));
    return () -> {
      draft
          .editors()
          .forEach(
              (name, editor) ->
                  editor.reset(states.getOrDefault(name, draft.base().collection(name))));
    };
  }

  @Override
  public void requireSync() {
    sync = true;
  }

  @Override
  public void commit() {
    try {
      checkOpen();
      List<String> changed = new ArrayList<>();
      draft
          .editors()
          .forEach(
              (name, editor) -> {
                if (editor.state() != draft.base().collection(name)) {
                  changed.add(name);
                }
              });
      if (!changed.isEmpty()) {
        committer.alone(
            next -> {
              changed.forEach(name -> merge(name, next));
              committer.commit(next, sync, ConstraintViolation::reason);
            });
      }
    } finally {
      close();
    }
  }

  private void merge(String name, DraftState next) {
    CollectionState base = draft.base().collection(name);
    CollectionState mine = draft.collection(name);
    CollectionState latest = next.collection(name);
    CollectionEditor editor = next.editor(name);
    if (latest == base) {
      editor.reset(mine);
      return;
    }
    if (latest.id() != base.id()) {
      throw conflict("the collection '" + name + "' was dropped");
    }
    RowChanges changes = RowChanges.between(base.rowGroups(), mine.rowGroups());
    for (int removed : changes.removed()) {
      String key = base.key(removed);
      int row = latest.rowOf(key);
      if (row < 0 || !revision(latest, row).equals(revision(base, removed))) {
        throw conflict(name + "/" + key + " was changed");
      }
      editor.delete(row);
    }
    for (int added : changes.added()) {
      if (editor.rowOf(mine.key(added)) >= 0) {
        throw conflict(name + "/" + mine.key(added) + " was inserted");
      }
      editor.restore(mine.document(added));
    }
  }

  private static Value revision(CollectionState state, int row) {
    return state.documents().attribute(Names.REVISION).get(row);
  }

  static AqlException conflict(String what) {
    return new AqlException(
        ErrorCode.CONFLICT, "write-write conflict: " + what + " by another transaction");
  }

  private void checkOpen() {
    committer.checkOpen();
    if (ended) {
      throw new AqlException(ErrorCode.TRANSACTION_ABORTED, "the transaction has ended");
    }
  }

  @Override
  public void close() {
    if (!ended) {
      ended = true;
      draft.close();
      held.values().forEach(Runnable::run);
    }
  }
}
