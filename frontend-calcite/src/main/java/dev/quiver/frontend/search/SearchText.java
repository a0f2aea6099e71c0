package dev.quiver.frontend.search;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.exec.search.SearchCondition;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.expression.Expression;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Writes a condition for explain.
 *
 * @param root the name at which its paths start
 */
record SearchText(List<Expression> operands, String root) {
  String of(SearchCondition condition) {
    return switch (condition) {
      case SearchCondition.Truth truth -> operand(truth.value());
      case SearchCondition.All all -> join(all.conditions(), " AND ");
      case SearchCondition.Any any -> join(any.conditions(), " OR ");
      case SearchCondition.Not not -> "NOT (" + of(not.condition()) + ")";
      case SearchCondition.AtLeast least ->
          "AT LEAST " + operand(least.count()) + " OF " + join(least.conditions(), ", ");
      case SearchCondition.Boost boost ->
          call("BOOST", of(boost.condition()), List.of(boost.factor()));
      case SearchCondition.Analyzed analyzed ->
          call("ANALYZER", of(analyzed.condition()), List.of(analyzed.analyzer()));
      case SearchCondition.Compare compare ->
          String.join(
              " ", path(compare.path()), compare.operator().symbol(), operand(compare.value()));
      case SearchCondition.Each each ->
          String.join(
              " ",
              path(each.path()),
              each.operator().symbol(),
              each.quantifier() == ArrayComparison.Quantifier.AT_LEAST
                  ? "AT LEAST " + operand(each.count())
                  : each.quantifier().name(),
              "OF",
              operand(each.array()));
      case SearchCondition.Distance distance ->
          String.join(
              " ",
              call("GEO_DISTANCE", path(distance.path()), List.of(distance.origin())),
              distance.operator().symbol(),
              operand(distance.metres()));
      case SearchCondition.Call call when call.fieldFirst() ->
          call(call.function(), path(call.path()), call.arguments());
      case SearchCondition.Call call ->
          call.function()
              + "("
              + operand(call.arguments().getFirst())
              + ", "
              + path(call.path())
              + ")";
      case SearchCondition.Nested nested ->
          "%s[? %s FILTER %s]"
              .formatted(
                  path(nested.path()),
                  nested.counted()
                      ? operand(nested.least()) + ".." + operand(nested.most())
                      : "ALL",
                  new SearchText(operands, "CURRENT").of(nested.condition()));
    };
  }

  String call(String function, String first, List<Integer> others) {
    return others.stream()
        .map(other -> ", " + operand(other))
        .collect(Collectors.joining("", function + "(" + first, ")"));
  }

  private String join(List<SearchCondition> conditions, String separator) {
    return conditions.stream().map(this::of).collect(Collectors.joining(separator, "(", ")"));
  }

  private String operand(int number) {
    return operands.get(number).toString();
  }

  private String path(int number) {
    if (!(operands.get(number).value() instanceof ArrayValue steps)) {
      return root + operand(number);
    }
    return steps.elements().stream()
        .map(step -> step instanceof StringValue(String name) ? "." + name : "[" + step + "]")
        .collect(Collectors.joining("", root, ""));
  }
}
