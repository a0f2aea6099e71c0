package dev.quiver.frontend.index;

import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.store.index.IndexedField;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a loop over a collection asks for.
 *
 * @param conditions all that its documents must pass. They may read variables of the loops around
 * @param order by which only the first few documents are needed, if any
 */
public record IndexQuery(ScanRel scan, List<Expression> conditions, @Nullable Order order) {
  /** The first key of a sort, and the number of rows that the sort keeps. */
  public record Order(Expression key, boolean descending, long limit) {}

  /** A condition, read as {@code subject operator value} with a value that is known beforehand. */
  public record Comparison(
      Expression condition, Expression subject, ScalarOperator operator, Expression value) {
    public boolean isUpperBound() {
      return operator == ScalarOperator.LESS || operator == ScalarOperator.LESS_OR_EQUAL;
    }

    public boolean isLowerBound() {
      return operator == ScalarOperator.GREATER || operator == ScalarOperator.GREATER_OR_EQUAL;
    }
  }

  /** Whether the expression can be evaluated before the search. */
  public boolean isKnown(Expression value) {
    return !value.variables().contains(scan.document()) && value.effect().isSkippable();
  }

  /** Whether the expression reads this attribute path of the document. */
  public boolean reads(Expression value, List<String> path) {
    return scan.document().equals(value.root().variable()) && value.path().equals(path);
  }

  /** The conditions with ==, an order comparison or IN, whose subjects pass the test. */
  public List<Comparison> comparisons(Predicate<Expression> subjects) {
    List<Comparison> comparisons = new ArrayList<>();
    for (Expression condition : conditions) {
      ScalarOperator operator = condition.operator();
      ScalarOperator mirrored = mirror(operator);
      if (operator == null || (mirrored == null && operator != ScalarOperator.IN)) {
        continue;
      }
      Expression left = condition.argument(0);
      Expression right = condition.argument(1);
      if (isKnown(right) && subjects.test(left)) {
        comparisons.add(new Comparison(condition, left, operator, right));
      } else if (mirrored != null && isKnown(left) && subjects.test(right)) {
        comparisons.add(new Comparison(condition, right, mirrored, left));
      }
    }
    // Null is the least value. As a bound it says least, so it comes last.
    for (Expression condition : conditions) {
      if (condition.operator() == ScalarOperator.NOT_EQUAL
          && condition.argument(1).equals(Expression.NULL)
          && subjects.test(condition.argument(0))) {
        comparisons.add(
            new Comparison(
                condition, condition.argument(0), ScalarOperator.GREATER, Expression.NULL));
      }
    }
    return comparisons;
  }

  /** The first comparison of a field that passes the test, if any. */
  @Nullable Comparison comparison(IndexedField field, Predicate<Comparison> test) {
    return comparisons(subject -> reads(subject, field.path())).stream()
        .filter(test)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable ScalarOperator mirror(@Nullable ScalarOperator operator) {
    return switch (operator) {
      case EQUAL -> ScalarOperator.EQUAL;
      case LESS -> ScalarOperator.GREATER;
      case LESS_OR_EQUAL -> ScalarOperator.GREATER_OR_EQUAL;
      case GREATER -> ScalarOperator.LESS;
      case GREATER_OR_EQUAL -> ScalarOperator.LESS_OR_EQUAL;
      case null, default -> null;
    };
  }

  /** The likely number of documents that pass some conditions. */
  public double rows(List<Expression> passed) {
    return (double) scan.collection().count() * scan.planning().statistics().selectivity(passed);
  }

  /** The number of segments that one search visits, about. */
  public int segments() {
    return scan.collection().rowGroups().size();
  }
}
