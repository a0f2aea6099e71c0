package dev.quiver.exec.expression;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Samples.Sort;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds random trees of expressions to a row-by-row reading of them, over every kind of vector. */
class ExpressionPropertyTest {
  private static final Sort[] SORTS = {
    Sort.SMALL,
    Sort.SMALL,
    Sort.DECIMAL,
    Sort.TEXT,
    Sort.TEXT,
    Sort.DATE,
    Sort.NUMBERS,
    Sort.ARRAY,
    Sort.OBJECT,
    Sort.ANY
  };
  private static final ScalarOperator[] COMPARISONS =
      Arrays.copyOf(ScalarOperator.values(), ScalarOperator.NOT_IN.ordinal() + 1);
  private static final ScalarOperator[] BINARY = {
    ScalarOperator.ADD,
    ScalarOperator.MULTIPLY,
    ScalarOperator.DIVIDE,
    ScalarOperator.MODULO,
    ScalarOperator.INDEX
  };
  private static final String[] UNARY = {
    "LENGTH", "UPPER", "DATE_YEAR", "SUM", "FIRST", "IS_NULL", "TYPENAME", "TO_ARRAY"
  };

  private final Samples samples = new Samples(11);
  private final List<Variable> scope = new ArrayList<>(Harness.VARIABLES.subList(0, 3));

  @Test
  void agreesRowByRow() {
    for (int attempt = 0; attempt < 100 * Integer.getInteger("quiver.tries", 12); attempt++) {
      int size = samples.oneOf(new Integer[] {1, 9, 64, 100});
      Vector[] columns = new Vector[3];
      Arrays.setAll(columns, _ -> samples.vector(samples.oneOf(SORTS), size));
      Harness.check(expression(1 + samples.random.nextInt(3)), new Batch(columns, size));
    }
  }

  private List<Expression> some(int count, int depth) {
    return Stream.generate(() -> expression(depth)).limit(count).toList();
  }

  private Expression literal() {
    return Expression.literal(samples.value(samples.oneOf(SORTS)));
  }

  private Expression expression(int depth) {
    Random random = samples.random;
    int below = depth - 1;
    return switch (depth == 0 ? random.nextInt(3) : random.nextInt(2, 16)) {
      case 0 -> literal();
      case 1, 2 ->
          Expression.reference(
              random.nextBoolean() ? scope.getLast() : scope.get(random.nextInt(scope.size())));
      case 3 -> expression(below).attribute(random.nextBoolean() ? "a" : "b");
      case 4 -> Expression.call(samples.oneOf(COMPARISONS), some(2, below));
      case 5 -> Expression.call(samples.oneOf(BINARY), some(2, below));
      case 6 -> Expression.call(FunctionCatalog.builtIn(samples.oneOf(UNARY)), some(1, below));
      case 7 -> Expression.and(some(random.nextInt(2, 4), below));
      case 8 -> Expression.or(some(random.nextInt(2, 4), below));
      case 9 ->
          Expression.conditional(
              expression(below),
              random.nextBoolean() ? literal() : expression(below),
              expression(below));
      case 10 -> Expression.array(some(random.nextInt(3), below));
      case 11 ->
          Expression.of(
              ExpressionKind.Plain.OBJECT,
              List.of(
                  Expression.literal("a"), expression(below), expression(0), expression(below)));
      case 12 -> Expression.call(ScalarOperator.NOT, some(1, below));
      case 13 -> {
        ArrayComparison.Quantifier quantifier = samples.oneOf(ArrayComparison.Quantifier.values());
        yield Expression.call(
            new ArrayComparison(quantifier, samples.oneOf(COMPARISONS)),
            some(quantifier == ArrayComparison.Quantifier.AT_LEAST ? 3 : 2, below));
      }
      case 14 -> {
        Expression shared = expression(below);
        yield Expression.and(
            Stream.<Expression>generate(
                    () -> Expression.call(samples.oneOf(COMPARISONS), List.of(shared, literal())))
                .limit(random.nextInt(2, 4))
                .toList());
      }
      default -> expansion(below);
    };
  }

  private Expression expansion(int depth) {
    Random random = samples.random;
    Expression array = expression(depth);
    List<Expression> limit = random.nextInt(3) == 0 ? some(2, 0) : List.of();
    Variable element = new Variable(scope.size(), "current");
    scope.add(element);
    List<Expression> parts =
        new ArrayList<>(
            List.of(
                array,
                random.nextBoolean() ? expression(depth) : Expression.TRUE,
                expression(depth)));
    parts.addAll(limit);
    Expression expand =
        Expression.of(new ExpressionKind.Expand(random.nextInt(5) / 3, element), parts);
    scope.removeLast();
    return expand;
  }
}
