package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.WindowRel;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stops a subquery's join at the first matches of each outer row, where no more are read. This
 * makes as-of lookups, and the search for any one match, cost a binary search.
 *
 * <pre>
 * Limit[1](Sort[q.ts DESC](Filter[q.ts &lt;= t.ts](Join(Outer t, q))))
 *   →  Limit[1](Sort[q.ts DESC](Join[q.ts &lt;= t.ts; first 1](Outer t, Sort[q.ts DESC](q))))
 * </pre>
 *
 * FIRST, LAST, MIN and MAX read one row too. Only where the pairs are far more than the rows, since
 * the inner side must then be sorted and held, and not where an index can serve.
 */
public final class LimitedJoinRule {
  private static final int MOST_MATCHES = 128;
  private static final double LEAST_PAIRS_PER_ROW = 16;

  private LimitedJoinRule() {}

  public static AqlRel rewrite(AqlRel top) {
    if (!top.hasOuter()
        || !top.planning().runsLocally()
        || !top.planning().allows(OptimizerRule.LIMIT_JOINS)) {
      return top;
    }
    AqlRel node = top.mapInputs(LimitedJoinRule::rewrite);
    if (node instanceof LimitRel limit) {
      return limit.fullCount() || limit.end() == 0 || limit.end() > MOST_MATCHES
          ? node
          : limit(node, (int) limit.end(), null);
    }
    if (!(node instanceof AggregateRel groups)
        || !groups.keys().isEmpty()
        || groups.calls().isEmpty()
        || !groups.effect().isSkippable()) {
      return node;
    }
    AggregateCall call = groups.calls().getFirst();
    boolean positional =
        call.function() == AggregateFunction.FIRST || call.function() == AggregateFunction.LAST;
    boolean extreme =
        call.function() == AggregateFunction.MIN || call.function() == AggregateFunction.MAX;
    return groups.calls().stream()
            .allMatch(
                other ->
                    other.function() == call.function()
                        && (positional || (extreme && other.argument().equals(call.argument()))))
        ? limit(node, 1, call)
        : node;
  }

  private static AqlRel limit(AqlRel top, int limit, @Nullable AggregateCall reader) {
    AggregateFunction function = reader == null ? AggregateFunction.FIRST : reader.function();
    List<AqlRel> above = new ArrayList<>(List.of(top));
    List<SortKey> order = new ArrayList<>();
    AqlRel node = top.input();
    for (;
        (node instanceof SortRel || node instanceof ComputeRel) && node.effect().isSkippable();
        node = node.input()) {
      above.add(node);
      if (node instanceof SortRel sort) {
        if (sort.limit() != SortRel.ALL && function != AggregateFunction.FIRST) {
          return top;
        }
        order.addAll(sort.keys());
      }
    }
    if (!(node instanceof FilterRel filter)
        || !filter.effect().isSkippable()
        || !(filter.input() instanceof JoinRel join)
        || !join.isCross()
        || join.build().hasOuter()) {
      return top;
    }
    AqlRel inner = join.build();
    if (reader != null
        && (function == AggregateFunction.MIN || function == AggregateFunction.MAX)) {
      // Both pass over nulls, which sort first.
      order =
          function == AggregateFunction.MAX
              ? List.of(new SortKey(reader.argument(), true))
              : List.of(
                  new SortKey(reader.argument().equalTo(Expression.NULL), false),
                  new SortKey(reader.argument(), false));
    }
    Set<Variable> own = inner.variables();
    if (!order.stream()
        .allMatch(key -> key.value().isQuiet() && own.containsAll(key.value().variables()))) {
      return top;
    }
    JoinRel.Match match = JoinRel.Match.of(filter.conditions(), own);
    if (!pays(join, match, filter.conditions())) {
      return top;
    }
    if (function == AggregateFunction.LAST) {
      Variable number = top.planning().temporary();
      inner = WindowRel.numbering(inner, number);
      order =
          Stream.concat(
                  order.stream().map(SortKey::reversed),
                  Stream.of(new SortKey(Expression.reference(number), true)))
              .toList();
    }
    top.planning().applied(OptimizerRule.LIMIT_JOINS);
    return new JoinRel(
            join.input(),
            order.isEmpty() ? inner : new SortRel(inner, order, SortRel.ALL),
            match,
            true,
            filter.rows() / join.rows(),
            limit)
        .under(above);
  }

  private static boolean pays(JoinRel join, JoinRel.Match match, List<Expression> conditions) {
    List<Expression> keys =
        conditions.stream().filter(test -> !match.residual().contains(test)).toList();
    double pairs = join.rows() * join.planning().statistics().selectivity(keys);
    return !match.residual().isEmpty()
        && Expression.effectOf(keys) == Effect.NONE
        && pairs > LEAST_PAIRS_PER_ROW * (join.input().rows() + join.build().rows())
        && !(join.build() instanceof ScanRel scan && new IndexSelection(scan).serves(conditions));
  }
}
