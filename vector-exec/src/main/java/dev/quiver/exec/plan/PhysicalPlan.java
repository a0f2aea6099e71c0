package dev.quiver.exec.plan;

import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.value.Value;
import dev.quiver.exec.search.SearchRequest;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSearch;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * A tree of operators over rows of named variables.
 *
 * <p>Rows always have an order, however many threads make them, and a node keeps its input's order
 * unless it says otherwise. Nodes pass on their inputs' variables; the executor drops those that
 * nothing above reads.
 *
 * <p>Within the body of an {@link Apply}, a node with {@link Outer} under it works for each outer
 * row apart: Limit, Sort, Distinct, Window and Aggregate see one partition per outer row.
 */
public sealed interface PhysicalPlan {
  /** The nodes whose rows this one reads. The body of an {@link Apply} is not among them. */
  List<PhysicalPlan> inputs();

  /** A node that reads no other. */
  sealed interface Leaf extends PhysicalPlan {
    @Override
    default List<PhysicalPlan> inputs() {
      return List.of();
    }
  }

  /** A node that reads one other. */
  sealed interface Unary extends PhysicalPlan {
    PhysicalPlan input();

    @Override
    default List<PhysicalPlan> inputs() {
      return List.of(input());
    }
  }

  /** The nodes of {@link GraphPlan}. */
  sealed interface OnGraph extends Unary permits GraphPlan {}

  /** The nodes of {@link WritePlan}. */
  sealed interface Writing extends Unary permits WritePlan {}

  /** One row without variables. */
  record Unit() implements Leaf {}

  /** Rows from outside the database, which the caller gives to the query under this number. */
  record Feed(int number, List<Variable> variables) implements Leaf {}

  /** The rows for which the nearest {@link Apply} runs its body. A body has exactly one. */
  record Outer() implements Leaf {}

  /**
   * A collection's documents that pass all conditions. These read only {@code document} and cannot
   * warn or fail, so the scan may reorder them and skip row groups by them.
   */
  record Scan(String collection, Variable document, List<Expression> conditions) implements Leaf {}

  /**
   * As {@link Scan}, for a collection that lies in files: a variable for each column that is read.
   */
  record TableScan(
      String collection, SequencedMap<Variable, ScanColumn> columns, List<Expression> conditions)
      implements Leaf {}

  /** For each row, the document whose {@code _key} (or {@code _id}) equals the value, if any. */
  record KeyLookup(
      PhysicalPlan input, String collection, Expression value, boolean byId, Variable document)
      implements Unary {}

  /**
   * For each row, the documents that pass the conditions, in a scan's order. The search leaves out
   * only documents that do not pass, or that a sort above would drop. Nothing here warns or fails.
   */
  record IndexLookup(
      PhysicalPlan input,
      String collection,
      List<IndexDefinition> indexes,
      IndexSearch search,
      List<Expression> arguments,
      List<Expression> conditions,
      Variable document)
      implements Unary {}

  /**
   * For each row, the documents of a view or an inverted index that match.
   *
   * @param operands what the request's numbers stand for
   * @param results the document, and then each of the request's outputs
   */
  record Search(
      PhysicalPlan input,
      SearchSource source,
      SearchRequest request,
      List<Expression> operands,
      List<Variable> results)
      implements Unary {}

  /** The rows for which the condition is truthy. */
  record Filter(PhysicalPlan input, Expression condition) implements Unary {}

  /** Adds variables, each of which can read the ones before it. All are evaluated, read or not. */
  record Compute(PhysicalPlan input, List<Assignment> assignments) implements Unary {}

  /** A row for each element; error 1563 for anything but an array. A range is never built. */
  record Unnest(PhysicalPlan input, Expression array, Variable element) implements Unary {}

  /**
   * A hash join by AQL's equality, or with no keys a cross join. Rows come in the order of the
   * probe side, then of the build side. The build side runs first; if it has no {@link Outer} under
   * it, it runs once in the whole query. Its keys then filter the scan that a probe key reads,
   * where no node between them could tell.
   *
   * @param residual a further condition on each pair
   * @param ordered whether anything can observe the order; if so, a join that spills must restore
   *     it
   * @param limit how many of each probe row's pairs are needed; an inner join may leave out later
   *     ones
   */
  record Join(
      JoinKind kind,
      PhysicalPlan probe,
      PhysicalPlan build,
      List<Expression> probeKeys,
      List<Expression> buildKeys,
      @Nullable Expression residual,
      boolean ordered,
      @Nullable JoinAccess access,
      int limit)
      implements PhysicalPlan {
    public Join(
        JoinKind kind,
        PhysicalPlan probe,
        PhysicalPlan build,
        List<Expression> probeKeys,
        List<Expression> buildKeys,
        @Nullable Expression residual,
        boolean ordered) {
      this(kind, probe, build, probeKeys, buildKeys, residual, ordered, null, Integer.MAX_VALUE);
    }

    @Override
    public List<PhysicalPlan> inputs() {
      return List.of(probe, build);
    }
  }

