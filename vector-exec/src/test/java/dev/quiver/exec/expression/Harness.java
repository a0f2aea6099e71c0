package dev.quiver.exec.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Warning;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.Operator;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.OperatorProfile;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs expressions both through the compiler and row by row by their definitions. */
final class Harness implements OperatorCompiler, AutoCloseable {
  static final List<Variable> VARIABLES =
      List.of(
          new Variable(0, "x"), new Variable(1, "y"), new Variable(2, "z"), new Variable(3, "w"));

  private final QueryContext query =
      new QueryContext(
          null,
          null,
          new ExecutionSettings(
              1, 2048, 2048, Integer.MAX_VALUE, false, Duration.ZERO, true, Path.of(""), false),
          new MemoryBudget(1L << 30),
          Map.of());
  private final OperatorProfile profile = new OperatorProfile();
  final Worker worker = new Worker(query);

  static Expression variable(int position) {
    return Expression.reference(VARIABLES.get(position));
  }

  static BatchLayout layout(Batch batch) {
    return new BatchLayout(VARIABLES.subList(0, batch.columns().length));
  }

  List<Value> evaluate(Expression expression, Batch batch) {
    return Vectors.toList(
        Projection.compile(List.of(expression), layout(batch), this).evaluate(batch, worker)[0]);
  }

  /**
   * Checks values, truth and the kinds of warning. Their number may be less, as what is constant or
   * shared runs once.
   */
  static void check(Expression expression, Batch batch) {
    try (Harness plain = new Harness();
        Harness projected = new Harness();
        Harness filtered = new Harness()) {
      List<Map<Variable, Value>> scopes =
          IntStream.range(0, batch.size()).mapToObj(row -> scope(batch, row)).toList();
      List<Value> defined;
      try {
        defined = scopes.stream().map(scope -> plain.define(expression, scope)).toList();
      } catch (AqlException failure) {
        assertThatThrownBy(() -> projected.evaluate(expression, batch))
            .isInstanceOfSatisfying(
                AqlException.class, other -> assertThat(other.code()).isEqualTo(failure.code()));
        return;
      }
      List<Value> actual = projected.evaluate(expression, batch);
      int[] rows = new int[batch.size()];
      int count =
          Condition.compile(List.of(expression), layout(batch), filtered)
              .select(batch, rows, filtered.worker);
      for (int row = 0; row < batch.size(); row++) {
        Value expected = defined.get(row);
        boolean selected = Arrays.binarySearch(rows, 0, count, row) >= 0;
        if (!areClose(expected, actual.get(row)) || selected != Casts.toBoolean(actual.get(row))) {
          throw new AssertionError(
              expression
                  + " over "
                  + Arrays.stream(batch.columns())
                      .map(column -> column.getClass().getSimpleName())
                      .toList()
                  + " at "
                  + scopes.get(row)
                  + ": expected "
                  + expected
                  + ", got "
                  + actual.get(row)
                  + ", selected "
                  + selected);
        }
      }
      if (!projected.warningCodes().equals(plain.warningCodes())
          || !filtered.warningCodes().equals(plain.warningCodes())) {
        throw new AssertionError(
            expression
                + " warns "
                + projected.warningCodes()
                + " and "
                + filtered.warningCodes()
                + " for "
                + plain.warningCodes());
      }
    }
  }

  private static Map<Variable, Value> scope(Batch batch, int row) {
    Map<Variable, Value> scope = new HashMap<>();
    for (int column = 0; column < batch.columns().length; column++) {
      scope.put(VARIABLES.get(column), batch.column(column).get(row));
    }
    return scope;
  }

  /** Sums of many doubles may round differently; nothing else may differ. */
  private static boolean areClose(Value expected, Value actual) {
    return (ValueOrder.equal(expected, actual)
            && (expected instanceof NumberValue || expected.toString().equals(actual.toString())))
        || (expected instanceof DoubleValue(double a)
            && actual instanceof DoubleValue(double b)
            && Math.abs(a) < 1e6
            && Math.abs(a - b) < 1e-10);
  }

