package dev.quiver.exec.aggregate;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.MorselSource;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One run of a grouping by at least one key: sinks fill it, and then it is a source of groups.
 *
 * <p>This is partial aggregation. For {@code COLLECT k = d.k AGGREGATE s = SUM(d.v)} on two
 * threads, one may end with the table {a: 3, b: 1} and the other with {a: 2}. Tables this small are
 * merged on one thread, to {a: 5, b: 1}. If keys are nearly unique or memory is short, the threads
 * write to hash partitions instead, and each partition is then grouped by itself.
 */
final class HashAggregation {
  /** One thread merges this many groups sooner than all threads partition them. */
  private static final int SERIAL_MERGE = 1 << 18;

  private final int keyCount;
  private final AggregateCalls aggregates;
  private final boolean mergeable;
  private final boolean ordered;
  private final QueryContext query;
  private final MemoryBudget memory;
  private final PartitionedBatchStore blocks;
  private final List<PartialAggregationSink> sinks = new ArrayList<>();

  /** Makes an empty grouping; if it is {@code ordered}, groups get their rows in order. */
  HashAggregation(
      int keyCount,
      AggregateCalls aggregates,
      boolean ordered,
      ExecutionScope scope,
      MemoryBudget memory) {
    this.keyCount = keyCount;
    this.aggregates = aggregates;
    this.memory = memory;
    mergeable = aggregates.isMergeable();
    this.ordered = !mergeable && (ordered || aggregates.showsOrder());
    query = scope.query();
    blocks = new PartitionedBatchStore(scope, new MemoryReservation(memory, query.memory()));
  }

  synchronized PartialAggregationSink newSink() {
    PartialAggregationSink sink = new PartialAggregationSink(this);
    sinks.add(sink);
    return sink;
  }

  /** Ends the input, and gives the groups as the chosen keys followed by the aggregates. */
  MorselSource finish(int[] keys, Worker worker) {
    List<PartialAggregationSink> holders = new ArrayList<>(sinks);
    holders.removeIf(sink -> sink.groups() == null);
    holders.sort(Comparator.comparingInt(sink -> -requireNonNull(sink.groups()).size()));
    if (holders.isEmpty() || !canMerge(holders)) {
      worker.parallel(sinks.size(), (index, helper) -> sinks.get(index).flush(helper));
      return new PartitionSource(this, blocks.inOrder(), keys, query);
    }
    AggregateHashTable all = requireNonNull(holders.getFirst().groups());
    for (PartialAggregationSink sink : holders.subList(1, holders.size())) {
      requireNonNull(sink.groups())
          .export(worker, batch -> all.add(AggregationStep.PARTIALS, batch, worker.scratch()));
    }
    holders.forEach(PartialAggregationSink::release);
    newReservation().resize(all.footprint());
    all.finish(Scratch.HEAP);
    return GroupRangeSource.source(
        all.size(),
        query.settings(),
        (first, end, reader, consumer) -> all.emit(first, end, keys, reader, consumer));
  }

  /** Whether to merge the tables, largest first, on one thread. */
  private boolean canMerge(List<PartialAggregationSink> holders) {
    if (query.settings().forceSpilling()
        || sinks.stream().anyMatch(PartialAggregationSink::hasPartitioned)) {
      return false;
    }
    AggregateHashTable largest = requireNonNull(holders.getFirst().groups());
    long others =
        holders.stream().skip(1).mapToLong(sink -> requireNonNull(sink.groups()).size()).sum();
    // Without hashing, a merge costs a fraction of partitioning, which only many threads make up.
    return others <= SERIAL_MERGE || (largest.isDirect() && query.settings().threads() <= 4);
  }

  boolean isMergeable() {
    return mergeable;
  }

  boolean isOrdered() {
    return ordered;
  }

  AggregateHashTable newGroups(long expectedRows) {
    return new AggregateHashTable(keyCount, aggregates, expectedRows);
  }

  MemoryReservation newReservation() {
    return new MemoryReservation(memory, query.memory());
  }

  RadixPartitioner newWriter() {
    return new RadixPartitioner(
        keyCount, blocks, query.memory().limit() / (16L * query.settings().threads()));
  }
}
