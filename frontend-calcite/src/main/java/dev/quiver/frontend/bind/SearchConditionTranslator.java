package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.search.SearchCondition;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.frontend.syntax.UnaryOperator;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Takes terms apart into a {@link SearchCondition} and its operands, which are not bound yet. What
 * no index can answer is error 9.
 */
final class SearchConditionTranslator {
  private static final String CURRENT = "CURRENT";
  private static final Set<String> FIELD_FUNCTIONS =
      Set.of(
          "EXISTS",
          "PHRASE",
          "STARTS_WITH",
          "IN_RANGE",
          "LIKE",
          "LEVENSHTEIN_MATCH",
          "NGRAM_MATCH",
          "MINHASH_MATCH");
  private static final Set<String> GEO_FUNCTIONS =
      Set.of("GEO_CONTAINS", "GEO_INTERSECTS", "GEO_IN_RANGE");

  final List<AstExpression> operands = new ArrayList<>();

  /** The fields that are searched, with null before the path within a nested element. */
  final List<List<AstExpression>> fields = new ArrayList<>();

  private final Binder binder;
  private final String document;

  /** The path to the elements that CURRENT stands for; empty outside of a nested search. */
  private List<AstExpression> nesting = List.of();

  SearchConditionTranslator(Binder binder, String document) {
    this.binder = binder;
    this.document = document;
  }

  static boolean mentions(AstExpression term, String variable) {
    return switch (term) {
      case AstExpression.Name name -> name.name().equals(variable);
      case AstExpression.Expansion expansion when variable.equals(CURRENT) ->
          mentions(expansion.array(), variable);
      case AstExpression.ArrayTest test when variable.equals(CURRENT) ->
          mentions(test.array(), variable);
      default ->
          AstExpressions.children(term).stream().anyMatch(child -> mentions(child, variable));
    };
  }

  private boolean varies(AstExpression term) {
    return mentions(term, document) || (!nesting.isEmpty() && mentions(term, CURRENT));
  }

  private AqlException unsupported(AstExpression term, String problem) {
    return new AqlException(
        ErrorCode.NOT_IMPLEMENTED, "unsupported SEARCH condition: " + problem, term.span());
  }

  int operand(AstExpression term) {
    if (varies(term)) {
      throw unsupported(term, "this value cannot depend on '" + document + "'");
    }
    operands.add(term);
    return operands.size() - 1;
  }

  List<Integer> operands(List<AstExpression> terms) {
    return terms.stream().map(this::operand).toList();
  }

  String function(AstExpression.Call call) {
    try {
      return binder.functions().resolve(call.name(), call.arguments().size()).name();
    } catch (AqlException e) {
      throw e.at(call.nameSpan());
    }
  }

  SearchCondition condition(AstExpression term) {
    if (!varies(term)) {
      return new SearchCondition.Truth(operand(term));
    }
    return switch (term) {
      case AstExpression.And and -> new SearchCondition.All(conditions(and.operands()));
      case AstExpression.Or or -> new SearchCondition.Any(conditions(or.operands()));
      case AstExpression.Unary not when not.operator() == UnaryOperator.NOT ->
          new SearchCondition.Not(condition(not.operand()));
      case AstExpression.Conditional choice -> choice(choice);
      case AstExpression.Binary binary -> binary(binary);
      case AstExpression.ArrayComparison comparison -> arrayComparison(comparison);
      case AstExpression.ArrayTest test -> nested(test);
      case AstExpression.Call call -> call(call);
      default ->
          throw unsupported(
              term,
              "compare an attribute of '" + document + "' with a value, or call a search function");
    };
  }

  private List<SearchCondition> conditions(List<AstExpression> terms) {
    return terms.stream().map(this::condition).toList();
  }

  private SearchCondition choice(AstExpression.Conditional choice) {
    SearchCondition test = condition(choice.condition());
    return new SearchCondition.Any(
        List.of(
            choice.whenTrue() == null
                ? test
                : new SearchCondition.All(List.of(test, condition(choice.whenTrue()))),
            new SearchCondition.All(
                List.of(new SearchCondition.Not(test), condition(choice.whenFalse())))));
  }