  private Set<ErrorCode> warningCodes() {
    return query.warnings().stream().map(Warning::code).collect(Collectors.toSet());
  }

  private Value define(Expression expression, Map<Variable, Value> scope) {
    List<Expression> parts = expression.arguments();
    return switch (expression.form()) {
      case ExpressionKind.Literal literal -> literal.value();
      case ExpressionKind.Parameter parameter -> query.parameter(parameter.name()).value();
      case ExpressionKind.Reference reference -> scope.get(reference.variable());
      case ExpressionKind.Attribute attribute ->
          define(parts.getFirst(), scope).attribute(attribute.name());
      case ExpressionKind.Call call -> call.function().call(worker, define(parts, scope));
      case ExpressionKind.Plain.AND -> firstThatIs(false, parts, scope);
      case ExpressionKind.Plain.OR -> firstThatIs(true, parts, scope);
      case ExpressionKind.Plain.CONDITIONAL ->
          define(parts.get(Casts.toBoolean(define(parts.getFirst(), scope)) ? 1 : 2), scope);
      case ExpressionKind.Plain.ARRAY -> ArrayValue.of(define(parts, scope));
      case ExpressionKind.Plain.OBJECT -> {
        Map<String, Value> attributes = new LinkedHashMap<>();
        for (int index = 0; index < parts.size(); index += 2) {
          attributes.putIfAbsent(
              Casts.toText(define(parts.get(index), scope)), define(parts.get(index + 1), scope));
        }
        yield ObjectValue.of(attributes);
      }
      case ExpressionKind.Expand expand -> expand(expand, parts, scope);
    };
  }

  private Value[] define(List<Expression> expressions, Map<Variable, Value> scope) {
    return expressions.stream().map(expression -> define(expression, scope)).toArray(Value[]::new);
  }

  private Value firstThatIs(boolean truth, List<Expression> operands, Map<Variable, Value> scope) {
    Value value = define(operands.getFirst(), scope);
    return operands.size() == 1 || Casts.toBoolean(value) == truth
        ? value
        : firstThatIs(truth, operands.subList(1, operands.size()), scope);
  }

  private Value expand(
      ExpressionKind.Expand expand, List<Expression> parts, Map<Variable, Value> scope) {
    List<Value> elements =
        define(parts.getFirst(), scope) instanceof ArrayValue array ? array.elements() : List.of();
    for (int level = 0; level < expand.flatten(); level++) {
      elements =
          elements.stream()
              .flatMap(
                  element ->
                      element instanceof ArrayValue inner
                          ? inner.elements().stream()
                          : Stream.of(element))
              .toList();
    }
    long skip = parts.size() == 3 ? 0 : Casts.toLong(define(parts.get(3), scope));
    long count = parts.size() == 3 ? Long.MAX_VALUE : Casts.toLong(define(parts.get(4), scope));
    List<Value> results = new ArrayList<>();
    for (int index = 0, passed = 0;
        skip >= 0 && index < elements.size() && results.size() < count;
        index++) {
      scope.put(expand.element(), elements.get(index));
      if (Casts.toBoolean(define(parts.get(1), scope)) && passed++ >= skip) {
        results.add(define(parts.get(2), scope));
      }
    }
    return new ArrayValue(results);
  }

  @Override
  public QueryContext query() {
    return query;
  }

  @Override
  public OperatorProfile profile() {
    return profile;
  }

  @Override
  public Variable partition(PhysicalPlan plan) {
    return null;
  }

  @Override
  public boolean isCorrelated(PhysicalPlan plan) {
    return false;
  }

  @Override
  public boolean isRepeated() {
    return false;
  }

  @Override
  public Operator compile(PhysicalPlan plan, Set<Variable> needed) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Operator compileBody(PhysicalPlan.Apply apply) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {
    worker.close();
    query.close();
  }
}
