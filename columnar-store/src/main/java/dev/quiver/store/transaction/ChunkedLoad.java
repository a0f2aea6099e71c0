package dev.quiver.store.transaction;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionType;
import dev.quiver.store.ConstraintViolation;
import dev.quiver.store.LoadException;
import dev.quiver.store.RowChanges;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.EncodedRowGroup;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.state.CollectionEditor;
import dev.quiver.store.state.CollectionIdentity;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DatabaseState;
import dev.quiver.store.state.DraftState;
import dev.quiver.store.state.DuplicateKeys;
import dev.quiver.store.state.KeyGenerator;
import dev.quiver.store.state.StoreEnvironment;
import dev.quiver.store.write.Patches;
import dev.quiver.store.write.WriteOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * Encodes row groups on the loading threads, and only settles keys and publishes them in the
 * commit.
 */
final class ChunkedLoad implements BulkLoad {
  private final Committer committer;
  private final String name;
  private final @Nullable CollectionType type;
  private final OnDuplicate onDuplicate;
  private final boolean creates;
  private final boolean userKeys;
  private final CollectionIdentity lineage;
  private final Dictionaries dictionaries;
  private final MemoryBudget buffers;
  private final Map<Integer, LoadChunk.Output> chunks = new ConcurrentSkipListMap<>();
  private final Queue<LoadChunk.Output> discarded = new ConcurrentLinkedQueue<>();
  private final Queue<LoadChunk> idle = new ConcurrentLinkedQueue<>();
  private volatile boolean ended;
  private long duplicates;

  ChunkedLoad(
      Committer committer,
      StoreEnvironment environment,
      String name,
      @Nullable CollectionType type,
      OnDuplicate onDuplicate) {
    this.committer = committer;
    this.name = name;
    this.onDuplicate = onDuplicate;
    committer.checkWritable();
    Names.checkCollection(name);
    DatabaseState state = committer.pin();
    CollectionState existing = state.find(name);
    dictionaries =
        existing == null
            ? new Dictionaries(environment.memory())
            : existing.layout().dictionaries();
    dictionaries.retain();
    state.release();
    buffers = environment.memory().documents().child();
    creates = existing == null;
    userKeys = existing == null || KeyGenerator.allowsUserKeys(existing.properties());
    this.type = existing == null ? type : existing.type();
    lineage =
        existing == null
            ? new CollectionIdentity(
                environment, environment.clock().next(), new KeyGenerator(Value.NULL))
            : existing.layout().lineage();
  }

  @Override
  public ChunkWriter chunk(int number) {
    checkOpen();
    LoadChunk.Output output = new LoadChunk.Output(number);
    LoadChunk.Output earlier = chunks.put(number, output);
    if (earlier != null) {
      discarded.add(earlier);
    }
    if (idle.poll() instanceof LoadChunk writer) {
      return writer.reuse(output);
    }
    return new LoadChunk(
        output,
        lineage,
        dictionaries,
        buffers,
        type == CollectionType.EDGE,
        onDuplicate == OnDuplicate.REPLACE,
        userKeys,
        idle::add);
  }

  @Override
  public Result commit() {
    checkOpen();
    idle.clear();
    try {
      List<LoadChunk.Output> outputs =
          chunks.values().stream()
              .filter(output -> output.finished && output.documents > 0)
              .toList();
      CollectionType chosen = chooseType(outputs);
      committer.alone(draft -> commit(draft, outputs, chosen));
      long created = outputs.stream().mapToLong(output -> output.documents).sum() - duplicates;
      return onDuplicate == OnDuplicate.IGNORE
          ? new Result(created, 0, duplicates)
          : new Result(created, duplicates, 0);
    } finally {
      close();
    }
  }

  private CollectionType chooseType(List<LoadChunk.Output> outputs) {
    if (type != null) {
      return type;
    }
    if (outputs.isEmpty() || !outputs.getFirst().startsWithEnds) {
      return CollectionType.DOCUMENT;
    }
    for (LoadChunk.Output output : outputs) {
      if (output.firstNonEdge >= 0) {
        throw new LoadException(Names.illegalEdge(), output.number, output.firstNonEdge);
      }
    }
    return CollectionType.EDGE;
  }

