package dev.quiver.frontend.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.index.IndexDefinition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prepares the choice of indexes, for which a rule would have to see more than one node. */
public final class IndexPlanning {
  /** Keeps LETs that build on each other from growing into a huge condition. */
  private static final int MAX_SIZE = 500;

  private IndexPlanning() {}

  /**
   * Lets an index find the few rows that a sort keeps, and their ties. The sort stays.
   *
   * <pre>Sort[top k](Filter(Join(x, Scan)))  →  Sort[top k](Filter(IndexLookup[first k](x)))</pre>
   *
   * The first k for each row of {@code x} include the first k of all.
   */
  public static AqlRel forSorts(AqlRel tree) {
    AqlRel node = tree.mapInputs(IndexPlanning::forSorts);
    return node instanceof SortRel sort
            && sort.limit() > 0
            && !sort.keys().isEmpty()
            && sort.effect().isSkippable()
        ? forSort(sort)
        : node;
  }

  private static AqlRel forSort(SortRel sort) {
    List<AqlRel> between = new ArrayList<>();
    AqlRel source = sort.input();
    for (;
        (source instanceof FilterRel || source instanceof ComputeRel)
            && source.effect().isSkippable();
        source = source.input()) {
      between.add(source);
    }
    boolean joined = source instanceof JoinRel join && join.isCross();
    if (!((joined ? source.inputs().getLast() : source) instanceof ScanRel scan)) {
      return sort;
    }
    IndexSelection choice = new IndexSelection(scan);
    if (!choice.hasIndexes() || (sort.limit() == SortRel.ALL && !choice.isForced())) {
      return sort;
    }
    Map<Variable, Expression> values = new HashMap<>();
    List<Expression> tests = new ArrayList<>();
    for (AqlRel node : between.reversed()) {
      List<Expression> expressions =
          Expression.map(node.expressions(), expression -> expression.substitute(values));
      if (node instanceof FilterRel) {
        tests.addAll(expressions);
      } else if (expressions.getFirst().nodeCount() > MAX_SIZE) {
        return sort;
      } else {
        values.put(node.defines().getFirst(), expressions.getFirst());
      }
    }
    AqlRel outer = joined ? source.input() : new UnitRel(sort.planning());
    SortKey key = sort.keys().getFirst();
    IndexAccess access =
        choice.forOrder(
            concat(scan.conditions(), tests),
            new IndexQuery.Order(key.value().substitute(values), key.descending(), sort.limit()),
            outer.rows());
    if (access == null || access.order() == null) {
      return sort;
    }
    sort.planning().applied(OptimizerRule.USE_INDEXES);
    return sort.withInput(IndexLookupRel.quiet(outer, scan, access, tests).under(between));
  }

  /**
   * Tells each scan that has indexes of the conditions above it, and fails where a forced hint
   * cannot be followed.
   */
  public static AqlRel forScans(AqlRel tree) {
    return forScans(tree, List.of(), false);
  }

  /**
   * Rewrites a tree whose rows must pass some conditions further up.
   *
   * @param tested whether a condition that reads its rows stands anywhere above
   */
  private static AqlRel forScans(AqlRel node, List<Expression> above, boolean tested) {
    if (node instanceof ScanRel scan) {
      return forScan(scan, above, tested);
    }
    List<Expression> conditions =
        !node.effect().isSkippable()
            ? node instanceof FilterRel
                ? node.expressions().stream()
                    .takeWhile(test -> test.effect().isSkippable())
                    .toList()
                : List.<Expression>of()
            : node instanceof FilterRel
                ? concat(node.expressions(), above)
                : node instanceof ComputeRel compute && compute.value().nodeCount() <= MAX_SIZE
                    ? above.stream()
                        .map(test -> test.substitute(Map.of(compute.variable(), compute.value())))
                        .filter(test -> test.nodeCount() <= MAX_SIZE)
                        .toList()
                    : List.<Expression>of();
    boolean tests =
        tested || node instanceof FilterRel || (node instanceof JoinRel join && !join.isCross());
    return node.mapInputs(input -> forScans(input, conditions, tests));
  }

  private static AqlRel forScan(ScanRel scan, List<Expression> above, boolean tested) {
    IndexSelection choice = new IndexSelection(scan);
    if (choice.hasIndexes()) {
      List<Expression> own =
          above.stream()
              .filter(test -> Set.of(scan.document()).containsAll(test.variables()))
              .toList();
      if (!choice.isForced() || choice.best(concat(scan.conditions(), own), null) != null) {
        return scan.below(own);
      }
    }
    // With a rule off, a condition that fits the hint may never have come near the scan.
    if (choice.isForced()
        && scan.planning().allowsAll()
        && !choice.servesAlternatives(concat(scan.conditions(), above))) {
      checkHints(scan, choice, tested || !scan.conditions().isEmpty());
    }
    return scan;
  }

  /** Any index can serve a loop that tests nothing, and the primary one any test of the key. */
  private static void checkHints(ScanRel scan, IndexSelection choice, boolean tested) {
    List<String> hints = choice.hints();
    boolean exists =
        IndexDefinition.all(scan.collection()).stream()
            .anyMatch(index -> hints.contains(index.name()));
    boolean byKey = hints.contains("primary") && choice.testsKey(scan.conditions());
    if (!exists || (tested && !byKey)) {
      throw new AqlException(
          ErrorCode.FORCED_INDEX_HINT_UNUSABLE,
          "could not use index hint to serve query: "
              + (exists
                  ? "the conditions on " + scan.document() + " do not fit "
                  : "'" + scan.collection().name() + "' has no index ")
              + hints.stream().map(name -> "'" + name + "'").collect(Collectors.joining(" or ")));
    }
  }

  private static List<Expression> concat(List<Expression> first, List<Expression> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
