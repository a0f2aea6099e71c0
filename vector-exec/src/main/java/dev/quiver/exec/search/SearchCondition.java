package dev.quiver.exec.search;

import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import java.util.List;

/**
 * The shape of a SEARCH condition. Whatever does not depend on the document is an operand, which is
 * evaluated for each input row, and stands here as its number. A path is an operand too: an array
 * of attribute names and array positions.
 */
public sealed interface SearchCondition {
  /** All documents if the operand is truthy, else none. */
  record Truth(int value) implements SearchCondition {}

  /** AND. */
  record All(List<SearchCondition> conditions) implements SearchCondition {}

  /** OR. */
  record Any(List<SearchCondition> conditions) implements SearchCondition {}

  /** NOT. */
  record Not(SearchCondition condition) implements SearchCondition {}

  /** MIN_MATCH. */
  record AtLeast(List<SearchCondition> conditions, int count) implements SearchCondition {}

  /** BOOST. */
  record Boost(SearchCondition condition, int factor) implements SearchCondition {}

  /** ANALYZER. */
  record Analyzed(SearchCondition condition, int analyzer) implements SearchCondition {}

  /** {@code field operator value}, for the six comparisons. */
  record Compare(int path, ScalarOperator operator, int value) implements SearchCondition {}

  /** {@code field operator element}, for as many of an array's elements as the quantifier asks. */
  record Each(
      int path,
      ScalarOperator operator,
      int array,
      ArrayComparison.Quantifier quantifier,
      int count)
      implements SearchCondition {}

  /** {@code GEO_DISTANCE(field, origin) operator metres}. */
  record Distance(int path, int origin, ScalarOperator operator, int metres)
      implements SearchCondition {}

  /**
   * A function of a field and further arguments.
   *
   * @param fieldFirst false where a geo function has the field as its second argument
   */
  record Call(String function, int path, List<Integer> arguments, boolean fieldFirst)
      implements SearchCondition {}

  /**
   * {@code field[? least..most FILTER condition]}, in which paths start at the element.
   *
   * @param counted false for ALL, which has no bounds
   */
  record Nested(int path, SearchCondition condition, boolean counted, int least, int most)
      implements SearchCondition {}
}
