package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.algebra.UnionRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves conditions toward the rows' source, and into the scan in the end.
 *
 * <pre>Filter[a.x > 1](Join(Scan a, b))  →  Join(Scan[a.x > 1] a, b)</pre>
 *
 * Nothing passes a node or a condition that can fail, which would then miss rows. A condition that
 * can warn passes only what drops no rows. As in ArangoDB, a loop is passed although its value may
 * be no array: queries rely on a later filter to keep such rows from it.
 */
public final class FilterPushdownRule extends AqlRule<FilterRel> {
  public FilterPushdownRule() {
    super(OptimizerRule.PUSH_DOWN_FILTERS, FilterRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(FilterRel filter) {
    AqlRel input = filter.input();
    if (input instanceof FilterRel) {
      return FilterRel.over(input, filter.conditions());
    }
    if (!input.effect().isSkippable()
        && !(input instanceof UnnestRel loop && loop.array().effect().isSkippable())) {
      return null;
    }
    List<Expression> staying = new ArrayList<>(filter.conditions());
    AqlRel pushed =
        switch (input) {
          case ScanRel scan ->
              scan.withConditions(
                  Stream.concat(
                          scan.conditions().stream(), take(staying, false, scan::accepts).stream())
                      .toList());
          case StepRel step ->
              below(
                  step,
                  take(
                      staying,
                      step.isOneToOne(),
                      condition -> Collections.disjoint(condition.variables(), step.defines())));
          case SortRel sort when sort.limit() == SortRel.ALL ->
              below(sort, take(staying, true, _ -> true));
          case JoinRel join when join.isCross() -> intoSides(join, staying);
          case UnionRel union when union.effect() == Effect.NONE ->
              union.filtered(
                  take(
                      staying,
                      false,
                      condition -> union.defines().containsAll(condition.variables())));
          case AggregateRel aggregate -> belowGrouping(aggregate, staying);
          default -> input;
        };
    return staying.size() == filter.conditions().size() ? null : FilterRel.over(pushed, staying);
  }

  private static AqlRel below(AqlRel node, List<Expression> conditions) {
    return conditions.isEmpty() ? node : node.withInput(FilterRel.over(node.input(), conditions));
  }

  private static AqlRel intoSides(JoinRel join, List<Expression> staying) {
    Set<Variable> inner = join.build().variables();
    List<Expression> outerOnly =
        take(staying, false, condition -> Collections.disjoint(condition.variables(), inner));
    List<Expression> innerOnly =
        take(staying, false, condition -> inner.containsAll(condition.variables()));
    return JoinRel.cross(
        FilterRel.over(join.input(), outerOnly), FilterRel.over(join.build(), innerOnly));
  }

  /** Only comparisons of a key with a constant: they treat all of a group's rows alike. */
  private static AqlRel belowGrouping(AggregateRel aggregate, List<Expression> staying) {
    Map<Variable, Expression> keys = new HashMap<>();
    aggregate.keys().stream()
        .filter(key -> key.value().isTrivial())
        .forEach(key -> keys.put(key.variable(), key.value()));
    List<Expression> taken =
        take(
            staying,
            false,
            condition ->
                Simplifier.isComparison(condition)
                    && condition.argument(0).variable() instanceof Variable key
                    && keys.containsKey(key)
                    && condition.argument(1).isConstant());
    return below(aggregate, Expression.map(taken, condition -> condition.substitute(keys)));
  }

  /** Takes from the list those that fit and may go ahead of the others. */
  private static List<Expression> take(
      List<Expression> conditions, boolean sameRows, Predicate<Expression> fits) {
    List<Expression> taken = new ArrayList<>();
    List<Expression> left = new ArrayList<>();
    boolean open = true;
    for (Expression condition : conditions) {
      open &= condition.effect().isSkippable();
      boolean free = condition.isQuiet() || (sameRows && left.isEmpty());
      (open && free && fits.test(condition) ? taken : left).add(condition);
    }
    conditions.clear();
    conditions.addAll(left);
    return taken;
  }
}
