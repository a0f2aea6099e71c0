package dev.quiver.frontend.expression;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.Variable;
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
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.BasicSqlType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** An immutable AQL expression without subqueries. Equal ones compute the same. */
public final class Rex extends RexCall {
  /** The type of every value: ANY NOT NULL, as AQL's null is a value like any other. */
  public static final RelDataType TYPE =
      new BasicSqlType(RelDataTypeSystem.DEFAULT, SqlTypeName.ANY);

  public static final Rex NULL = literal(Value.NULL);
  public static final Rex TRUE = literal(Value.of(true));
  public static final Rex FALSE = literal(Value.of(false));

  private final ExpressionKind form;
  private final List<Rex> arguments;
  private final Effect effect;
  private final Set<Variable> variables;

  private Rex(AqlOperator operator, List<Rex> arguments) {
    super(TYPE, operator, arguments);
    CancellationScope.poll(1L + arguments.size());
    form = operator.form();
    this.arguments = List.copyOf(arguments);
    effect =
        effectOf(arguments)
            .and(
                form instanceof ExpressionKind.Call(ScalarFunction function)
                    ? effectOfCall(function, arguments)
                    : Effect.NONE);
    variables = freeVariables(form, arguments);
  }

  public static Rex of(ExpressionKind form, List<Rex> arguments) {
    return new Rex(new AqlOperator(form), arguments);
  }

  public static Rex literal(Value value) {
    return of(new ExpressionKind.Literal(value), List.of());
  }

  public static Rex literal(long number) {
    return literal(Value.of(number));
  }

  public static Rex literal(String text) {
    return literal(Value.of(text));
  }

  public static Rex reference(Variable variable) {
    return of(new ExpressionKind.Reference(variable), List.of());
  }

  public static Rex call(ScalarFunction function, Rex... arguments) {
    return of(new ExpressionKind.Call(function), List.of(arguments));
  }

  /** A call of the built-in function with this upper-case name. */
  public static Rex call(String function, Rex... arguments) {
    return call(FunctionCatalog.builtIn(function), arguments);
  }

  /** The conjunction, which is true if there are no operands. */
  public static Rex and(List<Rex> operands) {
    return operands.isEmpty()
        ? TRUE
        : operands.size() == 1 ? operands.getFirst() : of(ExpressionKind.Plain.AND, operands);
  }

  /** The disjunction, which is false if there are no operands. */
  public static Rex or(List<Rex> operands) {
    return operands.isEmpty()
        ? FALSE
        : operands.size() == 1 ? operands.getFirst() : of(ExpressionKind.Plain.OR, operands);
  }

  public static Rex conditional(Rex condition, Rex whenTrue, Rex whenFalse) {
    return of(ExpressionKind.Plain.CONDITIONAL, List.of(condition, whenTrue, whenFalse));
  }

  /** {@code array[* FILTER filter RETURN projection]}. */
  public static Rex expand(Rex array, Variable element, Rex filter, Rex projection) {
    return of(new ExpressionKind.Expand(0, element), List.of(array, filter, projection));
  }

  /** An object with these attributes, in the map's order. */
  public static Rex object(Map<String, Rex> attributes) {
    List<Rex> members = new ArrayList<>();
    attributes.forEach(
        (name, value) -> {
          members.add(literal(name));
          members.add(value);
        });
    return of(ExpressionKind.Plain.OBJECT, members);
  }

  public Rex attribute(String name) {
    return of(new ExpressionKind.Attribute(name), List.of(this));
  }

  public ExpressionKind form() {
    return form;
  }

  public List<Rex> arguments() {
    return arguments;
  }

  public Rex argument(int position) {
    return arguments.get(position);
  }

