package dev.quiver.search.query;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.search.inverted.LuceneFieldNames;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compares a field with values. A value is compared only with those of its own type. */
final class FieldComparisons {
  /** As in ArangoDB. */
  private static final int SCORED_TERMS_OF_RANGE = 1024;

  private FieldComparisons() {}

  static Matcher of(FieldScope field, ScalarOperator operator, Value value) {
    return switch (operator) {
      case EQUAL -> range(field, value, true, value, true);
      case NOT_EQUAL -> BooleanMatchers.not(of(field, ScalarOperator.EQUAL, value));
      case LESS, LESS_OR_EQUAL -> range(field, null, true, value, operator != ScalarOperator.LESS);
      default -> range(field, value, operator != ScalarOperator.GREATER, null, true);
    };
  }

  /**
   * {@code NONE <} is {@code ALL >=}, as in ArangoDB, which is not the same as {@code NOT ANY <}.
   */
  static Matcher each(
      FieldScope field,
      ScalarOperator operator,
      Value array,
      ArrayComparison.Quantifier quantifier,
      long count) {
    if (!(array instanceof ArrayValue values)) {
      throw SearchArguments.invalid("expected an array of values to compare with, not " + array);
    }
    ScalarOperator test =
        quantifier == ArrayComparison.Quantifier.NONE ? opposite(operator) : operator;
    List<Matcher> conditions =
        values.elements().stream().map(value -> of(field, test, value)).toList();
    return switch (quantifier) {
      case ALL, NONE -> BooleanMatchers.all(conditions);
      case ANY -> BooleanMatchers.any(conditions);
      case AT_LEAST -> BooleanMatchers.atLeast(count, conditions);
    };
  }

  private static ScalarOperator opposite(ScalarOperator operator) {
    return switch (operator) {
      case EQUAL -> ScalarOperator.NOT_EQUAL;
      case NOT_EQUAL -> ScalarOperator.EQUAL;
      case LESS -> ScalarOperator.GREATER_OR_EQUAL;
      case LESS_OR_EQUAL -> ScalarOperator.GREATER;
      case GREATER -> ScalarOperator.LESS_OR_EQUAL;
      default -> ScalarOperator.LESS;
    };
  }

  /** At least one bound is given, and two have the same type. */
  static Matcher range(
      FieldScope field,
      @Nullable Value low,
      boolean withLow,
      @Nullable Value high,
      boolean withHigh) {
    Value bound = Objects.requireNonNull(low == null ? high : low);
    if (bound instanceof ArrayValue || bound instanceof ObjectValue) {
      throw SearchArguments.invalid("an index holds no arrays or objects to compare with " + bound);
    }
    if (bound instanceof NumberValue) {
      return PointsMatcher.between(
          LuceneFieldNames.numbers(field.path()),
          low == null
              ? Long.MIN_VALUE
              : LuceneFieldNames.point(Casts.toDouble(low)) + (withLow ? 0 : 1),
          high == null
              ? Long.MAX_VALUE
              : LuceneFieldNames.point(Casts.toDouble(high)) - (withHigh ? 0 : 1));
    }
    // As text, false comes before true.
    TermSet terms =
        withLow && withHigh && Objects.equals(low, high)
            ? TermSet.of(Casts.toText(bound))
            : TermSet.between(
                low == null ? "" : Casts.toText(low),
                withLow,
                high == null ? null : Casts.toText(high),
                withHigh);
    return bound instanceof StringValue
        ? new TermsMatcher(field.text(), terms, SCORED_TERMS_OF_RANGE, Map.of())
        : field.flags(
            bound.isNull()
                ? LuceneFieldNames.nulls(field.path())
                : LuceneFieldNames.booleans(field.path()),
            terms);
  }
}
