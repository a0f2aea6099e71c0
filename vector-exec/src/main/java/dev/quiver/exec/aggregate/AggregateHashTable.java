package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.aggregate.key.GroupTable;
import dev.quiver.exec.aggregate.key.KeyFormat;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregateState;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import java.util.function.Consumer;

/** Keys and their aggregates, in one thread's memory. */
final class AggregateHashTable {
  private final int keyCount;
  private final GroupTable table;
  private final AggregateState state;

  AggregateHashTable(int keyCount, AggregateCalls aggregates, long expectedRows) {
    this.keyCount = keyCount;
    table = new GroupTable(keyCount, expectedRows);
    state = new AggregateState(aggregates, false);
  }

  int size() {
    return table.size();
  }

  /** See {@link GroupTable#isDirect}. */
  boolean isDirect() {
    return table.isDirect();
  }

  /** Takes in rows of keys followed by the aggregation step's columns, and gives their groups. */
  int[] add(AggregationStep step, Batch rows, Scratch scratch) {
    return add(step, table.assign(rows.columns(), rows.size(), scratch), rows, keyCount, scratch);
  }

  /** As {@link #add}, for rows that begin with the words of packed keys. */
  void addPacked(AggregationStep step, KeyFormat format, Batch rows, Scratch scratch) {
    long[][] words = new long[format.wordCount()][];
    Arrays.setAll(words, word -> ((LongVector) rows.column(word)).values());
    add(step, table.assignPacked(format, words, rows.size(), scratch), rows, words.length, scratch);
  }

  private int[] add(AggregationStep step, int[] ids, Batch rows, int firstColumn, Scratch scratch) {
    state.grow(table.size());
    state.add(
        step,
        ids,
        rows.size(),
        Arrays.copyOfRange(rows.columns(), firstColumn, rows.columns().length),
        scratch);
    return ids;
  }

  /** Hands all groups over as rows of {@link AggregationStep#PARTIALS}. */
  void export(Worker worker, Consumer<Batch> consumer) {
    Scratch scratch = worker.scratch();
    GroupRangeSource.emit(
        0,
        size(),
        worker,
        (from, count) -> table.keys(from, count, scratch).append(partials(from, count, scratch)),
        batch -> {
          consumer.accept(batch);
          return true;
        });
  }

  Vector[] partials(int from, int count, Scratch scratch) {
    return state.export(from, count, scratch);
  }

  void finish(Scratch scratch) {
    state.finish(scratch);
  }

  /** Pushes a range of the finished groups, as the chosen keys followed by the aggregates. */
  boolean emit(int first, int end, int[] keys, Worker worker, BatchConsumer consumer) {
    Scratch scratch = worker.scratch();
    return GroupRangeSource.emit(
        first,
        end,
        worker,
        (from, count) -> {
          int[] ids = Gather.sequence(from, count, scratch);
          Vector[] columns = new Vector[keys.length];
          Arrays.setAll(columns, column -> table.keys(keys[column], ids, count, scratch));
          return new Batch(columns, count).append(state.results(from, count, scratch));
        },
        consumer);
  }

  /** Starts over, keeping the memory, which is warm in the cache. */
  void clear() {
    table.clear();
    state.clear();
  }

  long footprint() {
    return table.footprint() + state.footprint();
  }
}
