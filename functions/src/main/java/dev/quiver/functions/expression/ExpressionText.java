package dev.quiver.functions.expression;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes expressions as AQL for people to read, cutting long ones short. */
public final class ExpressionText {
  private static final int MAX_LENGTH = 400;
  private static final int MAX_ELEMENTS = 8;
  private static final int MAX_STRING = 60;

  private final StringBuilder text = new StringBuilder();
  private @Nullable Variable current;

  private ExpressionText() {}

  public static String of(Expression expression) {
    return of(List.of(expression), "");
  }

  /** The expressions with the separator between them. */
  public static String of(List<Expression> expressions, String separator) {
    ExpressionText writer = new ExpressionText();
    writer.list(
        expressions, separator, separator.equals(" AND ") && expressions.size() > 1 ? 3 : 0);
    return writer.text.length() > MAX_LENGTH
        ? writer.text.substring(0, MAX_LENGTH) + "..."
        : writer.text.toString();
  }

  private void list(List<Expression> expressions, String separator, int precedence) {
    for (int index = 0; index < expressions.size() && text.length() <= MAX_LENGTH; index++) {
      text.append(index == 0 ? "" : separator);
      write(expressions.get(index), precedence);
    }
  }

  private void write(Expression expression, int context) {
    if (text.length() > MAX_LENGTH) {
      return;
    }
    int precedence = precedence(expression);
    text.append(precedence < context ? "(" : "");
    List<Expression> arguments = expression.arguments();
    switch (expression.form()) {
      case ExpressionKind.Literal(Value value) -> value(value);
      case ExpressionKind.Parameter parameter -> text.append(parameter.label());
      case ExpressionKind.Reference(Variable variable) ->
          text.append(variable.equals(current) ? "CURRENT" : variable.name());
      case ExpressionKind.Attribute(String name) -> {
        write(arguments.getFirst(), 9);
        text.append('.').append(name(name));
      }
      case ExpressionKind.Call(ScalarFunction function) -> call(function, arguments, precedence);
      case ExpressionKind.Expand expand -> expand(expand, arguments);
      case ExpressionKind.Plain.AND -> list(arguments, " AND ", 3);
      case ExpressionKind.Plain.OR -> list(arguments, " OR ", 2);
      case ExpressionKind.Plain.CONDITIONAL -> {
        write(arguments.getFirst(), 2);
        text.append(" ? ");
        list(arguments.subList(1, 3), " : ", 2);
      }
      case ExpressionKind.Plain.ARRAY -> enclose("[", arguments, "]");
      case ExpressionKind.Plain.OBJECT -> object(arguments);
    }
    text.append(precedence < context ? ")" : "");
  }

  private void enclose(String open, List<Expression> expressions, String close) {
    text.append(open);
    list(expressions, ", ", 0);
    text.append(close);
  }

  private void call(ScalarFunction function, List<Expression> arguments, int precedence) {
    switch (function) {
      case ScalarOperator.INDEX -> {
        write(arguments.getFirst(), 9);
        enclose("[", arguments.subList(1, 2), "]");
      }
      case ScalarOperator operator when arguments.size() == 1 -> {
        text.append(operator.symbol());
        write(arguments.getFirst(), precedence);
      }
      case ScalarOperator operator -> {
        write(arguments.getFirst(), precedence);
        text.append(operator == ScalarOperator.RANGE ? ".." : " " + operator.symbol() + " ");
        write(arguments.get(1), precedence + 1);
      }
      case ArrayComparison comparison -> {
        write(arguments.getFirst(), precedence + 1);
        if (arguments.size() > 2) {
          enclose(" AT LEAST (", arguments.subList(2, 3), ")");
        } else {
          text.append(' ').append(comparison.quantifier());
        }
        text.append(' ').append(comparison.comparison().symbol()).append(' ');
        write(arguments.get(1), precedence + 1);
      }
      default -> enclose(function.name() + "(", arguments, ")");
    }
  }

  private void expand(ExpressionKind.Expand expand, List<Expression> arguments) {
    write(arguments.getFirst(), 9);
    Variable outer = current;
    current = expand.element();
    text.append('[').repeat('*', Math.min(MAX_LENGTH, expand.flatten() + 1));
    if (!arguments.get(1).equals(Expression.TRUE)) {
      enclose(" FILTER ", arguments.subList(1, 2), "");
    }
    if (arguments.size() > 3) {
      enclose(" LIMIT ", arguments.subList(3, 5), "");
    }
    if (!expand.element().equals(arguments.get(2).variable())) {
      enclose(" RETURN ", arguments.subList(2, 3), "");
    }
    text.append(']');
    current = outer;
  }

  private void object(List<Expression> members) {
    text.append('{');
    for (int index = 0; index < members.size() && text.length() <= MAX_LENGTH; index += 2) {
      text.append(index == 0 ? "" : ", ");
      if (members.get(index).value() instanceof StringValue(String name)) {
        text.append(name(name));
      } else {
        enclose("[", members.subList(index, index + 1), "]");
      }
      enclose(": ", members.subList(index + 1, index + 2), "");
    }
    text.append('}');
  }

  private void value(Value value) {
    if (text.length() > MAX_LENGTH) {
      return;
    }
    switch (value) {
      case ArrayValue array -> {
        text.append('[');
        for (int index = 0; index < Math.min(array.size(), MAX_ELEMENTS); index++) {
          text.append(index == 0 ? "" : ", ");
          value(array.get(index));
        }
        text.append(array.size() > MAX_ELEMENTS ? ", ... " + array.size() + " elements]" : "]");
      }
      case ObjectValue object -> {
        text.append('{');
        for (int index = 0; index < Math.min(object.size(), MAX_ELEMENTS); index++) {
          text.append(index == 0 ? "" : ", ").append(name(object.name(index))).append(": ");
          value(object.value(index));
        }
        text.append(object.size() > MAX_ELEMENTS ? ", ...}" : "}");
      }
      case StringValue(String string) when string.length() > MAX_STRING ->
          text.append(Value.of(string.substring(0, MAX_STRING) + "..."));
      default -> text.append(value);
    }
  }

  private static String name(String name) {
    boolean plain = !name.isEmpty() && !Character.isDigit(name.charAt(0));
    for (int index = 0; plain && index < name.length(); index++) {
      plain = name.charAt(index) == '_' || Character.isLetterOrDigit(name.charAt(index));
    }
    return plain ? name : "`" + name + "`";
  }

  private static int precedence(Expression expression) {
    return switch (expression.form()) {
      case ExpressionKind.Plain.CONDITIONAL -> 1;
      case ExpressionKind.Plain.OR -> 2;
      case ExpressionKind.Plain.AND -> 3;
      case ExpressionKind.Call(ArrayComparison _) -> 4;
      case ExpressionKind.Call(ScalarOperator operator) ->
          switch (operator) {
            case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, IN, NOT_IN -> 4;
            case RANGE -> 5;
            case ADD, SUBTRACT -> 6;
            case MULTIPLY, DIVIDE, MODULO -> 7;
            case NEGATE, PLUS, NOT -> 8;
            case INDEX -> 9;
          };
      default -> 9;
    };
  }
}
