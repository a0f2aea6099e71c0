package dev.quiver.spark.stage;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.Trees;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * Correlated subqueries across partitions. Each part of the body that does not depend on the outer
 * row is computed on its own. Small parts are broadcast; one large part, joined to the outer rows
 * by an equality, is shuffled along with them. The body then runs within each partition.
 */
final class Subqueries {
  private final Exchanges exchanges;
  private final Ordering ordering;
  private final BiFunction<PhysicalPlan, Set<Variable>, Stage> cutter;

  Subqueries(
      Exchanges exchanges,
      Ordering ordering,
      BiFunction<PhysicalPlan, Set<Variable>, Stage> cutter) {
    this.exchanges = exchanges;
    this.ordering = ordering;
    this.cutter = cutter;
  }

  static boolean readsCollection(PhysicalPlan plan) {
    return Trees.find(plan, PhysicalPlan.Leaf.class).stream()
        .anyMatch(leaf -> leaf instanceof PhysicalPlan.Scan || leaf instanceof PhysicalPlan.Feed);
  }

  static boolean isCorrelated(PhysicalPlan plan) {
    return plan instanceof PhysicalPlan.Outer
        || plan.inputs().stream().anyMatch(Subqueries::isCorrelated);
  }

  Stage apply(Stage input, PhysicalPlan.Apply apply, Set<Variable> needed) {
    Set<Variable> mentioned = Set.copyOf(Trees.find(apply.body(), Variable.class));
    IdentityHashMap<Object, PhysicalPlan> feeds = new IdentityHashMap<>();
    Exchanges.Sent shuffled = null;
    List<Expression> outerKeys = new ArrayList<>();
    for (PhysicalPlan part : independentParts(apply.body())) {
      Exchanges.Held held =
          exchanges.hold(cutter.apply(part, mentioned).retain(usedOutside(apply.body(), part)));
      List<Expression> innerKeys = new ArrayList<>();
      if (shuffled == null && !exchanges.fitsBroadcast(held.bytes())) {
        findKeys(apply.body(), part, apply, outerKeys, innerKeys);
      }
      if (innerKeys.isEmpty()) {
        feeds.put(
            part,
            exchanges.broadcast(
                held, "a part of a subquery that no equality ties to the outer row"));
      } else {
        shuffled = exchanges.sendByHash(exchanges.receive(held.sent()), innerKeys);
        feeds.put(part, shuffled.feed());
      }
    }
    PhysicalPlan body =
        Trees.replace(
            apply.body(),
            PhysicalPlan.class,
            node -> feeds.containsKey(node) ? feeds.get(node) : node);
    UnaryOperator<PhysicalPlan> local =
        plan ->
            new PhysicalPlan.Apply(
                plan, apply.guard(), apply.arguments(), body, apply.results(), apply.mode());
    if (shuffled == null) {
      return input.then(local, apply.results());
    }
    Variable place = input.ordered() ? exchanges.variable("place") : null;
    Exchanges.Sent outer =
        exchanges.sendByHash(place == null ? input : ordering.number(input, place), outerKeys);
    Stage applied =
        exchanges
            .shuffle(exchanges.partitions(), List.of(outer, shuffled))
            .then(local, apply.results());
    return place == null ? applied : ordering.restore(applied, List.of(place), needed);
  }

  /** The largest subtrees that read a collection and no outer row, also of subqueries within. */
  private static List<PhysicalPlan> independentParts(PhysicalPlan body) {
    List<PhysicalPlan> parts = new ArrayList<>();
    Trees.visit(
        body,
        node -> {
          boolean independent = node instanceof PhysicalPlan plan && !isCorrelated(plan);
          if (independent
              && (readsCollection((PhysicalPlan) node)
                  || !Trees.find(node, GraphPlan.class).isEmpty())) {
            parts.add((PhysicalPlan) node);
          }
          return !independent;
        });
    return parts;
  }

  private static Set<Variable> usedOutside(PhysicalPlan body, PhysicalPlan part) {
    return Set.copyOf(
        Trees.find(
            Trees.replace(
                body, PhysicalPlan.class, node -> node == part ? new PhysicalPlan.Unit() : node),
            Variable.class));
  }

  /**
   * The keys on which the part joins with the outer rows' own values, where unmatched rows of it
   * drop out.
   */
  private static void findKeys(
      PhysicalPlan plan,
      PhysicalPlan part,
      PhysicalPlan.Apply apply,
      List<Expression> outerKeys,
      List<Expression> innerKeys) {
    plan.inputs().forEach(input -> findKeys(input, part, apply, outerKeys, innerKeys));
    if (!(plan instanceof PhysicalPlan.Join join)) {
      return;
    }
    boolean probes =
        join.probe() == part
            && (join.kind() == PhysicalPlan.JoinKind.INNER
                || join.kind() == PhysicalPlan.JoinKind.SEMI);
    Map<Variable, Expression> arguments =
        apply.arguments().stream()
            .collect(Collectors.toMap(Assignment::variable, Assignment::value));
    for (int key = 0; (probes || join.build() == part) && key < join.probeKeys().size(); key++) {
      Expression outer = (probes ? join.buildKeys() : join.probeKeys()).get(key);
      if (arguments.keySet().containsAll(outer.variables())
          && Expressions.substitute(outer, arguments::get).isQuiet()) {
        outerKeys.add(Expressions.substitute(outer, arguments::get));
        innerKeys.add((probes ? join.probeKeys() : join.buildKeys()).get(key));
      }
    }
  }
}
