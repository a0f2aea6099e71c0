package dev.quiver.frontend.rewrite;

import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.HashMap;
import java.util.Map;

/**
 * Puts the values of variables where they are read, and simplifies all expressions.
 *
 * <pre>LET n = d.a.b LET r = {n, m: f(d)} FILTER r.n > 1 + 1  →  FILTER d.a.b > 2</pre>
 *
 * Paths and constants always move. Anything else moves only into a single node that runs no more
 * often, and only if it cannot fail. What is left unread goes in {@link DeadCodeElimination}.
 */
public final class VariableInlining {
  /** Keeps expressions from growing, or nesting, without bound. */
  private static final int MAX_SIZE = 200;

  private final PlanningContext planning;
  private final VariableUsage usage;
  private final Map<Variable, Expression> values = new HashMap<>();
  private final Map<Variable, Map<String, Expression>> objects = new HashMap<>();

  private VariableInlining(AqlRel root) {
    planning = root.planning();
    usage = new VariableUsage(root);
  }

  public static AqlRel apply(AqlRel root) {
    return root.transform(new VariableInlining(root)::rewrite);
  }

  private AqlRel rewrite(AqlRel original) {
    AqlRel node = original.mapExpressions(expression -> expression.transform(this::rewrite));
    if (!planning.allows(OptimizerRule.INLINE_VARIABLES)) {
      return node;
    }
    if (node instanceof AggregateRel aggregate && !aggregate.keys().isEmpty()) {
      aggregate.calls().stream()
          .filter(
              call ->
                  call.function() == AggregateFunction.FIRST
                      && call.argument().isConstant()
                      && call.argument().isTrivial())
          .forEach(call -> values.put(call.variable(), call.argument()));
    }
    if (!(node instanceof ComputeRel compute) || !compute.effect().isSkippable()) {
      return node;
    }
    Expression value = compute.value();
    VariableUsage.Uses uses = usage.of(compute.variable());
    if (value.isTrivial()
        ? value.nodeCount() <= MAX_SIZE
        : uses.isLocal() && (long) value.nodeCount() * uses.count() <= MAX_SIZE) {
      values.put(compute.variable(), value);
    } else if (value.members() instanceof Map<String, Expression> members
        && uses.attributes() != null) {
      return takeApart(compute, members);
    }
    return node;
  }

  /**
   * Gives each attribute of an object a variable, so that only those that are read are computed.
   */
  private AqlRel takeApart(ComputeRel compute, Map<String, Expression> members) {
    AqlRel node = compute.input();
    for (Map.Entry<String, Expression> member : members.entrySet()) {
      if (!member.getValue().isTrivial()) {
        Variable part = planning.variable(compute.variable() + "." + member.getKey());
        node = new ComputeRel(node, part, member.getValue());
        member.setValue(Expression.reference(part));
      }
    }
    objects.put(compute.variable(), members);
    return new ComputeRel(node, compute.variable(), Expression.object(members));
  }

  /** {@code POSITION(a, x) → x IN a}, which can be hashed, where {@code a} is surely an array. */
  private Expression asMembership(Expression call) {
    return call.calls("POSITION")
            && call.arguments().size() == 2
            && call.effect().isSkippable()
            && planning.statistics().isArray(call.argument(0))
        ? Expression.call(ScalarOperator.IN, call.argument(1), call.argument(0))
        : call;
  }

  private Expression rewrite(Expression node) {
    Expression value =
        switch (node.form()) {
          case ExpressionKind.Reference(Variable variable) -> values.get(variable);
          case ExpressionKind.Attribute(String name)
              when objects.get(node.argument(0).variable())
                  instanceof Map<String, Expression> members ->
              members.getOrDefault(name, Expression.NULL);
          default -> null;
        };
    Expression result =
        value != null
            ? value
            : planning.allows(OptimizerRule.SIMPLIFY_EXPRESSIONS)
                ? Simplifier.simplify(asMembership(node))
                : node;
    if (result != node) {
      planning.applied(
          value == null ? OptimizerRule.SIMPLIFY_EXPRESSIONS : OptimizerRule.INLINE_VARIABLES);
    }
    return result;
  }
}
