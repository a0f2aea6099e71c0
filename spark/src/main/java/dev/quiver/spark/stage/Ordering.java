package dev.quiver.spark.stage;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.spill.BatchBytes;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.RowPartitioner;
import dev.quiver.spark.task.ShuffleBlock;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** SORT, LIMIT and row numbers across partitions. */
final class Ordering {
  /** Up to this many rows from each partition are brought to one task; more stay spread out. */
  private static final long GATHERED_ROWS = 100_000;

  private static final int SAMPLES_PER_PARTITION = 40;

  private final Exchanges exchanges;

  Ordering(Exchanges exchanges) {
    this.exchanges = exchanges;
  }

  Stage sort(Stage input, List<SortKey> keys, long limit, Set<Variable> needed) {
    List<Assignment> values =
        keys.stream()
            .map(key -> new Assignment(exchanges.variable("sort key"), key.value()))
            .toList();
    List<SortKey> computed =
        IntStream.range(0, keys.size())
            .mapToObj(
                key ->
                    new SortKey(
                        Expressions.term(values.get(key).variable()), keys.get(key).descending()))
            .toList();
    UnaryOperator<PhysicalPlan> sort = plan -> new PhysicalPlan.Sort(plan, computed, 0, limit);
    Stage keyed =
        input.compute(values).retain(Liveness.union(needed, Expressions.variables(values)));
    if (keyed.isSingle()) {
      return keyed.then(sort).withOrder(true);
    }
    if (limit <= GATHERED_ROWS) {
      return exchanges.byHash(keyed.then(sort), List.of()).then(sort).withOrder(true);
    }
    Exchanges.Held held = exchanges.hold(keyed);
    RowPartitioner router = ranges(held, Expressions.variables(values), keys);
    Exchanges.Sent sent =
        exchanges.send(
            exchanges.receive(held.sent()), computed.stream().map(SortKey::value).toList(), router);
    return limit(
        exchanges
            .shuffle(router.partitions(), List.of(sent))
            .then(sort)
            .withOrder(true)
            .retain(needed),
        0,
        limit);
  }

  /** Puts rows back in the order of their numbers. */
  Stage restore(Stage input, List<Variable> numbers, Set<Variable> needed) {
    return sort(
        input,
        numbers.stream().map(number -> new SortKey(Expressions.term(number), false)).toList(),
        Long.MAX_VALUE,
        needed);
  }

  Stage limit(Stage input, long offset, long count) {
    long end = offset + Math.min(count, Long.MAX_VALUE - offset);
    if (offset == 0 && end == Long.MAX_VALUE) {
      return input;
    }
    Stage shortened = input.then(plan -> new PhysicalPlan.Limit(plan, 0, end, false));
    if (input.isSingle() || end <= GATHERED_ROWS) {
      return exchanges
          .byHash(shortened, List.of())
          .then(plan -> new PhysicalPlan.Limit(plan, offset, count, false));
    }
    Exchanges.Held held = exchanges.hold(shortened);
    return exchanges.receive(
        new Exchanges.Sent(
            held.sent().feed(),
            withPositions(
                held,
                (batch, first) -> {
                  int from = Math.clamp(offset - first, 0, batch.size());
                  return batch.slice(
                      from, Math.clamp(end - first, from, batch.size()) - from, Scratch.HEAP);
                }),
            input.ordered()));
  }

  /** Adds each row's place among all rows, from 1. */
  Stage number(Stage input, Variable number) {
    Exchanges.Held held = exchanges.hold(input);
    PhysicalPlan.Feed feed =
        new PhysicalPlan.Feed(
            held.sent().feed().number(),
            List.copyOf(Liveness.union(input.variables(), List.of(number))));
    return exchanges.receive(
        new Exchanges.Sent(
            feed,
            withPositions(
                held,
                (batch, first) ->
                    batch.append(
                        new LongVector(
                            LongStream.rangeClosed(first + 1, first + batch.size()).toArray(),
                            null,
                            batch.size()))),
            input.ordered()));
  }

  /** Changes a block's rows, knowing how many rows of all partitions come before them. */
  private interface Positioned extends Serializable {
    Batch apply(Batch batch, long first);
  }

  private static JavaRDD<ShuffleBlock> withPositions(Exchanges.Held held, Positioned change) {
    long[] offsets = held.offsets();
    return held.sent()
        .blocks()
        .mapPartitionsWithIndex(
            (partition, blocks) -> {
              List<ShuffleBlock> changed = new ArrayList<>();
              for (long first = offsets[partition]; blocks.hasNext(); ) {
                ShuffleBlock block = blocks.next();
                changed.add(block.with(change.apply(block.batch(), first)));
                first += block.rows();
              }
              return changed.iterator();
            },
            false);
  }

  /** Cuts the keys into ranges of about equal size, from an even sample of them. */
  private RowPartitioner ranges(Exchanges.Held held, List<Variable> variables, List<SortKey> keys) {
    int[] columns =
        new BatchLayout(held.sent().feed().variables()).positions(new BatchLayout(variables));
    long stride =
        Math.max(1, held.count() / ((long) SAMPLES_PER_PARTITION * exchanges.partitions()));
    List<ShuffleBlock> blocks =
        withPositions(
                held,
                (batch, first) -> {
                  int[] rows =
                      IntStream.range(0, batch.size())
                          .filter(row -> (first + row) % stride == 0)
                          .toArray();
                  return batch.project(columns).take(rows, rows.length, Scratch.HEAP);
                })
            .collect();
    VectorBuilder[] builders =
        Stream.generate(VectorBuilder::new).limit(columns.length).toArray(VectorBuilder[]::new);
    for (ShuffleBlock block : blocks) {
      Batch batch = block.batch();
      for (int column = 0; column < columns.length; column++) {
        builders[column].append(batch.column(column));
      }
    }
    Batch sample =
        new Batch(
            Arrays.stream(builders).map(VectorBuilder::build).toArray(Vector[]::new),
            blocks.stream().mapToInt(ShuffleBlock::rows).sum());
    boolean[] descending = new boolean[keys.size()];
    for (int key = 0; key < descending.length; key++) {
      descending[key] = keys.get(key).descending();
    }
    List<Integer> order =
        IntStream.range(0, sample.size())
            .boxed()
            .sorted(
                (left, right) ->
                    RowPartitioner.ByRange.compare(sample, left, sample, right, descending))
            .toList();
    int count = Math.clamp(sample.size(), 1, exchanges.partitions());
    int[] bounds =
        IntStream.range(1, count)
            .map(index -> order.get((int) ((long) index * sample.size() / count)))
            .toArray();
    return new RowPartitioner.ByRange(
        count, BatchBytes.encode(sample.take(bounds, bounds.length, Scratch.HEAP)), descending);
  }
}
