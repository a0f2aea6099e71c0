package dev.quiver.store.transaction;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.ColumnWriter;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VectorEvents;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.LoadException;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.EncodedRowGroup;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.encoding.RowGroupWriter;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.state.CollectionIdentity;
import dev.quiver.store.state.KeyGenerator;
import dev.quiver.store.state.LogicalClock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Writes one chunk of a load, a row group at a time, and holds the groups until the load ends. */
final class LoadChunk extends RowGroupWriter implements BulkLoad.ChunkWriter, ColumnWriter {
  /** What is left of a chunk when its buffers are gone. */
  static final class Output {
    final int number;
    final List<EncodedRowGroup> groups = new ArrayList<>();
    long documents;
    boolean startsWithEnds;

    /** The first document that is no legal edge, or -1. */
    long firstNonEdge = -1;

    volatile boolean finished;

    Output(int number) {
      this.number = number;
    }

    void release() {
      groups.forEach(group -> group.block().release());
    }
  }

  private final LogicalClock clock;
  private final Consumer<LoadChunk> whenFinished;
  private Output output;
  private final KeyGenerator keys;
  private final DatabaseMemory memory;
  private final boolean edgesOnly;
  private final boolean lastWins;
  private final boolean userKeys;
  private long current;
  private boolean lostIds;

  LoadChunk(
      Output output,
      CollectionIdentity lineage,
      Dictionaries dictionaries,
      MemoryBudget buffers,
      boolean edgesOnly,
      boolean lastWins,
      boolean userKeys,
      Consumer<LoadChunk> whenFinished) {
    super(lineage.environment().options(), lineage.environment().blocks(), dictionaries, buffers);
    memory = lineage.environment().memory();
    this.output = output;
    this.keys = lineage.keys();
    this.edgesOnly = edgesOnly;
    this.lastWins = lastWins;
    this.userKeys = userKeys;
    this.whenFinished = whenFinished;
    clock = lineage.environment().clock();
    setRevision(clock.next());
  }

  /**
   * Goes on with another chunk after {@link #finish}. Growing new buffers would cost more than
   * filling them.
   */
  LoadChunk reuse(Output next) {
    output = next;
    current = 0;
    setRevision(clock.next());
    return this;
  }

  @Override
  protected LoadException refuse(AqlException reason) {
    return new LoadException(reason, output.number, current);
  }

  @Override
  protected void documentAdded() {
    if (output.firstNonEdge < 0) {
      output.startsWithEnds |= current == 0 && lastNamesEnds();
      if (!lastIsEdge()) {
        if (edgesOnly) {
          throw refuse(Names.illegalEdge());
        }
        output.firstNonEdge = current;
      }
    }
    lostIds |= lastLosesId();
    if (!userKeys && lastHasKey()) {
      throw refuse(Names.unexpectedKey());
    }
    if (!keys.counts() && !lastHasKey()) {
      setLastKey(keys.next());
    }
    current++;
    if (isFull()) {
      flush();
    }
  }

  @Override
  public boolean writeColumns(StructVector documents) {
    if (edgesOnly
        || !keys.counts()
        || !Collections.disjoint(documents.shape().names(), Names.SYSTEM)) {
      return false;
    }
    output.firstNonEdge = output.firstNonEdge < 0 ? current : output.firstNonEdge;
    for (int row = 0; row < documents.size(); ) {
      int added = addColumns(documents, row);
      for (; added == 0 && row < documents.size(); row++) {
        VectorEvents.write(documents, row, this);
      }
      row += added;
      current += added;
      if (isFull()) {
        flush();
      }
    }
    return true;
  }

  private void flush() {
    fillKeys(
        () -> {
          // Keys that are still to come are unknown, so these are taken from where none is likely.
          keys.pass(System.currentTimeMillis() * 100_000);
          return keys.next();
        });
    output.groups.add(seal(_ -> true, lastWins));
    memory.requireRoom();
  }

  @Override
  public boolean lostIds() {
    return lostIds;
  }

  @Override
  public void finish() {
    if (size() > 0) {
      flush();
    }
    output.documents = current;
    output.finished = true;
    whenFinished.accept(this);
  }
}
