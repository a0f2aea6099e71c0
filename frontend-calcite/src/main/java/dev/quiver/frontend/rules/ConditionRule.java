package dev.quiver.frontend.rules;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Simplifies a filter where only truth counts: splits conjunctions, drops what always holds, and
 * takes the parts that all alternatives share out of an OR, where they can be join keys.
 *
 * <pre>Filter[(k AND x) OR (k AND y)]  →  Filter[k, x OR y]</pre>
 *
 * {@code DATE_NOW()} counts as a constant there, or it would pin its filter in place, and with it
 * the join keys that follow.
 */
public final class ConditionRule extends AqlRule<FilterRel> {
  public ConditionRule() {
    super(OptimizerRule.SIMPLIFY_CONDITIONS, FilterRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(FilterRel filter) {
    List<Expression> simple = new ArrayList<>();
    for (Expression condition : filter.conditions()) {
      add(
          condition.effect() == Effect.VOLATILE
              ? condition.transform(ConditionRule::steady)
              : condition,
          simple);
    }
    return simple.equals(filter.conditions()) ? null : FilterRel.over(filter.input(), simple);
  }

  private static Expression steady(Expression call) {
    return call.form() instanceof ExpressionKind.Call(ScalarFunction function)
            && function.name().equals("DATE_NOW")
            && call.effect() == Effect.VOLATILE
        ? Expression.call(new SteadyClock(function))
        : call;
  }

  /** A clock that need not be read for each row. */
  private record SteadyClock(ScalarFunction clock) implements ScalarFunction {
    @Override
    public String name() {
      return clock.name();
    }

    @Override
    public Purity purity() {
      return Purity.STABLE;
    }

    @Override
    public boolean canWarnOrFail() {
      return false;
    }

    @Override
    public Value call(FunctionContext context, Value[] arguments) {
      return clock.call(context, arguments);
    }
  }

  private static void add(Expression condition, List<Expression> conditions) {
    if (condition.form() == ExpressionKind.Plain.AND) {
      condition.arguments().forEach(operand -> add(operand, conditions));
    } else if (condition.form() == ExpressionKind.Plain.OR && condition.isQuiet()) {
      factor(condition, conditions);
    } else if (condition.form() == ExpressionKind.Plain.CONDITIONAL
        && is(true, condition.argument(1))
        && is(false, condition.argument(2))) {
      add(condition.argument(0), conditions);
    } else if (!is(true, condition)) {
      conditions.add(condition);
    }
  }

  private static boolean is(boolean truth, Expression expression) {
    return expression.value() instanceof Value value && Casts.toBoolean(value) == truth;
  }

  private static void factor(Expression disjunction, List<Expression> conditions) {
    Set<Expression> common = new LinkedHashSet<>(disjunction.argument(0).conjuncts());
    for (Expression alternative : disjunction.arguments()) {
      common.retainAll(new HashSet<>(alternative.conjuncts()));
    }
    conditions.addAll(common);
    List<Expression> rests =
        Expression.map(
            disjunction.arguments(),
            alternative ->
                Expression.and(
                    alternative.conjuncts().stream()
                        .filter(part -> !common.contains(part))
                        .toList()));
    if (!rests.contains(Expression.TRUE)) {
      conditions.add(common.isEmpty() ? disjunction : Expression.or(rests));
    }
  }
}
