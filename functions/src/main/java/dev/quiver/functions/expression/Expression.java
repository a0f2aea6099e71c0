package dev.quiver.functions.expression;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.Effect;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An immutable AQL expression without subqueries. Equal ones compute the same, unless they are
 * volatile.
 *
 * <p>{@code d.a + 1} is a call of {@code +} with two arguments: the attribute {@code a} of a
 * reference to {@code d}, and a literal. It is no record, since it keeps its effect, variables and
 * hash, which the planner asks for at every level of a tree.
 */
public final class Expression {
  public static final Expression NULL = literal(Value.NULL);
  public static final Expression TRUE = literal(Value.of(true));
  public static final Expression FALSE = literal(Value.of(false));
  public static final Expression ZERO = literal(0);

  /** More would make a wider key than the literal itself does. */
  private static final int MOST_COMPONENTS = 32;

  private final ExpressionKind form;
  private final List<Expression> arguments;
  private final Effect effect;
  private final Set<Variable> variables;
  private final int nodeCount;
  private int hash;

  private Expression(ExpressionKind form, List<Expression> arguments) {
    CancellationScope.poll(1L + arguments.size());
    this.form = form;
    this.arguments = List.copyOf(arguments);
    effect =
        effectOf(arguments)
            .and(
                form instanceof ExpressionKind.Call(ScalarFunction function)
                    ? effectOfCall(function, arguments)
                    : Effect.NONE);
    variables = freeVariables(form, arguments);
    long nodes = 1;
    for (Expression argument : arguments) {
      nodes += argument.nodeCount;
    }
    nodeCount = (int) Math.min(nodes, Integer.MAX_VALUE);
  }

  public static Expression of(ExpressionKind form, List<Expression> arguments) {
    return new Expression(form, arguments);
  }

  public static Expression literal(Value value) {
    return of(new ExpressionKind.Literal(value), List.of());
  }

  public static Expression literal(long number) {
    return literal(Value.of(number));
  }

  public static Expression literal(String text) {
    return literal(Value.of(text));
  }

  public static Expression reference(Variable variable) {
    return of(new ExpressionKind.Reference(variable), List.of());
  }

  public static Expression call(ScalarFunction function, Expression... arguments) {
    return call(function, List.of(arguments));
  }

  public static Expression call(ScalarFunction function, List<Expression> arguments) {
    return of(new ExpressionKind.Call(function), arguments);
  }

  public static Expression array(List<Expression> elements) {
    return of(ExpressionKind.Plain.ARRAY, elements);
  }

  /** A call of the built-in function with this upper-case name. */
  public static Expression call(String function, Expression... arguments) {
    return call(FunctionCatalog.builtIn(function), arguments);
  }

  public static Expression and(Expression first, Expression second) {
    return and(List.of(first, second));
  }

  /** The conjunction, which is true if there are no operands. */
  public static Expression and(List<Expression> operands) {
    return operands.isEmpty()
        ? TRUE
        : operands.size() == 1 ? operands.getFirst() : of(ExpressionKind.Plain.AND, operands);
  }

  public static Expression or(Expression first, Expression second) {
    return or(List.of(first, second));
  }

  /** The disjunction, which is false if there are no operands. */
  public static Expression or(List<Expression> operands) {
    return operands.isEmpty()
        ? FALSE
        : operands.size() == 1 ? operands.getFirst() : of(ExpressionKind.Plain.OR, operands);
  }

  public static Expression conditional(
      Expression condition, Expression whenTrue, Expression whenFalse) {
    return of(ExpressionKind.Plain.CONDITIONAL, List.of(condition, whenTrue, whenFalse));
  }

  /** {@code array[* FILTER filter RETURN projection]}. */
  public static Expression expand(
      Expression array, Variable element, Expression filter, Expression projection) {
    return of(new ExpressionKind.Expand(0, element), List.of(array, filter, projection));
  }

  /** An object with these attributes, in the map's order. */
  public static Expression object(Map<String, Expression> attributes) {
    List<Expression> members = new ArrayList<>();
    attributes.forEach(
        (name, value) -> {
          members.add(literal(name));
          members.add(value);
        });
    return of(ExpressionKind.Plain.OBJECT, members);
  }