  /** Which rows a join gives. */
  enum JoinKind {
    INNER,
    /** Also the probe rows without a match, with null for the build side's variables. */
    LEFT,
    /** Each probe row that has a match, once. */
    SEMI,
    /** Each probe row that has none. */
    ANTI;

    /** Whether its rows have the variables of both sides. */
    public boolean givesPairs() {
      return this == INNER || this == LEFT;
    }
  }

  /**
   * One row for each group, in no particular order, with only the keys, the aggregates and the
   * enclosing {@link Apply}'s arguments. Without keys there is always exactly one row (for each
   * outer row, in their order).
   *
   * @param ordered whether the order of rows within a group can be observed through PUSH or FIRST
   */
  record Aggregate(
      PhysicalPlan input, List<Assignment> keys, List<AggregateCall> calls, boolean ordered)
      implements Unary {}

  /** The first row for each value of the key, in order, with only the key. */
  record Distinct(PhysicalPlan input, Variable key) implements Unary {}

  /**
   * A stable sort that keeps at most {@code limit} rows, {@link Long#MAX_VALUE} for all, and of
   * those leaves out the first {@code offset}. With {@link Outer} under it, the offset is 0.
   */
  record Sort(PhysicalPlan input, List<SortKey> keys, long offset, long limit) implements Unary {}

  /** A range of the rows. With {@code fullCount} it reads them all, and records their number. */
  record Limit(PhysicalPlan input, long offset, long count, boolean fullCount) implements Unary {}

  /**
   * Adds aggregates over each row's neighbours. The bounds are the values written in the query: row
   * counts or "unbounded", or with a range, numbers or ISO durations.
   *
   * @param range the value that a range frame measures, by which the input is sorted already
   */
  record Window(
      PhysicalPlan input,
      @Nullable Variable range,
      Value preceding,
      Value following,
      List<AggregateCall> calls)
      implements Unary {}

  /**
   * Runs a subquery for each row, many rows at a time, and adds its results.
   *
   * <p>The body reads the rows through {@link Outer}, which has the arguments as its only
   * variables. It must give exactly one row for each of them, in order: it is an {@link Aggregate}
   * without keys, perhaps under a {@link Compute}.
   *
   * @param guard where this is falsy the body does not run, and the results are null
   * @param results the body's variables that are added to the row
   */
  record Apply(
      PhysicalPlan input,
      @Nullable Expression guard,
      List<Assignment> arguments,
      PhysicalPlan body,
      List<Variable> results,
      ApplyMode mode)
      implements Unary {}

  /** How many outer rows one run of a subquery's body takes. */
  enum ApplyMode {
    /** None: the body has no arguments and runs at most once in the query, on first need. */
    ONCE,
    /** One, so that a Limit in the body stops a traversal or a long range as soon as it can. */
    ROW,
    /** A batch; the rows stream through. For bodies whose cost follows their outer rows. */
    BATCH,
    /**
     * All, and rows with the same arguments count as one, so the body must be deterministic. {@link
     * Outer} can then be the build side of a join with a scan, which makes a group join.
     */
    WHOLE
  }

  /**
   * Runs the definition, which gives exactly one row, and then the input, in which each variable's
   * value is the parameter named by {@link #parameterName}. Only ever at the top of a plan.
   */
  record Define(PhysicalPlan definition, List<Variable> variables, PhysicalPlan input)
      implements Unary {
    public static String parameterName(Variable variable) {
      return "#" + variable.id();
    }
  }

  /** The rows of each input in turn, with that input's one of the values as the only variable. */
  record Union(List<PhysicalPlan> inputs, List<Variable> values, Variable element)
      implements PhysicalPlan {}

  /** Spreads a few rows over all threads, where each is about to cause much work. */
  record Rebalance(PhysicalPlan input) implements Unary {}
}
