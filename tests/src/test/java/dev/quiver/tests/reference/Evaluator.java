package dev.quiver.tests.reference;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates a term for one row. */
final class Evaluator {
  /** The name under which a row holds the root of an expansion's path. No variable can have it. */
  private static final String ELEMENT = "[*]";

  private final World world;
  private final Interpreter interpreter;

  Evaluator(World world, Interpreter interpreter) {
    this.world = world;
    this.interpreter = interpreter;
  }

  boolean holds(@Nullable AstExpression condition, Row row) {
    return condition == null || Casts.toBoolean(value(condition, row));
  }

  Value value(AstExpression term, Row row) {
    world.checkCancelled();
    return switch (term) {
      case AstExpression.Literal literal -> literal.value();
      case AstExpression.Name name -> named(name.name(), row);
      case AstExpression.Element _ -> named(ELEMENT, row);
      case AstExpression.Parameter parameter ->
          parameter.isCollection()
              ? new ArrayValue(world.documents(world.nameOf(parameter)))
              : world.parameter(parameter);
      case AstExpression.ArrayLiteral array ->
          new ArrayValue(array.elements().stream().map(element -> value(element, row)).toList());
      case AstExpression.ObjectLiteral object -> object(object, row);
      case AstExpression.Attribute access -> value(access.object(), row).attribute(access.name());
      case AstExpression.BoundAttribute access ->
          boundAttribute(value(access.object(), row), world.parameter(access.name()));
      case AstExpression.Index access ->
          apply(ScalarOperator.INDEX, value(access.container(), row), value(access.index(), row));
      case AstExpression.Call call -> call(call, row);
      case AstExpression.Unary unary ->
          apply(
              switch (unary.operator()) {
                case NOT -> ScalarOperator.NOT;
                case PLUS -> ScalarOperator.PLUS;
                case MINUS -> ScalarOperator.NEGATE;
              },
              value(unary.operand(), row));
      case AstExpression.Binary binary ->
          binary(binary.operator(), value(binary.left(), row), value(binary.right(), row));
      case AstExpression.And and -> firstThatIs(false, and.operands(), row);
      case AstExpression.Or or -> firstThatIs(true, or.operands(), row);
      case AstExpression.Conditional choice -> conditional(choice, row);
      case AstExpression.ArrayComparison comparison -> arrayComparison(comparison, row);
      case AstExpression.Expansion expansion -> expansion(expansion, row);
      case AstExpression.ArrayTest test ->
          Value.of(
              value(test.array(), row) instanceof ArrayValue array
                  && meets(
                      test.quantifier(),
                      passing(array.elements(), test.filter(), row).size(),
                      array.size(),
                      row));
      case AstExpression.Subquery subquery ->
          new ArrayValue(interpreter.results(subquery.query(), row));
    };
  }

  Value named(String name, Row row) {
    Value variable = row.find(name);
    return variable != null ? variable : new ArrayValue(world.documents(name));
  }

  /** Of two equal names the first wins. */
  private Value object(AstExpression.ObjectLiteral object, Row row) {
    Map<String, Value> attributes = new LinkedHashMap<>();
    object
        .members()
        .forEach(
            member ->
                attributes.putIfAbsent(
                    Casts.toText(value(member.name(), row)), value(member.value(), row)));
    return ObjectValue.of(attributes);
  }

  private static Value boundAttribute(Value object, Value path) {
    Value result = object;
    for (Value name : path instanceof ArrayValue names ? names.elements() : List.of(path)) {
      result = result.attribute(Casts.toText(name));
    }
    return result;
  }

  private Value call(AstExpression.Call call, Row row) {
    ScalarFunction function = world.functions().resolve(call.name(), call.arguments().size());
    Value[] arguments = new Value[call.arguments().size()];
    for (int index = 0; index < arguments.length; index++) {
      AstExpression argument = call.arguments().get(index);
      arguments[index] =
          function.takesCollectionName(index) && namesCollection(argument, row)
              ? Value.of(world.nameOf((SourceName) argument))
              : value(argument, row);
    }
    return apply(function, arguments);
  }

  private static boolean namesCollection(AstExpression term, Row row) {
    return (term instanceof AstExpression.Name name && row.find(name.name()) == null)
        || (term instanceof AstExpression.Parameter parameter && parameter.isCollection());
  }