  public Expression attribute(String name) {
    return of(new ExpressionKind.Attribute(name), List.of(this));
  }

  public Expression equalTo(Expression other) {
    return call(ScalarOperator.EQUAL, this, other);
  }

  public Expression greaterThan(Expression other) {
    return call(ScalarOperator.GREATER, this, other);
  }

  public Expression not() {
    return call(ScalarOperator.NOT, this);
  }

  /** {@code this > most ? most : this}. */
  public Expression atMost(long most) {
    return conditional(greaterThan(literal(most)), literal(most), this);
  }

  public ExpressionKind form() {
    return form;
  }

  public List<Expression> arguments() {
    return arguments;
  }

  public Expression argument(int position) {
    return arguments.get(position);
  }

  public Effect effect() {
    return effect;
  }

  /** Whether evaluating it on more or fewer rows could not be noticed. */
  public boolean isQuiet() {
    return effect == Effect.NONE;
  }

  public int nodeCount() {
    return nodeCount;
  }

  /** Whether the test holds for this expression or any under it. */
  public boolean contains(Predicate<Expression> test) {
    return test.test(this) || arguments.stream().anyMatch(argument -> argument.contains(test));
  }

  /** The variables that it reads from its row. */
  public Set<Variable> variables() {
    return variables;
  }

  /** Whether it has one value throughout a run of the query. */
  public boolean isConstant() {
    return variables.isEmpty() && effect != Effect.VOLATILE;
  }

  /** The value, if this is a literal. */
  public @Nullable Value value() {
    return form instanceof ExpressionKind.Literal(Value value) ? value : null;
  }

  /** The variable, if this is a bare reference to one. */
  public @Nullable Variable variable() {
    return form instanceof ExpressionKind.Reference(Variable variable) ? variable : null;
  }

  /** The operator, if this is a call of one. */
  public @Nullable ScalarOperator operator() {
    return form instanceof ExpressionKind.Call(ScalarOperator operator) ? operator : null;
  }

  public boolean calls(String function) {
    return functionName().equals(function);
  }

  /** The canonical name of the function that this calls; empty if it is no call. */
  public String functionName() {
    return form instanceof ExpressionKind.Call(ScalarFunction function) ? function.name() : "";
  }

  /** What is left without trailing attribute accesses: {@code d} for {@code d.a.b}. */
  public Expression root() {
    Expression root = this;
    while (root.form instanceof ExpressionKind.Attribute) {
      root = root.argument(0);
    }
    return root;
  }

  /** The attribute names that lead from {@link #root} to this. */
  public List<String> path() {
    List<String> names = new ArrayList<>();
    for (Expression step = this;
        step.form instanceof ExpressionKind.Attribute(String name);
        step = step.argument(0)) {
      names.add(name);
    }
    return names.reversed();
  }

  /** Whether it is the variable's {@code _from} or {@code _to}. */
  public boolean isEndOf(Variable edge) {
    return form instanceof ExpressionKind.Attribute(String name)
        && (name.equals("_from") || name.equals("_to"))
        && edge.equals(argument(0).variable());
  }

  /** Whether it is a literal, a parameter or a variable, or attributes of one: free to repeat. */
  public boolean isTrivial() {
    ExpressionKind root = root().form;
    return root instanceof ExpressionKind.Literal
        || root instanceof ExpressionKind.Parameter
        || root instanceof ExpressionKind.Reference;
  }

  /** The attributes, if this is an object literal whose names are written out and differ. */
  public @Nullable Map<String, Expression> members() {
    if (form != ExpressionKind.Plain.OBJECT) {
      return null;
    }
    Map<String, Expression> members = new LinkedHashMap<>();
    for (int index = 0; index < arguments.size(); index += 2) {
      if (!(argument(index).value() instanceof StringValue(String name))
          || members.put(name, argument(index + 1)) != null) {
        return null;
      }
    }
    return members;
  }

  /**
   * The elements or values of a small array or object literal; none for anything else. Literals of
   * one form are equal exactly where these are.
   */
  public List<Expression> components() {
    List<Expression> components =
        members() instanceof Map<String, Expression> members
            ? List.copyOf(members.values())
            : form == ExpressionKind.Plain.ARRAY ? arguments : List.of();
    return components.size() > MOST_COMPONENTS ? List.of() : components;
  }

