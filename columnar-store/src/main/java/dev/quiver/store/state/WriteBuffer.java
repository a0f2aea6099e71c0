package dev.quiver.store.state;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.store.column.ColumnSlice;
import dev.quiver.store.memory.DatabaseMemory;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A collection's newest documents, boxed. It only grows, and all transactions append to the same
 * one; each state knows how much of it to see, and counts the rows of other transactions as
 * deleted. So a commit copies no documents, and a reader takes no lock.
 */
final class WriteBuffer implements ColumnSlice {
  private static final long BYTE_LIMIT = Math.min(48L << 20, Runtime.getRuntime().maxMemory() / 16);

  /** Documents are charged in steps of this size. */
  private static final long STEP = 1 << 12;

  /** What the map of keys takes for each document. */
  static final int BYTES_PER_ENTRY = 64;

  /** A writer that is further behind than this starts a write buffer of its own. */
  private static final int GAP_LIMIT = 1024;

  /** The rows that have had one key, newest first. */
  private record Version(int position, @Nullable Version older) {}

  final long identity;

  /**
   * Closed when the write buffer is sealed. If other writers go on with it, they charge it anew.
   */
  final MemoryBudget account;

  private final DatabaseMemory memory;
  private final int capacity;
  private final Map<String, Version> versions = new ConcurrentHashMap<>();
  private volatile ObjectValue[] documents = new ObjectValue[0];
  private int size;
  private long bytes;

  WriteBuffer(StoreEnvironment environment) {
    identity = environment.clock().next();
    memory = environment.memory();
    account = memory.writeBuffers().child();
    capacity = 1 << environment.options().groupShift();
  }

  /**
   * Gives the new position, or -1 if there is no room for a writer that has seen {@code seen} rows.
   */
  synchronized int append(String key, ObjectValue document, long footprint, int seen) {
    if (size == capacity || isHeavy() || size - seen > GAP_LIMIT) {
      return -1;
    }
    ObjectValue[] array =
        size == documents.length ? Arrays.copyOf(documents, Math.max(16, 2 * size)) : documents;
    array[size] = document;
    documents = array;
    versions.put(key, new Version(size, versions.get(key)));
    bytes += footprint;
    long uncharged = bytes + (size + 1L) * BYTES_PER_ENTRY - account.used();
    if (uncharged > 0) {
      account.force(uncharged + STEP);
    }
    return size++;
  }

  /**
   * Write buffers are sealed sooner once all of them together have an eighth of the memory limit.
   */
  private boolean isHeavy() {
    long share = memory.limit() / (memory.writeBuffers().used() > memory.limit() / 8 ? 256 : 32);
    return bytes > Math.clamp(share, 4 * STEP, Math.max(4 * STEP, BYTE_LIMIT));
  }

  @Override
  public ObjectValue get(int position) {
    return documents[position];
  }

  /** The live row with the key, or -1. */
  int find(String key, int firstRow, IntPredicate live) {
    for (Version version = versions.get(key); version != null; version = version.older()) {
      if (live.test(firstRow + version.position())) {
        return firstRow + version.position();
      }
    }
    return -1;
  }
}