  public Effect effect() {
    return effect;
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

  /** The canonical name of the function that this calls; empty if it is no call. */
  public String functionName() {
    return form instanceof ExpressionKind.Call(ScalarFunction function) ? function.name() : "";
  }

  /** What is left without trailing attribute accesses: {@code d} for {@code d.a.b}. */
  public Rex root() {
    Rex root = this;
    while (root.form instanceof ExpressionKind.Attribute) {
      root = root.argument(0);
    }
    return root;
  }

  /** The attribute names that lead from {@link #root} to this. */
  public List<String> path() {
    List<String> names = new ArrayList<>();
    for (Rex step = this;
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
  public @Nullable Map<String, Rex> members() {
    if (form != ExpressionKind.Plain.OBJECT) {
      return null;
    }
    Map<String, Rex> members = new LinkedHashMap<>();
    for (int index = 0; index < arguments.size(); index += 2) {
      if (!(argument(index).value() instanceof StringValue(String name))
          || members.put(name, argument(index + 1)) != null) {
        return null;
      }
    }
    return members;
  }

  /** The conditions that are all truthy exactly when this is, in their order of evaluation. */
  public List<Rex> conjuncts() {
    if (form != ExpressionKind.Plain.AND) {
      return List.of(this);
    }
    List<Rex> conjuncts = new ArrayList<>();
    for (Rex argument : arguments) {
      conjuncts.addAll(argument.conjuncts());
    }
    return conjuncts;
  }

  /** This with each argument rewritten; the same instance if none changes. */
  public Rex mapArguments(UnaryOperator<Rex> rewrite) {
    CancellationScope.poll(1L + arguments.size());
    List<Rex> rewritten = null;
    for (int index = 0; index < arguments.size(); index++) {
      Rex argument = rewrite.apply(argument(index));
      if (argument != argument(index)) {
        rewritten = rewritten == null ? new ArrayList<>(arguments) : rewritten;
        rewritten.set(index, argument);
      }
    }
    return rewritten == null ? this : new Rex((AqlOperator) op, rewritten);
  }

  /** Rewrites every node, from the leaves up. */
  public Rex transform(UnaryOperator<Rex> rewrite) {
    return rewrite.apply(mapArguments(argument -> argument.transform(rewrite)));
  }

  /** This with expressions in place of the variables that the map has. */
  public Rex substitute(Map<Variable, Rex> values) {
    if (form instanceof ExpressionKind.Reference(Variable variable)) {
      return values.getOrDefault(variable, this);
    }
    return variables.isEmpty() ? this : mapArguments(argument -> argument.substitute(values));
  }

  /** Each expression of the list, rewritten. */
  public static List<Rex> map(List<Rex> expressions, UnaryOperator<Rex> rewrite) {
    List<Rex> rewritten = new ArrayList<>(expressions.size());
    for (Rex expression : expressions) {
      rewritten.add(rewrite.apply(expression));
    }
    return rewritten;
  }

  /** The variables that any of the expressions reads. The set must not be changed. */
  public static Set<Variable> variablesOf(List<Rex> expressions) {
    Set<Variable> union = Set.of();
    boolean shared = true;
    for (Rex expression : expressions) {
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

  private static Set<Variable> freeVariables(ExpressionKind form, List<Rex> arguments) {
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
  public RexCall clone(RelDataType type, List<RexNode> operands) {
    return new Rex((AqlOperator) op, operands.stream().map(Rex.class::cast).toList());
  }

  @Override
  protected String computeDigest(boolean withType) {
    return RexText.of(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Rex rex
            && hashCode() == rex.hashCode()
            && form.equals(rex.form)
            && arguments.equals(rex.arguments));
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * form.hashCode() + arguments.hashCode();
    }
    return hash;
  }

  /** The strongest effect among the expressions. */
  public static Effect effectOf(List<Rex> expressions) {
    Effect effect = Effect.NONE;
    for (Rex expression : expressions) {
      effect = effect.and(expression.effect());
    }
    return effect;
  }

  private static Effect effectOfCall(ScalarFunction function, List<Rex> arguments) {
    boolean safeDivision =
        (function == ScalarOperator.DIVIDE || function == ScalarOperator.MODULO)
            && arguments.get(1).value() instanceof Value divisor
            && Casts.toDouble(divisor) != 0;
    return safeDivision ? Effect.NONE : function.effect();
  }
}
