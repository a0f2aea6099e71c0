package dev.quiver.exec.write;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.store.CollectionWriter;

/** Charges a query for the memory of the documents that it has written, until it ends. */
final class PendingWrites {
  /** Charging less often than this spares the threads' shared counters. */
  private static final long STEP = 1 << 14;

  private final CollectionWriter writer;
  private final MemoryBudget memory;
  private final long inherited;
  private long charged;
  private long sealed;

  PendingWrites(CollectionWriter writer, QueryContext query) {
    this.writer = writer;
    // The store has charged the database for them.
    memory = query.memory().tally();
    query.onClose(memory::close);
    inherited = writer.heldBytes();
  }

  /**
   * Has documents sealed into columns early where the limit is near, and fails with error 32 past
   * it.
   */
  void charge() {
    long held = held();
    if (Math.abs(held - charged) < STEP) {
      return;
    }
    if (held < charged) {
      memory.release(charged - held);
      sealed = held;
    } else if (held - sealed > memory.limit() / 4 || !memory.tryReserve(held - charged)) {
      writer.sealWriteBuffer();
      memory.release(charged);
      charged = 0;
      held = held();
      sealed = held;
      memory.reserve(held, "writing these documents");
    }
    charged = held;
  }

  private long held() {
    return Math.max(0, writer.heldBytes() - inherited);
  }
}