  private SearchCondition binary(AstExpression.Binary binary) {
    return switch (binary.operator()) {
      case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
          varies(binary.left())
              ? compare(
                  binary.left(), ScalarOperator.valueOf(binary.operator().name()), binary.right())
              : compare(binary.right(), mirrored(binary.operator()), binary.left());
      case IN -> membership(binary);
      case NOT_IN -> new SearchCondition.Not(membership(binary));
      case LIKE -> like(binary);
      case NOT_LIKE -> new SearchCondition.Not(like(binary));
      default ->
          throw unsupported(
              binary, "an index cannot answer " + binary.operator().symbol() + "; use FILTER");
    };
  }

  /** The comparison with its sides exchanged. A field is like one value, so IN is equality. */
  private static ScalarOperator mirrored(BinaryOperator operator) {
    return switch (operator) {
      case LESS -> ScalarOperator.GREATER;
      case LESS_OR_EQUAL -> ScalarOperator.GREATER_OR_EQUAL;
      case GREATER -> ScalarOperator.LESS;
      case GREATER_OR_EQUAL -> ScalarOperator.LESS_OR_EQUAL;
      case EQUAL, IN -> ScalarOperator.EQUAL;
      default -> ScalarOperator.NOT_EQUAL;
    };
  }

  private SearchCondition compare(
      AstExpression field, ScalarOperator operator, AstExpression value) {
    if (field instanceof AstExpression.Call call
        && function(call).equals("GEO_DISTANCE")
        && call.arguments().size() == 2) {
      int own = varies(call.arguments().getFirst()) ? 0 : 1;
      return new SearchCondition.Distance(
          path(call.arguments().get(own)),
          operand(call.arguments().get(1 - own)),
          operator,
          operand(value));
    }
    return new SearchCondition.Compare(path(field), operator, operand(value));
  }

  private SearchCondition membership(AstExpression.Binary binary) {
    if (!varies(binary.left())) {
      return compare(binary.right(), ScalarOperator.EQUAL, binary.left());
    }
    int path = path(binary.left());
    if (binary.right() instanceof AstExpression.Binary range
        && range.operator() == BinaryOperator.RANGE) {
      return new SearchCondition.Call(
          "IN_INTEGER_BOUNDS", path, List.of(operand(range.left()), operand(range.right())), true);
    }
    return new SearchCondition.Each(
        path, ScalarOperator.EQUAL, operand(binary.right()), ArrayComparison.Quantifier.ANY, -1);
  }

  private SearchCondition like(AstExpression.Binary binary) {
    return new SearchCondition.Call(
        "LIKE", path(binary.left()), List.of(operand(binary.right())), true);
  }

  private SearchCondition arrayComparison(AstExpression.ArrayComparison comparison) {
    if (varies(comparison.array())
        && comparison.quantifier() == Quantifier.Word.ANY
        && comparison.operator() != BinaryOperator.NOT_EQUAL
        && comparison.operator() != BinaryOperator.NOT_IN) {
      return binary(
          new AstExpression.Binary(
              comparison.operator(), comparison.array(), comparison.right(), comparison.span()));
    }
    int array = operand(comparison.array());
    int path = path(comparison.right());
    ScalarOperator operator = mirrored(comparison.operator());
    return comparison.quantifier() instanceof Quantifier.AtLeast(AstExpression count)
        ? new SearchCondition.Each(
            path, operator, array, ArrayComparison.Quantifier.AT_LEAST, operand(count))
        : new SearchCondition.Each(
            path,
            operator,
            array,
            ArrayComparison.Quantifier.valueOf(((Quantifier.Word) comparison.quantifier()).name()),
            -1);
  }

