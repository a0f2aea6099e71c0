package dev.quiver.frontend.algebra;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.JoinAccess;
import dev.quiver.frontend.expression.QuietFunction;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds in a join's residual conditions a way to search the build side.
 *
 * <pre>
 * b.lo &lt;= p.x AND p.x &lt; b.hi, ABS(p.t - b.t) &lt; 5, p.x IN b.lo..b.hi  →  a range
 * p.tags ANY IN b.tags, LENGTH(INTERSECTION(p.tags, b.tags)) &gt; 0     →  an overlap
 * STARTS_WITH(p.s, b.prefix), p.s LIKE b.pattern                     →  a prefix
 * p.a == b.a OR p.b == b.b                                           →  any of two overlaps
 * </pre>
 */
public final class JoinAccessMatcher {
  /** Each alternative of an OR has an index of its own. */
  private static final int MOST_ALTERNATIVES = 16;

  /** The units of DATE_DIFF that have one length, in milliseconds. */
  private static final Map<String, Long> UNITS =
      Map.of(
          "f|milliseconds?",
          1L,
          "s|seconds?",
          1000L,
          "i|minutes?",
          60_000L,
          "h|hours?",
          3_600_000L,
          "d|days?",
          86_400_000L,
          "w|weeks?",
          604_800_000L);

  private final Predicate<Variable> inBuild;
  private final List<JoinAccess.Inequality> inequalities = new ArrayList<>();

  private JoinAccessMatcher(Predicate<Variable> inBuild) {
    this.inBuild = inBuild;
  }

  /** Null if there is none, or if the conditions must run on every pair. */
  public static @Nullable JoinAccess of(List<Expression> conditions, Predicate<Variable> inBuild) {
    if (!Expression.effectOf(conditions).isSkippable()) {
      return null;
    }
    JoinAccessMatcher matcher = new JoinAccessMatcher(inBuild);
    for (Expression condition : conditions) {
      if (matcher.keyed(condition) instanceof JoinAccess access) {
        return access;
      }
      matcher.addInequalities(condition);
    }
    return matcher.range();
  }

  private boolean readsBuild(Expression value) {
    return !value.variables().isEmpty() && value.variables().stream().allMatch(inBuild);
  }

  private boolean readsProbe(Expression value) {
    return !value.variables().isEmpty() && value.variables().stream().noneMatch(inBuild);
  }

  private boolean areApart(Expression first, Expression second) {
    return readsBuild(first) ? readsProbe(second) : readsProbe(first) && readsBuild(second);
  }

  private @Nullable JoinAccess keyed(Expression test) {
    List<Expression> parts = test.arguments();
    if (test.form() == ExpressionKind.Plain.OR) {
      List<JoinAccess> found =
          parts.stream()
              .limit(MOST_ALTERNATIVES)
              .map(part -> of(part.conjuncts(), inBuild))
              .filter(Objects::nonNull)
              .toList();
      return found.size() == parts.size() ? new JoinAccess.AnyOf(found) : null;
    }
    if (nonEmpty(test) instanceof Expression array) {
      return array.calls("INTERSECTION")
          ? overlap(array.argument(0), array.argument(1))
          : sharedElement(array);
    }
    if (parts.size() != 2) {
      return null;
    }
    Expression first = parts.getFirst();
    Expression second = parts.getLast();
    if (test.form() instanceof ExpressionKind.Call(ArrayComparison any)
        && any.quantifier() == ArrayComparison.Quantifier.ANY) {
      return any.comparison() == ScalarOperator.IN
          ? overlap(first, second)
          : any.comparison() == ScalarOperator.EQUAL ? overlap(first, one(second)) : null;
    }
    if (test.calls("STARTS_WITH")) {
      return prefix(
          first, Expression.conditional(Expression.call("IS_ARRAY", second), second, one(second)));
    }
    if (test.calls("LIKE")) {
      Expression wildcards =
          Expression.literal(ArrayValue.of(Value.of("%"), Value.of("_"), Value.of("\\")));
      return prefix(
          text(first),
          one(text(Expression.call("FIRST", Expression.call("SPLIT", text(second), wildcards)))));
    }
    if (test.calls("POSITION")) {
      return overlap(first, one(second));
    }
    return switch (test.operator()) {
      case EQUAL ->
          isBeginning(first, second)
              ? prefix(text(first.argument(0)), one(second))
              : isBeginning(second, first)
                  ? prefix(text(second.argument(0)), one(first))
                  : overlap(one(first), one(second));
      case IN -> second.operator() == ScalarOperator.RANGE ? null : overlap(one(first), second);
      case null, default -> null;
    };
  }

  /** The array, if the test holds only where that has elements. */
  private static @Nullable Expression nonEmpty(Expression test) {
    if (test.calls("LENGTH")) {
      return test.argument(0);
    }
    return Simplifier.isComparison(test)
            && test.argument(0).calls("LENGTH")
            && test.argument(1).value() instanceof NumberValue bound
            && !requireNonNull(test.operator()).test(Value.of(0), bound)
        ? test.argument(0).argument(0)
        : null;
  }

  /** {@code a[* FILTER CURRENT IN b]}. */
  private @Nullable JoinAccess sharedElement(Expression array) {
    return array.form() instanceof ExpressionKind.Expand(int flatten, Variable element)
            && flatten == 0
            && array.argument(1).operator() == ScalarOperator.IN
            && element.equals(array.argument(1).argument(0).variable())
            && !array.argument(1).argument(1).variables().contains(element)
        ? overlap(array.argument(0), array.argument(1).argument(1))
        : null;
  }

