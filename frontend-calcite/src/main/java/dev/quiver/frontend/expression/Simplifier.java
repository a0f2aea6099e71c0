package dev.quiver.frontend.expression;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rewrites an expression to a simpler one with the same value, node by node from the leaves up. */
public final class Simplifier {
  /**
   * The values in a folded result. Without a bound, LETs could double a literal again and again.
   */
  private static final int MAX_FOLDED_VALUES = 500;

  /** The size up to which an expression may be repeated. */
  private static final int SMALL = 16;

  private static final int MIN_ALTERNATIVES = 3;

  private Simplifier() {}

  /** Simplifies one node whose arguments are simple already; the same instance if it cannot. */
  public static Expression simplify(Expression expression) {
    Expression folded = ConstantFolding.fold(expression);
    if (folded != expression) {
      boolean made =
          expression.form() instanceof ExpressionKind.Call
              || expression.form() == ExpressionKind.Plain.ARRAY
              || expression.form() == ExpressionKind.Plain.OBJECT;
      return made && folded.value() instanceof Value value && room(value, MAX_FOLDED_VALUES) < 0
          ? expression
          : folded;
    }
    return switch (expression.form()) {
      case ExpressionKind.Attribute(String name) -> member(expression, name);
      case ExpressionKind.Expand expand -> expansion(expression, expand);
      case ExpressionKind.Call(ScalarOperator operator) -> operation(expression, operator);
      case ExpressionKind.Call(
              ArrayComparison(ArrayComparison.Quantifier quantifier, ScalarOperator comparison))
          when quantifier == ArrayComparison.Quantifier.ANY
              && comparison == ScalarOperator.EQUAL
              && expression.effect().isSkippable() ->
          Expression.call(ScalarOperator.IN, expression.argument(1), expression.argument(0));
      case ExpressionKind.Call _ when expression.calls("MATCHES") -> example(expression);
      case ExpressionKind.Plain.OR -> membership(expression);
      case ExpressionKind.Plain.CONDITIONAL -> choice(expression);
      default -> expression;
    };
  }

  /** What is left of the budget after counting the values in one; negative if it runs out. */
  private static int room(Value value, int budget) {
    List<Value> parts =
        value instanceof ArrayValue array
            ? array.elements()
            : value instanceof ObjectValue object ? object.values() : List.of();
    int left = budget - 1 - (value instanceof StringValue(String text) ? text.length() / 64 : 0);
    for (int index = 0; index < parts.size() && left >= 0; index++) {
      left = room(parts.get(index), left);
    }
    return left;
  }

  /** {@code {a: x}.a → x}. */
  private static Expression member(Expression access, String name) {
    Map<String, Expression> members = access.argument(0).members();
    return members == null || !access.effect().isSkippable()
        ? access
        : members.getOrDefault(name, Expression.NULL);
  }

  /** {@code MATCHES(d, {a: 1}) → IS_OBJECT(d) AND d.a == 1}, which scans and indexes can use. */
  private static Expression example(Expression call) {
    Expression object = call.argument(0);
    if (call.arguments().size() > 2
        || !object.isTrivial()
        || !(call.argument(1).value() instanceof ObjectValue example)) {
      return call;
    }
    List<Expression> tests = new ArrayList<>(List.of(Expression.call("IS_OBJECT", object)));
    for (int index = 0; index < example.size(); index++) {
      tests.add(
          object.attribute(example.name(index)).equalTo(Expression.literal(example.value(index))));
    }
    return Expression.and(tests);
  }

  /** {@code a[* RETURN x][* RETURN f(CURRENT)] → a[* RETURN f(x)]}. */
  private static Expression expansion(Expression outer, ExpressionKind.Expand form) {
    Expression inner = outer.argument(0);
    if (form.flatten() > 0
        || outer.arguments().size() > 3
        || !(inner.form() instanceof ExpressionKind.Expand)
        || inner.arguments().size() > 3
        || !outer.effect().isSkippable()
        || inner.argument(2).nodeCount() > SMALL) {
      return outer;
    }
    Map<Variable, Expression> element = Map.of(form.element(), inner.argument(2));
    Expression filter =
        ConstantFolding.fold(
            Expression.and(inner.argument(1), substitute(outer.argument(1), element)));
    return Expression.of(
        inner.form(), List.of(inner.argument(0), filter, substitute(outer.argument(2), element)));
  }

  /** Substitutes, and simplifies what that makes possible. */
  public static Expression substitute(Expression expression, Map<Variable, Expression> values) {
    return expression.substitute(values).transform(Simplifier::simplify);
  }

  private static Expression operation(Expression call, ScalarOperator operator) {
    Expression first = call.argument(0);
    if (operator == ScalarOperator.NOT) {
      return negation(first) instanceof ScalarOperator opposite
          ? Expression.call(opposite, first.argument(0), first.argument(1))
          : call;
    }
    if ((operator == ScalarOperator.IN || operator == ScalarOperator.NOT_IN)
        && first.isTrivial()
        && withinRange(first, call.argument(1)) instanceof Expression within) {
      return operator == ScalarOperator.IN ? within : within.not();
    }
    if (operator == ScalarOperator.EQUAL
        && first.form() == ExpressionKind.Plain.ARRAY
        && call.argument(1).form() == ExpressionKind.Plain.ARRAY
        && first.arguments().size() == call.argument(1).arguments().size()
        && call.effect().isSkippable()) {
      return pairwise(first, call.argument(1));
    }
    if (operator == ScalarOperator.IN
        && call.argument(1).form() == ExpressionKind.Plain.ARRAY
        && call.argument(1).arguments().size() == 1) {
      return simplify(first.equalTo(call.argument(1).argument(0)));
    }
    if (operator == ScalarOperator.INDEX) {
      return index(call, first, call.argument(1).value());
    }
    if (isComparison(call)
        && call.argument(1).value() != null
        && first.form() == ExpressionKind.Plain.CONDITIONAL
        && first.argument(1).value() != null
        && first.argument(2).value() != null) {
      return simplify(
          Expression.conditional(
              first.argument(0),
              simplify(Expression.call(operator, first.argument(1), call.argument(1))),
              simplify(Expression.call(operator, first.argument(2), call.argument(1)))));
    }
    return call;
  }

