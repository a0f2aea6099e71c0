package dev.quiver.frontend.rewrite;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.graph.TraversalRel;
import dev.quiver.frontend.rules.SubqueryLimitRule;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Asks of a subquery no more than its readers need.
 *
 * <pre>
 * n = Count(rows) … n &gt; 0                 →  n = Count(Limit[1](rows))
 * a = Push[x](rows) … y IN a, UNIQUE(a)   →  a = Unique[x](rows)
 * </pre>
 *
 * The first where a subquery has many rows to spare. The second where it has a traversal, which
 * then need not list its paths.
 */
public final class SubqueryDemands {
  private static final double LEAST_ROWS = 16;

  /** The functions whose results do not hang on repeats in the arrays that they are given. */
  private static final Set<String> ON_SETS =
      Set.of(
          "UNIQUE",
          "SORTED_UNIQUE",
          "COUNT_DISTINCT",
          "INTERSECTION",
          "MINUS",
          "UNION_DISTINCT",
          "JACCARD",
          "MIN",
          "MAX");

  private final VariableUsage usage;
  private final Map<Variable, Integer> existenceTests = new HashMap<>();
  private final Map<Variable, Integer> setUses = new HashMap<>();

  private SubqueryDemands(AqlRel root) {
    usage = new VariableUsage(root);
  }

  public static AqlRel apply(AqlRel root) {
    if (!root.anyNode(true, ApplyRel.class::isInstance)) {
      return root;
    }
    SubqueryDemands pass = new SubqueryDemands(root);
    AqlRel _ =
        root.transform(
            node -> {
              node.expressions().forEach(value -> pass.note(value, node instanceof FilterRel));
              return node;
            });
    return root.transform(pass::rewrite);
  }

  private void note(Expression value, boolean asCondition) {
    if (value.variables().size() == 1
        && (asCondition || value.operator() != null)
        && ExistenceTest.of(value) instanceof ExistenceTest test) {
      existenceTests.merge(value.variables().iterator().next(), test.uses(), Integer::sum);
      return;
    }
    for (int index = 0; index < value.arguments().size() && !value.variables().isEmpty(); index++) {
      if (value.argument(index).variable() instanceof Variable array && isSet(value, index)) {
        setUses.merge(array, 1, Integer::sum);
      }
      note(value.argument(index), index == 0 && value.form() == ExpressionKind.Plain.CONDITIONAL);
    }
  }

  private static boolean isSet(Expression call, int position) {
    return ON_SETS.contains(call.functionName())
        || (position == 1
            && (call.operator() == ScalarOperator.IN || call.operator() == ScalarOperator.NOT_IN))
        || (position == 0
            && call.form() instanceof ExpressionKind.Call(ArrayComparison _)
            && call.arguments().size() == 2);
  }

  private AqlRel rewrite(AqlRel node) {
    if (!(node instanceof ApplyRel apply)
        || !apply.effect().isSkippable()
        || !(apply.body() instanceof AggregateRel body)
        || body.calls().size() != 1) {
      return node;
    }
    AggregateCall call = body.calls().getFirst();
    AqlRel rows = body.input();
    int uses = usage.of(call.variable()).count();
    boolean searches =
        rows.anyNode(
            false,
            below ->
                below instanceof TraversalRel traversal && traversal.spec().walk().maxDepth() > 2);
    if (call.function() == AggregateFunction.PUSH
        && searches
        && setUses.getOrDefault(call.variable(), -1) == uses) {
      node.planning().applied(OptimizerRule.NARROW_SUBQUERIES);
      return apply.withBody(
          new AggregateRel(
              rows,
              List.of(),
              List.of(
                  new AggregateCall(
                      call.variable(), AggregateFunction.UNIQUE, call.argument(), true))));
    }
    if (call.function() == AggregateFunction.COUNT
        && existenceTests.getOrDefault(call.variable(), -1) == uses
        && !(rows instanceof LimitRel)
        && !SubqueryLimitRule.isJoined(rows)
        && (searches
            || (rows.anyNode(false, JoinRel.class::isInstance) && rows.rows() > LEAST_ROWS))) {
      node.planning().applied(OptimizerRule.NARROW_SUBQUERIES);
      return apply.withBody(body.withInput(new LimitRel(rows, 0, 1, false)));
    }
    return node;
  }
}
