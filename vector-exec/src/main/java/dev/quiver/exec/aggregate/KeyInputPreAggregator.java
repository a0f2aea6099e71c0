package dev.quiver.exec.aggregate;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.key.GroupTable;
import dev.quiver.exec.aggregate.state.AggregateCalls;
import dev.quiver.exec.aggregate.state.AggregationStep;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Groups one thread's rows by the attributes from which their keys are computed, so that costly
 * keys such as {@code CONCAT(d.a, d.b)} are computed once for each combination. It takes rows for
 * as long as the combinations are few.
 */
final class KeyInputPreAggregator {
  private static final int MOST_GROUPS = 1 << 16;
  private static final int TRIAL_ROWS = 1 << 15;

  /** What all threads' pre-aggregators evaluate. */
  record Spec(
      Projection keys,
      int keyCount,
      Projection attributes,
      int attributeCount,
      Projection arguments,
      AggregateCalls aggregates) {
    /** Null unless some key calls a function, and nothing could tell how often it does. */
    static @Nullable Spec of(
        List<Expression> keys,
        AggregateCalls aggregates,
        BatchLayout layout,
        OperatorCompiler compiler) {
      if (!aggregates.isMergeable()
          || !aggregates.distinctArguments().isEmpty()
          || keys.stream().noneMatch(key -> key.contains(Spec::callsFunction))
          || Expression.effectOf(keys) != Effect.NONE
          || keys.stream()
              .anyMatch(
                  key -> key.contains(part -> part.form() instanceof ExpressionKind.Expand))) {
        return null;
      }
      SequencedSet<Expression> attributes = new LinkedHashSet<>();
      keys.forEach(key -> addAttributes(key, attributes));
      return attributes.isEmpty()
          ? null
          : new Spec(
              Projection.compile(keys, layout, compiler),
              keys.size(),
              Projection.compileUnread(List.copyOf(attributes), layout, compiler),
              attributes.size(),
              Projection.compileUnread(aggregates.arguments(), layout, compiler),
              aggregates);
    }

    private static boolean callsFunction(Expression part) {
      return part.form() instanceof ExpressionKind.Call && part.operator() == null;
    }

    private static void addAttributes(Expression expression, Set<Expression> attributes) {
      if (expression.root().variable() != null) {
        attributes.add(expression);
      } else {
        expression.arguments().forEach(argument -> addAttributes(argument, attributes));
      }
    }
  }

  private final Spec spec;
  private final MemoryReservation reservation;
  private final AggregateHashTable groups;
  private final VectorBuilder[] keys;
  private long keyBytes;
  private long rowCount;
  private boolean open = true;

  KeyInputPreAggregator(Spec spec, MemoryReservation reservation) {
    this.spec = spec;
    this.reservation = reservation;
    groups = new AggregateHashTable(spec.attributeCount(), spec.aggregates(), 0);
    keys = new VectorBuilder[spec.keyCount()];
    Arrays.setAll(keys, _ -> new VectorBuilder());
  }

  /** Gives whether it took the rows. */
  boolean add(Batch input, Worker worker) {
    if (!open) {
      return false;
    }
    Scratch scratch = worker.scratch();
    Vector[] columns = spec.attributes().evaluate(input, worker);
    for (int column = 0; column < spec.attributeCount(); column++) {
      // Other values can be equal, as [1] is to [1, null], and yet give different keys.
      columns[column] = Vectors.read(columns[column], scratch);
      if (!(columns[column] instanceof LongVector
          || columns[column] instanceof TemporalVector
          || (columns[column] instanceof DictionaryVector coded
              && coded.dictionary().entries() instanceof StringVector))) {
        open = false;
        return false;
      }
    }
    int known = groups.size();
    // Only now that the rows are taken, as an argument may warn and must do so once.
    Vector[] arguments = spec.arguments().evaluate(input, worker);
    int[] ids =
        groups.add(
            AggregationStep.ROWS, new Batch(columns, input.size()).append(arguments), scratch);
    if (groups.size() > known) {
      Batch firsts =
          input.take(
              GroupTable.firstRows(ids, input.size(), known, scratch),
              groups.size() - known,
              scratch);
      Batch computed = new Batch(spec.keys().evaluate(firsts, worker), firsts.size()).copy();
      for (int key = 0; key < keys.length; key++) {
        keys[key].append(computed.column(key));
      }
      keyBytes += computed.footprint();
    }
    rowCount += input.size();
    open =
        reservation.tryResize(groups.footprint() + keyBytes)
            && groups.size() < MOST_GROUPS
            && (rowCount < TRIAL_ROWS || groups.size() < rowCount / 2);
    return true;
  }

  /** Pushes what it took as rows of {@link AggregationStep#PARTIALS}. */
  boolean emit(Worker worker, BatchConsumer consumer) {
    Scratch scratch = worker.scratch();
    Batch all =
        new Batch(
            Arrays.stream(keys).map(VectorBuilder::build).toArray(Vector[]::new), groups.size());
    boolean more =
        GroupRangeSource.emit(
            0,
            groups.size(),
            worker,
            (from, count) ->
                all.slice(from, count, scratch).append(groups.partials(from, count, scratch)),
            consumer);
    reservation.resize(0);
    return more;
  }
}