  /** {@code [a, b] == [x, y] → a == x AND b == y}, which a join can use as keys. */
  private static Expression pairwise(Expression left, Expression right) {
    return Expression.and(
        IntStream.range(0, left.arguments().size())
            .mapToObj(index -> simplify(left.argument(index).equalTo(right.argument(index))))
            .toList());
  }

  /** {@code x IN 1..9 → x >= 1 AND x <= 9 AND x % 1 == 0}. Only numbers lie between numbers. */
  private static @Nullable Expression withinRange(Expression value, Expression range) {
    if (!(range.operator() == ScalarOperator.RANGE
        && range.argument(0).value() instanceof NumberValue first
        && range.argument(1).value() instanceof NumberValue last)) {
      return null;
    }
    return Expression.and(
        List.of(
            Expression.call(
                ScalarOperator.GREATER_OR_EQUAL,
                value,
                Expression.literal(Math.min(first.asLong(), last.asLong()))),
            Expression.call(
                ScalarOperator.LESS_OR_EQUAL,
                value,
                Expression.literal(Math.max(first.asLong(), last.asLong()))),
            Expression.call(ScalarOperator.MODULO, value, Expression.literal(1))
                .equalTo(Expression.ZERO)));
  }

  /** AQL's order is total, so a comparison has an opposite. IN has none, for want of an array. */
  private static @Nullable ScalarOperator negation(Expression comparison) {
    return switch (comparison.operator()) {
      case EQUAL -> ScalarOperator.NOT_EQUAL;
      case NOT_EQUAL -> ScalarOperator.EQUAL;
      case LESS -> ScalarOperator.GREATER_OR_EQUAL;
      case LESS_OR_EQUAL -> ScalarOperator.GREATER;
      case GREATER -> ScalarOperator.LESS_OR_EQUAL;
      case GREATER_OR_EQUAL -> ScalarOperator.LESS;
      case null, default -> null;
    };
  }

  /** Whether it is a call of ==, !=, an order comparison, IN or NOT IN. */
  public static boolean isComparison(Expression expression) {
    return negation(expression) != null
        || expression.operator() == ScalarOperator.IN
        || expression.operator() == ScalarOperator.NOT_IN;
  }

  /** {@code d["a"] → d.a} and {@code [x, y][0] → x}. A string of digits also indexes arrays. */
  private static Expression index(Expression call, Expression container, @Nullable Value key) {
    if (key instanceof StringValue(String name)
        && !name.isEmpty()
        && (Character.isLetter(name.charAt(0))
            || !Character.isDigit(name.charAt(name.length() - 1)))) {
      return simplify(container.attribute(name));
    }
    if (key instanceof LongValue(long position)
        && container.form() == ExpressionKind.Plain.ARRAY
        && container.effect().isSkippable()
        && position >= 0
        && position < container.arguments().size()) {
      return container.argument((int) position);
    }
    return call;
  }

  /** {@code x > 0 ? true : false → x > 0}, and its opposite. */
  private static Expression choice(Expression conditional) {
    Expression condition = conditional.argument(0);
    if (conditional.argument(1).equals(Expression.FALSE)
        && conditional.argument(2).equals(Expression.TRUE)) {
      return simplify(condition.not());
    }
    return conditional.argument(1).equals(Expression.TRUE)
            && conditional.argument(2).equals(Expression.FALSE)
            && isComparison(condition)
        ? condition
        : conditional;
  }

  /** {@code x == 1 OR x == 2 OR x == 3 → x IN [1, 2, 3]}, which is one hash lookup. */
  private static Expression membership(Expression disjunction) {
    List<Expression> operands = disjunction.arguments();
    if (operands.size() < MIN_ALTERNATIVES
        || !disjunction.isQuiet()
        || !operands.stream().allMatch(Simplifier::isComparison)) {
      return disjunction;
    }
    Map<Expression, List<Value>> alternatives = new LinkedHashMap<>();
    List<Expression> merged = new ArrayList<>();
    for (Expression operand : operands) {
      int side = operand.argument(0).value() == null ? 0 : 1;
      if (operand.operator() == ScalarOperator.EQUAL
          && operand.argument(1 - side).value() instanceof Value value) {
        alternatives.computeIfAbsent(operand.argument(side), _ -> new ArrayList<>()).add(value);
      } else {
        merged.add(operand);
      }
    }
    alternatives.forEach(
        (tested, values) ->
            merged.add(
                values.size() == 1
                    ? tested.equalTo(Expression.literal(values.getFirst()))
                    : Expression.call(
                        ScalarOperator.IN, tested, Expression.literal(new ArrayValue(values)))));
    return merged.size() < operands.size() ? Expression.or(merged) : disjunction;
  }
}
