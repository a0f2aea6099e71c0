package dev.quiver.frontend.estimate;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueHash;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Traces the expressions of one query back to stored paths. Each variable is defined once in a
 * query, so one table serves all of its plans.
 */
public final class StatisticsResolver {
  private static final double ARRAY_LENGTH = 10;
  private static final double RANGE_LENGTH = 1000;
  private static final double DERIVED_DISTINCT = 1000;
  private static final Map<String, Double> DATE_PARTS =
      Map.of(
          "DATE_YEAR",
          10.0,
          "DATE_QUARTER",
          4.0,
          "DATE_MONTH",
          12.0,
          "DATE_DAY",
          31.0,
          "DATE_DAYOFWEEK",
          7.0,
          "DATE_HOUR",
          24.0,
          "DATE_MINUTE",
          60.0,
          "DATE_SECOND",
          60.0);

  /** Bounds what follows from the numbers in a query, so that no product of estimates overflows. */
  private static final double MOST = 1e18;

  private final Map<String, Value> bindValues;
  private final boolean misled;
  private final Map<Variable, ValueOrigin> variables = new HashMap<>();
  private final Map<String, ValueOrigin> hoisted = new HashMap<>();
  private final Map<Variable, EdgeSelection> arrivals = new HashMap<>();

  /** A cached plan is reused only for bind values of the same types, so those are certain. */
  public StatisticsResolver(Map<String, Value> bindValues, boolean misled) {
    this.bindValues = bindValues;
    this.misled = misled;
  }

  /** The number of documents that a loop over the collection has to read. */
  public double documents(CollectionSnapshot collection, Variable loop) {
    long count = collection.estimatedCount();
    return misled
        ? (double) count * Math.pow(10, Math.floorMod(ValueHash.of(31 * count + loop.id()), 6))
        : (double) count;
  }

  public void define(Variable variable, ValueOrigin origin) {
    variables.put(variable, origin);
  }

  /** Records that a variable has become the parameter of this name. */
  public void hoist(Variable variable, String parameter) {
    hoisted.put(parameter, variables.getOrDefault(variable, ValueOrigin.UNKNOWN));
  }

  /** Whether the value is an array for certain. */
  public boolean isArray(Expression value) {
    return origin(value).array();
  }

  public ValueOrigin origin(Expression value) {
    if (peek(value) instanceof ArrayValue array) {
      return ValueOrigin.arrayOf(ValueOrigin.UNKNOWN, array::size);
    }
    return switch (value.form()) {
      case ExpressionKind.Reference(Variable variable) ->
          variables.getOrDefault(variable, ValueOrigin.UNKNOWN);
      case ExpressionKind.Parameter parameter ->
          hoisted.getOrDefault(parameter.name(), ValueOrigin.UNKNOWN);
      case ExpressionKind.Attribute(String name) -> origin(value.argument(0)).attribute(name);
      case ExpressionKind.Call(ScalarOperator operator) when operator == ScalarOperator.RANGE ->
          ValueOrigin.arrayOf(ValueOrigin.UNKNOWN, () -> rangeLength(value));
      case ExpressionKind.Call _ when value.calls("UNIQUE") || value.calls("SORTED_UNIQUE") ->
          origin(value.argument(0));
      case ExpressionKind.Call _ when value.calls("TO_ARRAY") ->
          ValueOrigin.arrayOf(ValueOrigin.UNKNOWN, null);
      case ExpressionKind.Expand expand -> {
        ValueOrigin source = origin(value.argument(0));
        define(expand.element(), expand.flatten() == 0 ? source.element() : ValueOrigin.UNKNOWN);
        yield ValueOrigin.arrayOf(origin(value.argument(2)), once(() -> length(source)));
      }
      case ExpressionKind.Plain.ARRAY ->
          ValueOrigin.arrayOf(ValueOrigin.UNKNOWN, value.arguments()::size);
      case ExpressionKind.Plain.OBJECT -> object(value);
      case ExpressionKind.Plain.CONDITIONAL -> {
        ValueOrigin first = origin(value.argument(1));
        yield first.array() && isArray(value.argument(2)) ? first : ValueOrigin.UNKNOWN;
      }
      default -> ValueOrigin.UNKNOWN;
    };
  }

