package dev.quiver.frontend.rewrite;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Computes what is asked of an INTO group or a subquery's result while its rows pass, so that the
 * array itself may never be built.
 *
 * <pre>
 * INTO g = {d} … LENGTH(g), MAX(g[*].d.x), g[*].d.y
 *   →  AGGREGATE n = COUNT(), m = MAX(d.x), ys = PUSH(d.y) … n, m, ys
 * </pre>
 *
 * What is asked of each element moves before the grouping, so it must have no effect.
 */
public final class ArrayAggregation {

  /** The array functions that, as the aggregates of their name, skip nulls. */
  private static final Set<String> SKIPPING_NULLS =
      Set.of(
          "SUM",
          "AVERAGE",
          "MIN",
          "MAX",
          "VARIANCE_POPULATION",
          "VARIANCE_SAMPLE",
          "STDDEV_POPULATION",
          "STDDEV_SAMPLE");

  private static final Set<String> BLIND_TO_ORDER =
      Set.of("MEDIAN", "PERCENTILE", "SORTED", "SORTED_UNIQUE");

  private final PlanningContext planning;
  private final Map<Variable, Group> groups = new HashMap<>();

  /** An array that an aggregate gathers, and the aggregates that stand in for its uses. */
  private record Group(AggregateCall push, boolean keyed, Map<List<Object>, AggregateCall> added) {}

  /** Some of a group's rows and a value of each, over the variables before the grouping. */
  private record View(Group group, Expression filter, Expression value) {
    boolean isFiltered() {
      return !filter.equals(Expression.TRUE);
    }
  }

  private ArrayAggregation(PlanningContext planning) {
    this.planning = planning;
  }

  public static AqlRel apply(AqlRel root) {
    ArrayAggregation pass = new ArrayAggregation(root.planning());
    AqlRel rewritten = root.transform(pass::rewriteUses);
    return rewritten == root ? root : rewritten.transform(pass::addAggregates);
  }

  private AqlRel rewriteUses(AqlRel original) {
    if (original instanceof ApplyRel apply && asExpansion(apply) instanceof ComputeRel compute) {
      planning.applied(OptimizerRule.AGGREGATE_ARRAYS);
      groups.remove(compute.variable());
      return compute;
    }
    AqlRel node = groups.isEmpty() ? original : original.mapExpressions(this::rewrite);
    if (node instanceof AggregateRel aggregate) {
      for (AggregateCall call : aggregate.calls()) {
        if (call.function() == AggregateFunction.PUSH && call.argument().effect().isSkippable()) {
          groups.put(
              call.variable(), new Group(call, !aggregate.keys().isEmpty(), new LinkedHashMap<>()));
        }
      }
    }
    return node;
  }

  /** {@code (FOR e IN g FILTER f RETURN r) → g[* FILTER f RETURN r]}, for an INTO group. */
  private @Nullable ComputeRel asExpansion(ApplyRel apply) {
    if (apply.isGuarded()
        || !apply.effect().isSkippable()
        || !(apply.body() instanceof AggregateRel body)
        || body.calls().size() != 1
        || body.calls().getFirst().function() != AggregateFunction.PUSH) {
      return null;
    }
    Expression filter =
        body.input() instanceof FilterRel conditions
            ? Expression.and(conditions.conditions())
            : Expression.TRUE;
    AqlRel source = body.input() instanceof FilterRel ? body.input().input() : body.input();
    if (!(source instanceof UnnestRel loop)
        || !(loop.input() instanceof OuterRel)
        || !(view(loop.array()) instanceof View view)
        || !view.group().keyed()) {
      return null;
    }
    AggregateCall push = body.calls().getFirst();
    return new ComputeRel(
        apply.input(),
        push.variable(),
        Expression.expand(loop.array(), loop.element(), filter, push.argument()));
  }

  private AqlRel addAggregates(AqlRel node) {
    if (!(node instanceof AggregateRel aggregate)) {
      return node;
    }
    List<AggregateCall> calls = new ArrayList<>(aggregate.calls());
    for (AggregateCall call : aggregate.calls()) {
      if (groups.get(call.variable()) instanceof Group group) {
        calls.addAll(group.added().values());
      }
    }
    return calls.size() == aggregate.calls().size()
        ? node
        : new AggregateRel(aggregate.input(), aggregate.keys(), calls);
  }

  private @Nullable View view(Expression array) {
    if (groups.get(array.variable()) instanceof Group group) {
      return new View(group, Expression.TRUE, group.push().argument());
    }
    if (!(array.form() instanceof ExpressionKind.Expand(int flatten, Variable element))
        || flatten > 0
        || array.arguments().size() > 3
        || !array.isQuiet()
        || array.variables().size() != 1
        || !(groups.get(array.argument(0).variable()) instanceof Group group)
        || !Set.of(element).containsAll(Expression.variablesOf(array.arguments().subList(1, 3)))) {
      return null;
    }
    Map<Variable, Expression> member = Map.of(element, group.push().argument());
    return new View(
        group,
        Simplifier.substitute(array.argument(1), member),
        Simplifier.substitute(array.argument(2), member));
  }

