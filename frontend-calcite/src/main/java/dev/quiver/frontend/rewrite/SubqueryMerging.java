package dev.quiver.frontend.rewrite;

import static java.util.Objects.requireNonNullElse;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.DistinctRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.UnionRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/**
 * Moves array functions into the subqueries whose results they take, so that a loop or an aggregate
 * over the outcome needs no array at all. Each result must have no other use.
 *
 * <pre>
 * UNION((rows RETURN a), (others RETURN b))  →  (Union[x = a, b](rows, others) RETURN x)
 * FLATTEN(rows RETURN array)                 →  (rows FOR x IN array RETURN x)
 * FOR x IN UNIQUE(rows RETURN a)             →  FOR x IN (rows RETURN DISTINCT a)
 * </pre>
 *
 * APPEND, UNION_DISTINCT and FLATTEN of a list of subqueries are unions too.
 */
public final class SubqueryMerging {
  private final PlanningContext planning;
  private final VariableUsage usage;

  /** By their results, the subqueries that gather an array for a single use. */
  private final Map<Variable, ApplyRel> subqueries = new HashMap<>();

  private final Map<Variable, AqlRel> newBodies = new HashMap<>();
  private final Set<Variable> merged = new HashSet<>();

  private SubqueryMerging(AqlRel root) {
    planning = root.planning();
    usage = new VariableUsage(root);
  }

  public static AqlRel apply(AqlRel root) {
    if (!root.planning().runsLocally() || !root.anyNode(true, ApplyRel.class::isInstance)) {
      return root;
    }
    SubqueryMerging pass = new SubqueryMerging(root);
    AqlRel rewritten = root.transform(pass::rewriteUses);
    return rewritten == root ? root : pass.replaceBodies(rewritten);
  }

  private AqlRel rewriteUses(AqlRel node) {
    if (node instanceof ApplyRel apply
        && !apply.isGuarded()
        && apply.body() instanceof AggregateRel body
        && body.calls().size() == 1
        && push(apply).function() == AggregateFunction.PUSH
        && usage.of(push(apply).variable()).count() == 1) {
      subqueries.put(push(apply).variable(), apply);
    }
    if (node instanceof UnnestRel loop
        && loop.array().calls("UNIQUE")
        && subqueries.get(loop.array().argument(0).variable()) instanceof ApplyRel apply) {
      Variable element = planning.temporary();
      Expression result =
          gather(
              apply,
              new DistinctRel(apply.body().input(), element, push(apply).argument()),
              element);
      return loop.mapExpressions(_ -> result);
    }
    return subqueries.isEmpty()
        ? node
        : node.mapExpressions(value -> value.transform(this::rewrite));
  }

  private Expression rewrite(Expression call) {
    if (call.calls("UNION") || (call.calls("APPEND") && call.arguments().size() == 2)) {
      return requireNonNullElse(union(call.arguments()), call);
    }
    if (call.calls("UNION_DISTINCT") && union(call.arguments()) instanceof Expression all) {
      return Expression.call("UNIQUE", all);
    }
    if (!call.calls("FLATTEN") || call.arguments().size() > 1) {
      return call;
    }
    Expression arrays = call.argument(0);
    if (arrays.form() == ExpressionKind.Plain.ARRAY) {
      return requireNonNullElse(union(arrays.arguments()), call);
    }
    if (subqueries.get(arrays.variable()) instanceof ApplyRel apply
        && planning.statistics().isArray(push(apply).argument())) {
      Variable element = planning.temporary();
      return gather(
          apply,
          new UnnestRel(apply.body().input(), push(apply).argument(), element, true),
          element);
    }
    return call;
  }

  /** The first subquery takes the rows of all, if all give the same for every outer row. */
  private @Nullable Expression union(List<Expression> arrays) {
    List<ApplyRel> parts = new ArrayList<>();
    for (Expression array : arrays) {
      if (!(subqueries.get(array.variable()) instanceof ApplyRel apply)
          || !apply.isInvariant()
          || !apply.effect().isSkippable()
          || !SubqueryUnnesting.mayRunEarly(apply)) {
        return null;
      }
      parts.add(apply);
    }
    if (parts.size() < 2) {
      return null;
    }
    Variable element = planning.temporary();
    AqlRel union =
        new UnionRel(
            parts.stream()
                .<RelNode>map(part -> part.body().input().replaceOuter(new UnitRel(planning)))
                .toList(),
            parts.stream().map(part -> push(part).argument()).toList(),
            element);
    parts.subList(1, parts.size()).forEach(part -> merged.add(push(part).variable()));
    arrays.forEach(array -> subqueries.remove(array.variable()));
    AqlRel outer = parts.getFirst().body();
    while (!(outer instanceof OuterRel)) {
      outer = outer.input();
    }
    return gather(parts.getFirst(), JoinRel.cross(outer, union), element);
  }

  /** Has the subquery gather an element of other rows, and gives its result. */
  private Expression gather(ApplyRel apply, AqlRel rows, Variable element) {
    Variable result = push(apply).variable();
    subqueries.remove(result);
    newBodies.put(
        result,
        new AggregateRel(
            rows,
            List.of(),
            List.of(
                new AggregateCall(
                    result, AggregateFunction.PUSH, Expression.reference(element), true))));
    planning.applied(OptimizerRule.INLINE_SUBQUERIES);
    return Expression.reference(result);
  }

  /** From the top down, since a new body may hold subqueries that have changed too. */
  private AqlRel replaceBodies(AqlRel original) {
    AqlRel node = original.mapInputs(this::replaceBodies);
    if (node instanceof ApplyRel apply && apply.defines().size() == 1) {
      Variable result = apply.defines().getFirst();
      if (merged.contains(result)) {
        return apply.input();
      }
      node = apply.mapBody(body -> newBodies.getOrDefault(result, body));
    }
    return node.mapBody(this::replaceBodies);
  }

  private static AggregateCall push(ApplyRel apply) {
    return ((AggregateRel) apply.body()).calls().getFirst();
  }
}