  private ValueOrigin object(Expression object) {
    Map<String, Expression> members = object.members();
    Map<String, ValueOrigin> parts = new HashMap<>();
    if (members != null) {
      members.forEach((name, member) -> parts.put(name, origin(member)));
    }
    return new ValueOrigin(null, List.of(), false, null, parts);
  }

  private static DoubleSupplier once(DoubleSupplier supplier) {
    double[] known = {-1};
    return () -> {
      if (known[0] < 0) {
        known[0] = supplier.getAsDouble();
      }
      return known[0];
    };
  }

  /** The value of a literal, or a parameter's value in this run, which later runs may not share. */
  public @Nullable Value peek(Expression value) {
    return value.form() instanceof ExpressionKind.Parameter parameter
        ? bindValues.get(parameter.name())
        : value.value();
  }

  /** The likely number of elements of an array. */
  public double length(Expression array) {
    return length(origin(array));
  }

  private static double length(ValueOrigin origin) {
    if (origin.length() != null) {
      return origin.length().getAsDouble();
    }
    PathStatistics statistics = origin.statistics();
    return statistics == null ? ARRAY_LENGTH : Math.max(0.1, statistics.averageLength());
  }

  private double rangeLength(Expression range) {
    Value first = peek(range.argument(0));
    Value last = peek(range.argument(1));
    return first == null || last == null
        ? RANGE_LENGTH
        : Math.min(MOST, Math.abs(Casts.toDouble(last) - Casts.toDouble(first)) + 1);
  }

  /** The number of different values before any filter, or {@code unknown} without a clue. */
  public double distinct(Expression value, double unknown) {
    if (value.isConstant()) {
      return 1;
    }
    if (value.isTrivial()) {
      ValueOrigin origin = origin(value);
      if (origin.collection() != null && origin.identifies()) {
        return Math.max(1, origin.collection().estimatedCount());
      }
      PathStatistics statistics = origin.statistics();
      return statistics == null
          ? unknown
          : Math.max(1, statistics.distinct() + (statistics.nullShare() > 0 ? 1 : 0));
    }
    ScalarOperator operator = value.operator();
    if (operator != null && operator.compareTo(ScalarOperator.NOT_IN) <= 0) {
      return 2;
    }
    if (operator == ScalarOperator.MODULO
        && peek(value.argument(1)) instanceof NumberValue divisor) {
      return Math.clamp(Math.abs(divisor.asDouble()), 1, MOST);
    }
    if (value.form() == ExpressionKind.Plain.CONDITIONAL) {
      return distinct(value.argument(1), unknown) + distinct(value.argument(2), unknown);
    }
    double product = 1;
    for (Expression argument : value.arguments()) {
      product = Math.min(product * distinct(argument, unknown), MOST);
    }
    // Dates and their parts are far coarser than the times from which they are made.
    return value.functionName().startsWith("DATE_")
        ? Math.min(product, DATE_PARTS.getOrDefault(value.functionName(), DERIVED_DISTINCT))
        : product;
  }

  /** The number of different combinations of the values among so many rows. */
  public double distinct(List<Expression> values, double rows) {
    double product = 1;
    for (Expression value : values) {
      product = Math.min(product * distinct(value, Math.max(1, rows / 2)), MOST);
    }
    return product <= 1 ? Math.min(1, rows) : -product * Math.expm1(-rows / product);
  }

  /** The number of stored values among which this one is; 0 if it is not read from a collection. */
  public double population(Expression value) {
    return origin(value).collection() instanceof CollectionSnapshot collection
        ? (double) collection.estimatedCount()
        : 0;
  }

  /** The share of rows that pass all the conditions. */
  public double selectivity(List<Expression> conditions) {
    return new SelectivityEstimator(this).of(conditions);
  }

  /** Notes that a variable holds the vertices at which edges of this kind arrive. */
  public void arrivesBy(Variable vertex, EdgeSelection edges) {
    arrivals.put(vertex, edges);
  }

  /** The edges by which a search has come to the vertex that the value names, if any. */
  public @Nullable EdgeSelection arrival(Expression vertex) {
    return vertex.path().isEmpty() || vertex.path().equals(List.of("_id"))
        ? arrivals.get(vertex.root().variable())
        : null;
  }
}
