package dev.quiver.search.query;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.search.SearchCondition;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.search.inverted.LuceneFieldNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the matcher for a condition, given the values of its operands. */
record Conditions(Value[] operands) {
  SearchArguments arguments(String function, List<Integer> numbers) {
    return new SearchArguments(
        function, numbers.stream().map(number -> operands[number]).toList(), 1);
  }

  Matcher of(SearchCondition condition, FieldScope scope) throws IOException {
    return switch (condition) {
      case SearchCondition.Truth truth ->
          Casts.toBoolean(operands[truth.value()]) ? Matcher.ALL : Matcher.NONE;
      case SearchCondition.All all ->
          BooleanMatchers.all(until(Matcher.NONE, all.conditions(), scope));
      case SearchCondition.Any any ->
          BooleanMatchers.any(until(Matcher.ALL, any.conditions(), scope));
      case SearchCondition.Not not -> BooleanMatchers.not(of(not.condition(), scope));
      case SearchCondition.AtLeast least ->
          BooleanMatchers.atLeast(
              new SearchArguments(
                      "MIN_MATCH", List.of(operands[least.count()]), least.conditions().size())
                  .count(0, 0),
              until(null, least.conditions(), scope));
      case SearchCondition.Boost boost ->
          new BooleanMatchers.Boost(
              of(boost.condition(), scope),
              (float) arguments("BOOST", List.of(boost.factor())).number(0));
      case SearchCondition.Analyzed analyzed ->
          of(
              analyzed.condition(),
              scope.analyzedBy(arguments("ANALYZER", List.of(analyzed.analyzer())).text(0)));
      case SearchCondition.Compare compare ->
          FieldComparisons.of(
              scope.at(operands[compare.path()]), compare.operator(), operands[compare.value()]);
      case SearchCondition.Each each ->
          FieldComparisons.each(
              scope.at(operands[each.path()]),
              each.operator(),
              operands[each.array()],
              each.quantifier(),
              each.quantifier() == ArrayComparison.Quantifier.AT_LEAST ? count(each.count()) : 0);
      case SearchCondition.Distance distance ->
          GeoConditions.distance(
              scope.at(operands[distance.path()]),
              distance.operator(),
              arguments("GEO_DISTANCE", List.of(distance.origin(), distance.metres())));
      case SearchCondition.Call call -> call(call, scope.at(operands[call.path()]));
      case SearchCondition.Nested nested -> nested(nested, scope.at(operands[nested.path()]));
    };
  }

  /**
   * Stops at the one that decides, so that {@code @word == null OR PHRASE(doc.text, @word)} is
   * sound.
   */
  private List<Matcher> until(
      @Nullable Matcher decisive, List<SearchCondition> conditions, FieldScope scope)
      throws IOException {
    List<Matcher> matchers = new ArrayList<>();
    for (SearchCondition condition : conditions) {
      matchers.add(of(condition, scope));
      if (matchers.getLast() == decisive && isTruth(condition)) {
        break;
      }
    }
    return matchers;
  }

  private static boolean isTruth(SearchCondition condition) {
    return condition instanceof SearchCondition.Not not
        ? isTruth(not.condition())
        : condition instanceof SearchCondition.Truth;
  }

  private long count(int operand) {
    if (operands[operand] instanceof NumberValue number) {
      return number.asLong();
    }
    throw SearchArguments.invalid("a quantifier needs a number, not " + operands[operand]);
  }

  private Matcher call(SearchCondition.Call call, FieldScope field) throws IOException {
    SearchArguments arguments = arguments(call.function(), call.arguments());
    return switch (call.function()) {
      case "EXISTS" -> TextConditions.exists(field, arguments);
      case "IN_RANGE" -> TextConditions.inRange(field, arguments);
      case "IN_INTEGER_BOUNDS" -> TextConditions.inIntegerBounds(field, arguments);
      case "STARTS_WITH" -> TextConditions.startsWith(field, arguments);
      case "LIKE" -> TextConditions.like(field, arguments);
      case "LEVENSHTEIN_MATCH" -> TextConditions.levenshtein(field, arguments);
      case "NGRAM_MATCH", "MINHASH_MATCH" -> TextConditions.similar(field, arguments);
      case "PHRASE" -> Phrase.of(field, arguments);
      case "GEO_IN_RANGE" -> GeoConditions.inRange(field, arguments);
      case "GEO_INTERSECTS" -> GeoConditions.intersects(field, arguments);
      case "GEO_CONTAINS" -> GeoConditions.contains(field, arguments, call.fieldFirst());
      default -> throw new IllegalArgumentException(call.function());
    };
  }

  private Matcher nested(SearchCondition.Nested nested, FieldScope field) throws IOException {
    Matcher arrays = field.flags(LuceneFieldNames.ARRAYS, TermSet.of(field.path()));
    Matcher elements = field.flags(LuceneFieldNames.ELEMENTS, TermSet.of(field.path()));
    Matcher condition = of(nested.condition(), field.inElements());
    if (nested.counted()) {
      return new BooleanMatchers.Nested(
          arrays, elements, condition, count(nested.least()), count(nested.most()));
    }
    // The first finds the arrays in which no element fails, and the second gives them their scores.
    return BooleanMatchers.all(
        List.of(
            new BooleanMatchers.Nested(arrays, elements, BooleanMatchers.not(condition), 0, 0),
            new BooleanMatchers.Nested(arrays, elements, condition, 0, Long.MAX_VALUE)));
  }
}
