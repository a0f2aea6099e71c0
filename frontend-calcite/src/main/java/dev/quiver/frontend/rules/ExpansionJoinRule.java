package dev.quiver.frontend.rules;

import dev.quiver.core.value.LongValue;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.DistinctRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinAccessMatcher;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ResultRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Makes a subquery of a search through a constant array, so that it is joined with the rows like
 * any other loop.
 *
 * <pre>a[* FILTER CURRENT.k == r.k RETURN CURRENT.v]  →  (FOR e IN a FILTER e.k == r.k RETURN e.v)
 * </pre>
 *
 * Only where a join can search by the condition, and nothing could tell that it runs for every row.
 */
public final class ExpansionJoinRule {
  /** A shorter array is read sooner than a subquery is set up. */
  private static final double LEAST_ELEMENTS = 10;

  private final PlanningContext planning;
  private AqlRel input;

  private ExpansionJoinRule(AqlRel input) {
    this.input = input;
    planning = input.planning();
  }

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof ComputeRel
        || node instanceof FilterRel
        || node instanceof ResultRel
        || node instanceof AggregateRel
        || node instanceof SortRel
        || node instanceof DistinctRel
        || node instanceof UnnestRel)) {
      return node;
    }
    ExpansionJoinRule pass = new ExpansionJoinRule(node.input());
    AqlRel rewritten = node.mapExpressions(pass::extract);
    return rewritten.equals(node) ? node : rewritten.withInput(pass.input);
  }

  private Expression extract(Expression value) {
    if (value.variables().isEmpty()) {
      return value;
    }
    if (!(value.form() instanceof ExpressionKind.Expand(int flatten, Variable element))) {
      return value.mapArguments(this::extract);
    }
    Expression array = value.argument(0);
    List<Expression> conditions = value.argument(1).conjuncts();
    if (flatten > 0
        || !array.isConstant()
        || !array.isQuiet()
        || !value.argument(1).isQuiet()
        || planning.statistics().length(array) < LEAST_ELEMENTS
        || JoinAccessMatcher.of(conditions, element::equals) == null) {
      List<Expression> arguments = new ArrayList<>(value.arguments());
      arguments.set(0, extract(array));
      return arguments.equals(value.arguments()) ? value : Expression.of(value.form(), arguments);
    }
    // Inlining can repeat an expansion, but a plan defines each variable once.
    Variable each = planning.temporary();
    Map<Variable, Expression> renamed = Map.of(element, Expression.reference(each));
    AqlRel rows =
        FilterRel.over(
            new UnnestRel(
                new OuterRel(planning, 1), UnnestRel.elements(array, planning), each, true),
            Expression.map(conditions, test -> test.substitute(renamed)));
    boolean limited = value.arguments().size() > 3;
    if (limited
        && value.argument(3).equals(Expression.ZERO)
        && value.argument(4).value() instanceof LongValue(long count)
        && count >= 0) {
      rows = new LimitRel(rows, 0, count, false);
      limited = false;
    }
    boolean whole = !limited && value.argument(2).isQuiet();
    Variable found = planning.temporary();
    AggregateCall push =
        new AggregateCall(
            found,
            AggregateFunction.PUSH,
            whole ? value.argument(2).substitute(renamed) : Expression.reference(each));
    input =
        new ApplyRel(
            input,
            Expression.TRUE,
            new AggregateRel(rows, List.of(), List.of(push)),
            PhysicalPlan.ApplyMode.BATCH);
    planning.applied(OptimizerRule.JOIN_ARRAYS);
    List<Expression> rest = new ArrayList<>(value.arguments());
    rest.set(0, Expression.reference(found));
    rest.set(1, Expression.TRUE);
    return whole ? rest.getFirst() : Expression.of(value.form(), rest);
  }
}
