package dev.quiver.frontend.join;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.frontend.join.JoinGraph.Condition;
import dev.quiver.frontend.join.JoinGraph.Equality;
import dev.quiver.frontend.join.JoinGraph.Member;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Adds to a join graph what follows from its conditions.
 *
 * <pre>
 * a.k == b.k, b.k == c.k                        →  a.k == c.k
 * a.k == b.k, a.k < 5                           →  b.k < 5
 * (a.x == 1 AND b.y == 2) OR (a.x == 3 AND …)   →  a.x == 1 OR a.x == 3
 * </pre>
 */
final class PredicateInference {

  private final JoinGraph graph;
  private final PlanningContext planning;

  PredicateInference(JoinGraph graph) {
    this.graph = graph;
    planning = graph.elements().getFirst().node().planning();
  }

  void derive() {
    if (!planning.allows(OptimizerRule.DERIVE_CONDITIONS)) {
      return;
    }
    List.copyOf(graph.conditions()).forEach(this::splitAlternatives);
    mergeEqualities();
    Map<Expression, Set<Expression>> bounds = bounds();
    graph
        .equalities()
        .replaceAll(equality -> equality.needs() == 0 ? spreadBounds(equality, bounds) : equality);
  }

  private void splitAlternatives(Condition condition) {
    if (condition.test().form() != ExpressionKind.Plain.OR
        || !condition.test().isQuiet()
        || Long.bitCount(condition.needs()) < 2) {
      return;
    }
    for (long rest = condition.needs(); rest != 0; rest &= rest - 1) {
      long element = Long.lowestOneBit(rest);
      List<Expression> parts =
          Expression.map(
              condition.test().arguments(),
              alternative ->
                  Expression.and(
                      alternative.conjuncts().stream()
                          .filter(part -> graph.owners(part.variables()) == element)
                          .toList()));
      if (graph.elements().get(Long.numberOfTrailingZeros(element)).step() == null
          && !parts.contains(Expression.TRUE)) {
        planning.applied(OptimizerRule.DERIVE_CONDITIONS);
        graph
            .conditions()
            .add(new Condition(Expression.or(parts.stream().distinct().toList()), element));
      }
    }
  }

  private void mergeEqualities() {
    Set<Equality> merged = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Equality> all = new ArrayList<>();
    Map<Expression, Equality> containing = new HashMap<>();
    for (Equality equality : graph.equalities()) {
      Map<Expression, Member> members = new LinkedHashMap<>();
      for (Member member : equality.needs() == 0 ? equality.members() : List.<Member>of()) {
        if (containing.get(member.value()) instanceof Equality earlier && merged.add(earlier)) {
          earlier.members().forEach(other -> members.put(other.value(), other));
        }
      }
      equality.members().forEach(member -> members.putIfAbsent(member.value(), member));
      Equality joined =
          new Equality(
              List.copyOf(members.values()),
              equality.needs(),
              equality.warns(),
              equality.position());
      all.add(joined);
      if (joined.needs() == 0) {
        members.keySet().forEach(value -> containing.put(value, joined));
      }
    }
    all.removeIf(merged::contains);
    graph.equalities().clear();
    graph.equalities().addAll(all);
  }

  /** The comparisons with constants among all conditions, by what they compare. */
  private Map<Expression, Set<Expression>> bounds() {
    Map<Expression, Set<Expression>> bounds = new HashMap<>();
    Stream.concat(
            graph.conditions().stream().map(Condition::test),
            graph.elements().stream()
                .filter(element -> element.node() instanceof ScanRel)
                .flatMap(element -> element.node().expressions().stream()))
        .filter(
            test ->
                Simplifier.isComparison(test) && test.isQuiet() && test.argument(1).isConstant())
        .forEach(
            test -> bounds.computeIfAbsent(test.argument(0), _ -> new LinkedHashSet<>()).add(test));
    return bounds;
  }

  /**
   * Gives all members the comparisons with constants that any has, which leave them fewer values.
   */
  private Equality spreadBounds(Equality equality, Map<Expression, Set<Expression>> known) {
    List<Expression> bounds =
        equality.members().stream()
            .flatMap(member -> known.getOrDefault(member.value(), Set.of()).stream())
            .toList();
    List<Member> members = new ArrayList<>();
    for (Member member : equality.members()) {
      List<Expression> own =
          bounds.stream()
              .map(bound -> Expression.of(bound.form(), List.of(member.value(), bound.argument(1))))
              .distinct()
              .toList();
      for (Expression bound : own) {
        if (!known.getOrDefault(member.value(), Set.of()).contains(bound)) {
          planning.applied(OptimizerRule.DERIVE_CONDITIONS);
          graph.conditions().add(new Condition(bound, member.needs()));
        }
      }
      members.add(
          new Member(
              member.value(),
              member.needs(),
              Math.max(1, member.distinct() * graph.statistics().selectivity(own))));
    }
    return new Equality(members, 0, false, equality.position());
  }
}
