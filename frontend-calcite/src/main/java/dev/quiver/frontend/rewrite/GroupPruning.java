package dev.quiver.frontend.rewrite;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.QuietFunction;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps less in an array that is only looped over: just the attributes that the loops read, in any
 * order if they sort by the elements themselves, and only the best if each loop takes a top-N.
 *
 * <pre>PUSH({a, b}) … FOR e IN g RETURN e.a  →  PUSH({a})</pre>
 */
public final class GroupPruning {
  private final VariableUsage usage;
  private final Map<Variable, List<Variable>> elements = new HashMap<>();
  private final Set<Variable> sorted = new HashSet<>();

  private final Map<Variable, AggregateCall.Ranking> rankings = new HashMap<>();

  private GroupPruning(AqlRel root) {
    usage = new VariableUsage(root);
  }

  public static AqlRel apply(AqlRel root) {
    GroupPruning pass = new GroupPruning(root);
    root.transform(pass::note);
    return pass.elements.isEmpty() ? root : root.transform(pass::prune);
  }

  private AqlRel note(AqlRel node) {
    if (node instanceof UnnestRel loop && loop.array().variable() instanceof Variable array) {
      elements.computeIfAbsent(array, _ -> new ArrayList<>()).add(loop.element());
    }
    if (node instanceof SortRel sort && sort.effect().isSkippable() && !sort.keys().isEmpty()) {
      note(sort, sort.keys().getFirst(), sort.limit());
    }
    if (node instanceof AggregateRel groups
        && groups.keys().isEmpty()
        && groups.effect().isSkippable()
        && groups.calls().stream().allMatch(call -> call.function() == AggregateFunction.LAST)
        && groups.input() instanceof SortRel sort
        && sort.limit() == SortRel.ALL
        && sort.effect().isSkippable()
        && !sort.keys().isEmpty()) {
      note(sort, sort.keys().getFirst().reversed(), 1);
    }
    return node;
  }

  /**
   * Notes a sort of which only the first rows by this key are read, if it sorts the elements of an
   * array.
   */
  private void note(SortRel sort, SortKey key, long limit) {
    AqlRel source = sort.input() instanceof FilterRel ? sort.input().input() : sort.input();
    if (!(source instanceof UnnestRel loop) || !(loop.input() instanceof OuterRel)) {
      return;
    }
    Expression filter =
        Expression.and(
            sort.input() instanceof FilterRel conditions ? conditions.conditions() : List.of());
    if (filter.effect().isSkippable()
        && sort.expressions().contains(Expression.reference(loop.element()))) {
      sorted.add(loop.element());
    }
    Expression both = Expression.and(filter, key.value());
    if (limit > 0
        && limit <= AggregateCall.Ranking.LARGEST_LIMIT
        && both.effect().isSkippable()
        && both.variables().equals(Set.of(loop.element()))) {
      rankings.put(
          loop.element(),
          new AggregateCall.Ranking(
              loop.element(),
              QuietFunction.throughout(filter),
              key.map(QuietFunction::throughout),
              (int) limit));
    }
  }

  private AqlRel prune(AqlRel node) {
    if (!(node instanceof AggregateRel aggregate)) {
      return node;
    }
    List<AggregateCall> calls = aggregate.calls().stream().map(this::prune).toList();
    if (calls.equals(aggregate.calls())) {
      return node;
    }
    node.planning().applied(OptimizerRule.PRUNE_GROUPS);
    return new AggregateRel(aggregate.input(), aggregate.keys(), calls);
  }

  private AggregateCall prune(AggregateCall call) {
    List<Variable> loops = elements.get(call.variable());
    if (call.function() != AggregateFunction.PUSH
        || loops == null
        || loops.size() < usage.of(call.variable()).count()
        || !call.argument().effect().isSkippable()) {
      return call;
    }
    return new AggregateCall(
        call.variable(),
        call.function(),
        narrow(call.argument(), loops),
        call.ordered() && !sorted.containsAll(loops),
        loops.stream().allMatch(rankings::containsKey)
            ? loops.stream().map(rankings::get).toList()
            : List.of(),
        0);
  }

  private Expression narrow(Expression element, List<Variable> loops) {
    Map<String, Expression> members = element.members();
    Set<String> read = new HashSet<>();
    for (Variable loop : loops) {
      Set<String> attributes = usage.of(loop).attributes();
      if (attributes == null) {
        return element;
      }
      read.addAll(attributes);
    }
    return members != null && members.keySet().retainAll(read)
        ? Expression.object(members)
        : element;
  }
}