  /** The conditions that are all truthy exactly when this is, in their order of evaluation. */
  public List<Expression> conjuncts() {
    if (form != ExpressionKind.Plain.AND) {
      return List.of(this);
    }
    List<Expression> conjuncts = new ArrayList<>();
    for (Expression argument : arguments) {
      conjuncts.addAll(argument.conjuncts());
    }
    return conjuncts;
  }

  /** This with each argument rewritten; the same instance if none changes. */
  public Expression mapArguments(UnaryOperator<Expression> rewrite) {
    CancellationScope.poll(1L + arguments.size());
    List<Expression> rewritten = null;
    for (int index = 0; index < arguments.size(); index++) {
      Expression argument = rewrite.apply(argument(index));
      if (argument != argument(index)) {
        rewritten = rewritten == null ? new ArrayList<>(arguments) : rewritten;
        rewritten.set(index, argument);
      }
    }
    return rewritten == null ? this : new Expression(form, rewritten);
  }

  /** Rewrites every node, from the leaves up. */
  public Expression transform(UnaryOperator<Expression> rewrite) {
    return rewrite.apply(mapArguments(argument -> argument.transform(rewrite)));
  }

  /** This with expressions in place of the variables that the map has. */
  public Expression substitute(Map<Variable, Expression> values) {
    if (form instanceof ExpressionKind.Reference(Variable variable)) {
      return values.getOrDefault(variable, this);
    }
    return variables.isEmpty() ? this : mapArguments(argument -> argument.substitute(values));
  }

  /** This with other expressions in place of the largest parts that the map has. */
  public Expression replace(Map<Expression, Expression> parts) {
    return variables.isEmpty()
        ? this
        : parts.get(this) instanceof Expression other
            ? other
            : mapArguments(argument -> argument.replace(parts));
  }

  /** Each expression of the list, rewritten. */
  public static List<Expression> map(
      List<Expression> expressions, UnaryOperator<Expression> rewrite) {
    List<Expression> rewritten = new ArrayList<>(expressions.size());
    for (Expression expression : expressions) {
      rewritten.add(rewrite.apply(expression));
    }
    return rewritten;
  }

  /** The variables that any of the expressions reads. The set must not be changed. */
  public static Set<Variable> variablesOf(List<Expression> expressions) {
    Set<Variable> union = Set.of();
    boolean shared = true;
    for (Expression expression : expressions) {
      if (union.isEmpty()) {
        union = expression.variables;
      } else if (!union.containsAll(expression.variables)) {
        union = shared ? new LinkedHashSet<>(union) : union;
        shared = false;
        union.addAll(expression.variables);
      }
    }
    return union;
  }

  private static Set<Variable> freeVariables(ExpressionKind form, List<Expression> arguments) {
    if (form instanceof ExpressionKind.Reference(Variable variable)) {
      return Set.of(variable);
    }
    Set<Variable> variables = variablesOf(arguments);
    if (form instanceof ExpressionKind.Expand expand) {
      variables = new LinkedHashSet<>(variables);
      variables.remove(expand.element());
    }
    return variables;
  }

  @Override
  public String toString() {
    return ExpressionText.of(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Expression that
            && hashCode() == that.hashCode()
            && form.equals(that.form)
            && arguments.equals(that.arguments));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * form.hashCode() + arguments.hashCode();
    }
    return hash;
  }

  /** The strongest effect among the expressions. */
  public static Effect effectOf(List<Expression> expressions) {
    Effect effect = Effect.NONE;
    for (Expression expression : expressions) {
      effect = effect.and(expression.effect());
    }
    return effect;
  }

  private static Effect effectOfCall(ScalarFunction function, List<Expression> arguments) {
    boolean safeDivision =
        (function == ScalarOperator.DIVIDE || function == ScalarOperator.MODULO)
            && arguments.get(1).value() instanceof Value divisor
            && Casts.toDouble(divisor) != 0;
    return safeDivision ? Effect.NONE : function.effect();
  }
}