  private void commit(DraftState draft, List<LoadChunk.Output> outputs, CollectionType chosen) {
    CollectionState existing = draft.find(name);
    if (creates && existing == null) {
      draft.create(lineage, name, chosen, ObjectValue.EMPTY, dictionaries);
    } else if (existing == null || existing.layout().dictionaries() != dictionaries) {
      throw OptimisticTransaction.conflict(
          "the collection '" + name + "' was created, dropped, truncated or compacted");
    }
    CollectionEditor editor = draft.editor(name);
    editor.sealWriteBuffer();
    CollectionState before = editor.state();
    int firstGroup = before.rowGroups().size();
    List<EncodedRowGroup> encoded =
        outputs.stream().flatMap(output -> output.groups.stream()).toList();
    encoded.forEach(group -> lineage.keys().pass(group.largestKey()));
    List<SealedRowGroup> groups = new ArrayList<>();
    List<Integer> keyed = new ArrayList<>();
    for (EncodedRowGroup group : encoded) {
      long firstKey = group.firstKey();
      if (firstKey == EncodedRowGroup.NO_KEYS) {
        firstKey = lineage.keys().reserve(group.size());
      } else {
        keyed.add(firstGroup + groups.size());
      }
      groups.add(
          new SealedRowGroup(
              lineage.environment().clock().next(),
              group.block(),
              group.size(),
              firstKey,
              dictionaries));
    }
    editor.addGroups(groups);
    CollectionState loaded = editor.state();
    RoaringBitmap later = dropDuplicates(editor, before, keyed);
    duplicates = later.getLongCardinality();
    if (onDuplicate == OnDuplicate.ERROR && duplicates > 0) {
      throw place(
          Names.duplicateKey(name, loaded.key(later.first())), later.first(), outputs, firstGroup);
    }
    if (onDuplicate == OnDuplicate.UPDATE) {
      for (int row : later) {
        String key = loaded.key(row);
        editor.replace(
            key,
            Patches.apply(
                requireNonNull(editor.find(key)), loaded.document(row), WriteOptions.DEFAULT));
      }
    }
    Function<ConstraintViolation, RuntimeException> refusal =
        violation -> {
          // An updated document has a row of its own; the last loaded row with its key is to blame.
          String key = editor.state().key(violation.row());
          int row =
              later.stream()
                  .filter(patch -> loaded.key(patch).equals(key))
                  .max()
                  .orElse(loaded.rowOf(key));
          return place(violation.reason(), row, outputs, firstGroup);
        };
    revise(editor, before, refusal);
    committer.commit(draft, false, refusal);
  }

  /** Leaves one live row for each key. Gives the loaded rows whose key was taken. */
  private RoaringBitmap dropDuplicates(
      CollectionEditor editor, CollectionState before, List<Integer> keyed) {
    RoaringBitmap later = new RoaringBitmap();
    DuplicateKeys.find(
        before,
        editor.state(),
        keyed,
        (earlier, row) -> {
          later.add(row);
          editor.delete(onDuplicate == OnDuplicate.REPLACE ? earlier : row);
          return onDuplicate == OnDuplicate.REPLACE;
        });
    return later;
  }

  /** Passes each document that the load adds or changes through the collection's hook. */
  private void revise(
      CollectionEditor editor,
      CollectionState before,
      Function<ConstraintViolation, RuntimeException> refusal) {
    BeforeWriteHook hook = committer.hook(before);
    if (hook == BeforeWriteHook.NONE) {
      return;
    }
    CollectionState loaded = editor.state();
    BeforeWriteHook.Operation overwrite =
        onDuplicate == OnDuplicate.UPDATE
            ? BeforeWriteHook.Operation.UPDATE
            : BeforeWriteHook.Operation.REPLACE;
    for (int row : RowChanges.between(before.rowGroups(), loaded.rowGroups()).added()) {
      ObjectValue document = loaded.document(row);
      int earlier = before.rowOf(loaded.key(row));
      try {
        ObjectValue revised =
            earlier < 0
                ? hook.beforeWrite(BeforeWriteHook.Operation.INSERT, null, document)
                : hook.beforeWrite(overwrite, before.document(earlier), document);
        if (!revised.equals(document)) {
          editor.replace(loaded.key(row), revised);
        }
      } catch (AqlException e) {
        throw refusal.apply(new ConstraintViolation(row, e));
      }
    }
  }

  /** Names the place in the input of a loaded row. */
  private RuntimeException place(
      AqlException reason, int row, List<LoadChunk.Output> outputs, int firstGroup) {
    int shift = lineage.environment().options().groupShift();
    int index = firstGroup;
    for (LoadChunk.Output output : outputs) {
      long document = row & ((1 << shift) - 1);
      for (EncodedRowGroup group : output.groups) {
        if (index++ == row >>> shift) {
          return new LoadException(reason, output.number, document);
        }
        document += group.size();
      }
    }
    return reason;
  }

  private void checkOpen() {
    if (ended) {
      throw new IllegalStateException("the load has ended");
    }
  }

  @Override
  public void close() {
    if (!ended) {
      ended = true;
      idle.clear();
      chunks.values().forEach(LoadChunk.Output::release);
      discarded.forEach(LoadChunk.Output::release);
      buffers.close();
      dictionaries.release();
    }
  }
}
