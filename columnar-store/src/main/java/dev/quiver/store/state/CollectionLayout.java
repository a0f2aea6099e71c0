package dev.quiver.store.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.CollectionType;
import dev.quiver.store.block.RefCounted;
import dev.quiver.store.column.SealedRowGroup;
import dev.quiver.store.column.StoredColumn;
import dev.quiver.store.column.SystemAttributes;
import dev.quiver.store.encoding.Dictionaries;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A collection's sealed groups and its write buffer, whose blocks it holds. States that differ only
 * in single rows share a layout, and with it the columns, the key index and the statistics.
 */
public final class CollectionLayout {
  /**
   * Counts apart from the layout, so that a hold on the blocks does not keep the write buffer on
   * the heap.
   */
  private static final class Blocks extends RefCounted {
    private final List<SealedRowGroup> groups;
    private final Dictionaries dictionaries;
    private final MemoryBudget writeBufferAccount;

    Blocks(
        List<SealedRowGroup> groups, Dictionaries dictionaries, MemoryBudget writeBufferAccount) {
      this.groups = groups;
      this.dictionaries = dictionaries;
      this.writeBufferAccount = writeBufferAccount;
    }

    @Override
    protected void free() {
      groups.forEach(group -> group.block().release());
      dictionaries.release();
      writeBufferAccount.close();
    }
  }

  final RefCounted holds;
  final CollectionIdentity lineage;
  final String name;
  final CollectionType type;
  final Dictionaries dictionaries;
  final List<SealedRowGroup> groups;
  final int shift;
  final WriteBuffer writeBuffer;
  final SystemAttributes headers;
  final StoredColumn documents;
  final PrimaryIndex keys;
  final SampledStatistics statistics = new SampledStatistics();

  public CollectionLayout(
      CollectionIdentity lineage,
      String name,
      CollectionType type,
      Dictionaries dictionaries,
      List<SealedRowGroup> groups) {
    this.lineage = lineage;
    this.name = name;
    this.type = type;
    this.dictionaries = dictionaries;
    this.groups = List.copyOf(groups);
    shift = lineage.environment().options().groupShift();
    writeBuffer = new WriteBuffer(lineage.environment());
    headers = new SystemAttributes(name, type == CollectionType.EDGE);
    holds = new Blocks(this.groups, dictionaries, writeBuffer.account);
    documents = StoredColumn.of(holds, shift, this.groups, writeBuffer, headers);
    keys = new PrimaryIndex(this.groups, shift, lineage.environment().memory());
    groups.forEach(group -> group.block().retain());
    dictionaries.retain();
  }

  public CollectionIdentity lineage() {
    return lineage;
  }

  public Dictionaries dictionaries() {
    return dictionaries;
  }

  public List<SealedRowGroup> groups() {
    return groups;
  }

  int writeBufferRow() {
    return groups.size() << shift;
  }

  /** The live row with the key, or -1. */
  int find(byte[] bytes, int start, int end, boolean hasWriteBuffer, IntPredicate live) {
    holds.checkHeld();
    int row =
        hasWriteBuffer
            ? writeBuffer.find(new String(bytes, start, end - start, UTF_8), writeBufferRow(), live)
            : -1;
    return row >= 0 ? row : keys.find(bytes, start, end, live);
  }

  /** Gives up its maker's hold. */
  public void release() {
    holds.release();
  }
}