  private Value apply(ScalarFunction function, Value... arguments) {
    return function.call(world, arguments);
  }

  private Value binary(BinaryOperator operator, Value left, Value right) {
    return switch (operator) {
      case LIKE -> apply(FunctionCatalog.builtIn("LIKE"), left, right);
      case MATCHES -> apply(FunctionCatalog.builtIn("REGEX_TEST"), left, right);
      case NOT_LIKE -> apply(ScalarOperator.NOT, binary(BinaryOperator.LIKE, left, right));
      case NOT_MATCHES -> apply(ScalarOperator.NOT, binary(BinaryOperator.MATCHES, left, right));
      default -> apply(ScalarOperator.valueOf(operator.name()), left, right);
    };
  }

  private Value firstThatIs(boolean truth, List<AstExpression> operands, Row row) {
    Value result = Value.NULL;
    for (AstExpression operand : operands) {
      result = value(operand, row);
      if (Casts.toBoolean(result) == truth) {
        break;
      }
    }
    return result;
  }

  private Value conditional(AstExpression.Conditional choice, Row row) {
    Value condition = value(choice.condition(), row);
    if (!Casts.toBoolean(condition)) {
      return value(choice.whenFalse(), row);
    }
    return choice.whenTrue() == null ? condition : value(choice.whenTrue(), row);
  }

  private Value arrayComparison(AstExpression.ArrayComparison comparison, Row row) {
    Value left = value(comparison.array(), row);
    Value right = value(comparison.right(), row);
    BinaryOperator operator = comparison.operator();
    boolean membership = operator == BinaryOperator.IN || operator == BinaryOperator.NOT_IN;
    List<Value> elements = left instanceof ArrayValue array ? array.elements() : List.of();
    long passed =
        elements.stream()
            .filter(element -> Casts.toBoolean(binary(operator, element, right)))
            .count();
    boolean met = meets(comparison.quantifier(), passed, elements.size(), row);
    return Value.of(
        met && left instanceof ArrayValue && (!membership || right instanceof ArrayValue));
  }

  private boolean meets(Quantifier quantifier, long passed, long all, Row row) {
    return switch (quantifier) {
      case Quantifier.Word.ALL -> passed == all;
      case Quantifier.Word.ANY -> passed > 0;
      case Quantifier.Word.NONE -> passed == 0;
      case Quantifier.AtLeast(AstExpression count) -> passed >= integer(count, row);
      case Quantifier.Exactly(AstExpression count) -> passed == integer(count, row);
      case Quantifier.Between(AstExpression minimum, AstExpression maximum) ->
          passed >= integer(minimum, row) && passed <= integer(maximum, row);
    };
  }

  long integer(AstExpression term, Row row) {
    return Casts.toLong(value(term, row));
  }

  private Value expansion(AstExpression.Expansion expansion, Row row) {
    List<Value> elements =
        value(expansion.array(), row) instanceof ArrayValue array ? array.elements() : List.of();
    for (int level = 0; level < expansion.flatten(); level++) {
      elements =
          elements.stream()
              .flatMap(
                  element ->
                      element instanceof ArrayValue inner
                          ? inner.elements().stream()
                          : Stream.of(element))
              .toList();
    }
    elements = passing(elements, expansion.filter(), row);
    if (expansion.limit() != null) {
      long offset =
          expansion.limit().offset() == null ? 0 : integer(expansion.limit().offset(), row);
      long count = integer(expansion.limit().count(), row);
      elements =
          offset < 0 || count < 0
              ? List.of()
              : elements.stream().skip(offset).limit(count).toList();
    }
    List<Value> results = new ArrayList<>();
    for (Value element : elements) {
      Value projected =
          expansion.projection() == null
              ? element
              : value(expansion.projection(), row.with("CURRENT", element));
      results.add(value(expansion.path(), row.with(ELEMENT, projected)));
    }
    return new ArrayValue(results);
  }

  private List<Value> passing(List<Value> elements, @Nullable AstExpression filter, Row row) {
    return elements.stream()
        .filter(element -> holds(filter, row.with("CURRENT", element)))
        .toList();
  }
}