  private Expression rewrite(Expression expression) {
    if (expression.variables().isEmpty()) {
      return expression;
    }
    Expression replacement = null;
    if (expression.form() instanceof ExpressionKind.Call) {
      replacement = call(expression);
    } else if (expression.form() instanceof ExpressionKind.Expand
        && view(expression) instanceof View view
        && !view.isFiltered()) {
      replacement = gather(view, view.group().push().ordered());
    }
    if (replacement == null) {
      return expression.mapArguments(this::rewrite);
    }
    planning.applied(OptimizerRule.AGGREGATE_ARRAYS);
    return replacement;
  }

  private @Nullable Expression call(Expression call) {
    String name = call.functionName();
    Expression array = call.argument(0);
    if (name.equals("LENGTH") && (array.calls("UNIQUE") || array.calls("SORTED_UNIQUE"))) {
      name = "COUNT_DISTINCT";
      array = array.argument(0);
    }
    View view = view(array);
    if (view == null) {
      return null;
    }
    if (name.equals("LENGTH")) {
      return length(view);
    }
    if (SKIPPING_NULLS.contains(name)) {
      Expression values =
          view.isFiltered()
              ? Expression.conditional(view.filter(), view.value(), Expression.NULL)
              : view.value();
      Expression result = aggregate(view, AggregateFunction.valueOf(name), values, false);
      return switch (name) {
        case "SUM" -> orZero(view, result);
        case "MIN", "MAX" -> result;
        default -> warningOfOtherTypes(name, view, values, result);
      };
    }
    if (view.isFiltered()) {
      return null;
    }
    if (name.equals("COUNT_DISTINCT")) {
      return aggregate(view, AggregateFunction.COUNT_DISTINCT, view.value(), false);
    }
    if (name.equals("FIRST")
        || (call.operator() == ScalarOperator.INDEX && call.argument(1).equals(Expression.ZERO))) {
      return view.value().value() != null && !view.group().keyed()
          ? Expression.conditional(
              count(view).greaterThan(Expression.ZERO), view.value(), Expression.NULL)
          : aggregate(view, AggregateFunction.FIRST, view.value(), true);
    }
    if (planning.runsLocally()
        && (name.equals("LAST")
            || (call.operator() == ScalarOperator.INDEX
                && call.argument(1).equals(Expression.literal(-1))))) {
      return aggregate(view, AggregateFunction.LAST, view.value(), true);
    }
    if (BLIND_TO_ORDER.contains(name) && view.group().push().ordered()) {
      List<Expression> arguments = new ArrayList<>(call.arguments());
      arguments.set(0, gather(view, false));
      return Expression.of(call.form(), arguments);
    }
    return null;
  }

  /**
   * The array function warns of a value that is no number, and the aggregate does not. Such a value
   * makes the result and the sum null, and then the function is called on a string for its warning.
   */
  private Expression warningOfOtherTypes(
      String function, View view, Expression values, Expression result) {
    Expression sum = orZero(view, aggregate(view, AggregateFunction.SUM, values, false));
    return Expression.conditional(
        Expression.and(result.equalTo(Expression.NULL), sum.equalTo(Expression.NULL)),
        Expression.call(function, Expression.literal(ArrayValue.of(Value.of("")))),
        result);
  }

  private Expression gather(View view, boolean ordered) {
    AggregateCall push = view.group().push();
    return view.value().equals(push.argument()) && ordered == push.ordered()
        ? Expression.reference(push.variable())
        : aggregate(view, AggregateFunction.PUSH, view.value(), ordered);
  }

  private Expression count(View view) {
    return aggregate(view, AggregateFunction.COUNT, Expression.NULL, false);
  }

  private Expression length(View view) {
    return view.isFiltered()
        ? orZero(
            view,
            aggregate(
                view,
                AggregateFunction.SUM,
                Expression.conditional(view.filter(), Expression.literal(1), Expression.ZERO),
                false))
        : count(view);
  }

  /** The aggregate SUM of no rows is null, where that of an empty array is 0. A group has rows. */
  private Expression orZero(View view, Expression sum) {
    return view.group().keyed()
        ? sum
        : Expression.conditional(count(view).greaterThan(Expression.ZERO), sum, Expression.ZERO);
  }

  private Expression aggregate(
      View view, AggregateFunction function, Expression argument, boolean ordered) {
    return Expression.reference(
        view.group()
            .added()
            .computeIfAbsent(
                List.of(function, argument, ordered),
                _ -> new AggregateCall(planning.temporary(), function, argument, ordered))
            .variable());
  }
}