  /**
   * Whether it is {@code LEFT(s, n)} or {@code SUBSTRING(s, 0, n)} with a length from the other
   * side.
   */
  private boolean isBeginning(Expression value, Expression prefix) {
    return (value.calls("LEFT")
            || (value.calls("SUBSTRING") && value.argument(1).equals(Expression.ZERO)))
        && !areApart(value, prefix);
  }

  private @Nullable JoinAccess overlap(Expression first, Expression second) {
    return !areApart(first, second)
        ? null
        : readsBuild(first)
            ? new JoinAccess.Overlap(quiet(second), quiet(first))
            : new JoinAccess.Overlap(quiet(first), quiet(second));
  }

  private @Nullable JoinAccess prefix(Expression text, Expression prefixes) {
    return readsProbe(text) && readsBuild(prefixes)
        ? new JoinAccess.Prefix(quiet(text), quiet(prefixes))
        : null;
  }

  private void addInequalities(Expression test) {
    if (test.calls("IN_RANGE")) {
      addComparison(test.argument(1), test.argument(0), false);
      addComparison(test.argument(0), test.argument(2), false);
    }
    switch (test.operator()) {
      case LESS, LESS_OR_EQUAL ->
          addComparison(test.argument(0), test.argument(1), test.operator() == ScalarOperator.LESS);
      case GREATER, GREATER_OR_EQUAL ->
          addComparison(
              test.argument(1), test.argument(0), test.operator() == ScalarOperator.GREATER);
      case IN -> {
        if (test.argument(1).operator() == ScalarOperator.RANGE) {
          // A range may run downward, and cuts its ends to integers.
          Expression ends =
              Expression.array(
                  Expression.map(test.argument(1).arguments(), JoinAccessMatcher::number));
          addComparison(
              Expression.call("FLOOR", Expression.call("MIN", ends)), test.argument(0), false);
          addComparison(
              test.argument(0), Expression.call("CEIL", Expression.call("MAX", ends)), false);
        }
      }
      case null, default -> {}
    }
  }

  private void addComparison(Expression lesser, Expression greater, boolean strict) {
    if (areApart(lesser, greater)) {
      inequalities.add(new JoinAccess.Inequality(quiet(lesser), quiet(greater), null, strict));
    } else if (lesser.calls("ABS")) {
      addDifference(lesser.argument(0), false, greater);
      addDifference(lesser.argument(0), true, greater);
    } else {
      addDifference(lesser, false, greater);
      addDifference(
          greater, true, ifNumber(lesser, Expression.call(ScalarOperator.NEGATE, lesser)));
    }
  }

  /** {@code difference <= margin}, or with {@code negated}, {@code -difference <= margin}. */
  private void addDifference(Expression difference, boolean negated, Expression margin) {
    if (!(margin.variables().isEmpty() || readsBuild(margin) || readsProbe(margin))) {
      return;
    }
    if (difference.operator() == ScalarOperator.SUBTRACT) {
      addMargin(Expression.map(difference.arguments(), JoinAccessMatcher::number), negated, margin);
    } else if (difference.calls("DATE_DIFF")
        && difference.arguments().size() <= 4
        && difference.argument(2).value() instanceof StringValue(String unit)) {
      UNITS.forEach(
          (names, length) -> {
            if (unit.toLowerCase(Locale.ROOT).matches(names)) {
              // The difference may be rounded, and is null for what is no date.
              Expression units = Expression.call(ScalarOperator.ADD, margin, Expression.literal(1));
              addMargin(
                  Expression.map(
                      difference.arguments().subList(0, 2).reversed(),
                      date ->
                          Expression.call(
                              "NOT_NULL",
                              Expression.call("DATE_TIMESTAMP", date),
                              Expression.literal(Value.of(Double.MAX_VALUE)))),
                  negated,
                  ifNumber(
                      margin,
                      Expression.call(ScalarOperator.MULTIPLY, units, Expression.literal(length))));
            }
          });
    }
  }

  private void addMargin(List<Expression> operands, boolean negated, Expression margin) {
    if (areApart(operands.getFirst(), operands.getLast())) {
      inequalities.add(
          new JoinAccess.Inequality(
              quiet(operands.get(negated ? 1 : 0)),
              quiet(operands.get(negated ? 0 : 1)),
              quiet(margin),
              false));
    }
  }

  /** Two bounds on one value narrow the most; any others are taken as they come. */
  private @Nullable JoinAccess range() {
    List<JoinAccess.Inequality> below =
        inequalities.stream().filter(each -> readsBuild(each.lesser())).toList();
    List<JoinAccess.Inequality> above =
        inequalities.stream().filter(each -> !readsBuild(each.lesser())).toList();
    for (JoinAccess.Inequality first : below) {
      for (JoinAccess.Inequality second : above) {
        if (first.lesser().equals(second.greater()) || first.greater().equals(second.lesser())) {
          return new JoinAccess.Range(first, second);
        }
      }
    }
    return inequalities.isEmpty()
        ? null
        : new JoinAccess.Range(
            below.isEmpty() ? null : below.getFirst(), above.isEmpty() ? null : above.getFirst());
  }

  private static Expression ifNumber(Expression tested, Expression result) {
    return Expression.conditional(Expression.call("IS_NUMBER", tested), result, Expression.NULL);
  }

  private static Expression one(Expression value) {
    return Expression.array(List.of(value));
  }

  private static Expression number(Expression value) {
    return Expression.call("TO_NUMBER", value);
  }

  private static Expression text(Expression value) {
    return Expression.call("TO_STRING", value);
  }

  private static Expression quiet(Expression value) {
    return QuietFunction.throughout(value);
  }
}