  private SearchCondition nested(AstExpression.ArrayTest test) {
    int path = path(test.array());
    AstExpression none = new AstExpression.Literal(Value.of(0), test.span());
    AstExpression unbounded = new AstExpression.Literal(Value.of(Integer.MAX_VALUE), test.span());
    List<Integer> bounds =
        operands(
            switch (test.quantifier()) {
              case Quantifier.Word word ->
                  word == Quantifier.Word.ANY
                      ? List.of(new AstExpression.Literal(Value.of(1), test.span()), unbounded)
                      : List.of(none, none);
              case Quantifier.AtLeast(AstExpression least) -> List.of(least, unbounded);
              case Quantifier.Exactly(AstExpression count) -> List.of(count, count);
              case Quantifier.Between(AstExpression least, AstExpression most) ->
                  List.of(least, most);
            });
    List<AstExpression> outer = nesting;
    nesting = new ArrayList<>(fields.removeLast());
    nesting.add(new AstExpression.Literal(Value.NULL, test.span()));
    fields.add(nesting);
    SearchCondition condition =
        condition(
            Objects.requireNonNullElse(
                test.filter(), new AstExpression.Literal(Value.of(true), test.span())));
    nesting = outer;
    return new SearchCondition.Nested(
        path,
        condition,
        test.quantifier() != Quantifier.Word.ALL,
        bounds.getFirst(),
        bounds.getLast());
  }

  private SearchCondition call(AstExpression.Call call) {
    String name = function(call);
    List<AstExpression> arguments = new ArrayList<>(call.arguments());
    if (FIELD_FUNCTIONS.contains(name) || GEO_FUNCTIONS.contains(name)) {
      if (name.equals("LIKE") && arguments.size() > 2) {
        throw unsupported(
            call, "LIKE() cannot ignore case here; index the field with a norm analyzer");
      }
      boolean first = !GEO_FUNCTIONS.contains(name) || varies(arguments.getFirst());
      int path = path(arguments.remove(first ? 0 : 1));
      return new SearchCondition.Call(name, path, operands(arguments), first);
    }
    return switch (name) {
      case "ANALYZER" ->
          new SearchCondition.Analyzed(
              condition(arguments.getFirst()), operand(arguments.getLast()));
      case "BOOST" ->
          new SearchCondition.Boost(condition(arguments.getFirst()), operand(arguments.getLast()));
      case "MIN_MATCH" ->
          new SearchCondition.AtLeast(
              conditions(arguments.subList(0, arguments.size() - 1)), operand(arguments.getLast()));
      default -> throw unsupported(call, "an index cannot answer " + name + "(); use FILTER");
    };
  }

  private int path(AstExpression field) {
    List<AstExpression> steps = new ArrayList<>();
    addSteps(field, steps);
    if (steps.isEmpty()) {
      throw unsupported(field, "name an attribute here");
    }
    fields.add(Stream.concat(nesting.stream(), steps.stream()).toList());
    return operand(new AstExpression.ArrayLiteral(steps, field.span()));
  }

  /**
   * An index holds the elements of an array under the array's own path, so {@code [*]} is no step.
   */
  private void addSteps(AstExpression term, List<AstExpression> steps) {
    switch (term) {
      case AstExpression.Name name
          when name.name().equals(nesting.isEmpty() ? document : CURRENT) -> {}
      case AstExpression.Element _ -> {}
      case AstExpression.Attribute access -> {
        addSteps(access.object(), steps);
        steps.add(new AstExpression.Literal(Value.of(access.name()), access.span()));
      }
      case AstExpression.BoundAttribute access -> {
        addSteps(access.object(), steps);
        Value bound = binder.bindValues().fix(access.name().key());
        for (Value name : bound instanceof ArrayValue names ? names.elements() : List.of(bound)) {
          steps.add(new AstExpression.Literal(name, access.span()));
        }
      }
      case AstExpression.Index access -> {
        addSteps(access.container(), steps);
        steps.add(
            access.index() instanceof AstExpression.Parameter parameter
                ? new AstExpression.Literal(
                    binder.bindValues().fix(parameter.key()), parameter.span())
                : access.index());
      }
      case AstExpression.Expansion all
          when all.filter() == null && all.limit() == null && all.projection() == null -> {
        addSteps(all.array(), steps);
        addSteps(all.path(), steps);
      }
      default ->
          throw unsupported(
              term,
              "expected an attribute of " + (nesting.isEmpty() ? "'" + document + "'" : CURRENT));
    }
  }
}
