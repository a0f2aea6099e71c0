package dev.quiver.store.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.store.CollectionType;
import dev.quiver.store.block.Counted;
import dev.quiver.store.column.Headers;
import dev.quiver.store.column.SealedGroup;
import dev.quiver.store.column.StoredColumn;
import dev.quiver.store.encoding.Dictionaries;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A collection's sealed groups and its tail, whose blocks it holds. States that differ only in
 * single rows share a layout, and with it the columns, the key index and the statistics.
 */
public final class Layout {
  /**
   * Counts apart from the layout, so that a hold on the blocks does not keep the tail on the heap.
   */
  private static final class Blocks extends Counted {
    private final List<SealedGroup> groups;
    private final Dictionaries dictionaries;
    private final MemoryBudget tailAccount;

    Blocks(List<SealedGroup> groups, Dictionaries dictionaries, MemoryBudget tailAccount) {
      this.groups = groups;
      this.dictionaries = dictionaries;
      this.tailAccount = tailAccount;
    }

    @Override
    protected void free() {
      groups.forEach(group -> group.block().release());
      dictionaries.release();
      tailAccount.close();
    }
  }

  final Counted holds;
  final Lineage lineage;
  final String name;
  final CollectionType type;
  final Dictionaries dictionaries;
  final List<SealedGroup> groups;
  final int shift;
  final Tail tail;
  final Headers headers;
  final StoredColumn documents;
  final KeyIndex keys;
  final Statistics statistics = new Statistics();

  public Layout(
      Lineage lineage,
      String name,
      CollectionType type,
      Dictionaries dictionaries,
      List<SealedGroup> groups) {
    this.lineage = lineage;
    this.name = name;
    this.type = type;
    this.dictionaries = dictionaries;
    this.groups = List.copyOf(groups);
    shift = lineage.environment().options().groupShift();
    tail = new Tail(lineage.environment());
    headers = new Headers(name, type == CollectionType.EDGE);
    holds = new Blocks(this.groups, dictionaries, tail.account);
    documents = StoredColumn.of(holds, shift, this.groups, tail, headers);
    keys = new KeyIndex(this.groups, shift, lineage.environment().memory());
    groups.forEach(group -> group.block().retain());
    dictionaries.retain();
  }

  public Lineage lineage() {
    return lineage;
  }

  public Dictionaries dictionaries() {
    return dictionaries;
  }

  public List<SealedGroup> groups() {
    return groups;
  }

  int tailRow() {
    return groups.size() << shift;
  }

  /** The live row with the key, or -1. */
  int find(byte[] bytes, int start, int end, boolean hasTail, IntPredicate live) {
    holds.checkHeld();
    int row =
        hasTail ? tail.find(new String(bytes, start, end - start, UTF_8), tailRow(), live) : -1;
    return row >= 0 ? row : keys.find(bytes, start, end, live);
  }

  /** Gives up its maker's hold. */
  public void release() {
    holds.release();
  }
}
