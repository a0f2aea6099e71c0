package dev.quiver.tests.reference;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.tests.harness.Answer;
import dev.quiver.tests.harness.Dataset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs clauses one at a time over whole lists of rows. It evaluates everything that is not under a
 * lazy operator, so it gives every warning that the engine may give. It assumes a valid query, and
 * gives up with error 1500 on one that is much work.
 */
public final class Interpreter {
  private final World world;

  private final Evaluator evaluator;

  private Interpreter(World world) {
    this.world = world;
    this.evaluator = new Evaluator(world, this);
  }

  /**
   * Answers a query.
   *
   * @param shuffler picks among the orders that AQL leaves open; without it they are the dataset's
   */
  public static Answer run(
      Dataset dataset, String query, ObjectValue bind, @Nullable Random shuffler) {
    World world = new World(dataset, bind, shuffler);
    try {
      Query parsed = Parser.parse(query);
      parsed.warnings().forEach(warning -> world.warn(warning.code(), warning.message()));
      return new Answer.Rows(
          new Interpreter(world).results(parsed, Row.EMPTY), world.warnings(), ObjectValue.EMPTY);
    } catch (AqlException failure) {
      return new Answer.Failure(failure);
    }
  }

  List<Value> results(Query query, Row outer) {

    List<Row> rows = List.of(outer);
    // What is declared before the query's first loop outlives a COLLECT.
    Row base = outer;
    boolean looped = false;
    for (Clause clause : query.clauses()) {
      if (clause instanceof Clause.Return last) {
        List<Value> values = rows.stream().map(row -> evaluator.value(last.value(), row)).toList();

        return last.distinct() ? ReferenceAggregates.distinct(values) : values;
      }
      looped |=
          clause instanceof Clause.For
              || clause instanceof Clause.Traversal
              || clause instanceof Clause.PathSearch;

      rows = apply(clause, rows, base);
      if (!looped && !rows.isEmpty()) {
        base = rows.getFirst();
      }
    }
    throw noWrites();
  }

  private List<Row> apply(Clause clause, List<Row> rows, Row base) {
    return switch (clause) {
      case Clause.For loop -> forEach(rows, row -> iterate(loop, row));
      case Clause.Traversal traversal ->
          forEach(rows, row -> new Walks(world, evaluator, row).traverse(traversal));
      case Clause.PathSearch search ->
          forEach(rows, row -> new Walks(world, evaluator, row).search(search));
      case Clause.Let let ->
          forEach(
              rows, row -> List.of(assign(let.target(), evaluator.value(let.value(), row), row)));
      case Clause.Filter filter ->
          rows.stream().filter(row -> evaluator.holds(filter.condition(), row)).toList();
      case Clause.Sort sort -> sorted(rows, sort.keys());
      case Clause.Limit limit -> limited(rows, limit, base);
      case Clause.Collect collect -> collected(rows, collect, base);
      case Clause.Window window -> windowed(rows, window, base);
      case Clause.Return _, Clause.Write _ -> throw noWrites();
    };
  }

  private static AqlException noWrites() {
    return new AqlException(ErrorCode.NOT_IMPLEMENTED, "the reference interpreter does not write");
  }

  private List<Row> forEach(List<Row> rows, Function<Row, List<Row>> step) {
    List<Row> result = new ArrayList<>();
    for (Row row : rows) {
      for (Row next : step.apply(row)) {
        world.checkCancelled();
        result.add(next);
      }
    }
    return result;
  }

  private List<Row> iterate(Clause.For loop, Row row) {
    if (!(evaluator.value(loop.source(), row) instanceof ArrayValue array)) {
      throw new AqlException(ErrorCode.ARRAY_EXPECTED, "FOR needs an array");
    }
    return array.elements().stream().map(element -> assign(loop.target(), element, row)).toList();
  }

  private static Row assign(Target target, Value value, Row row) {
    Row result = row;
    switch (target) {
      case Target.Declaration variable -> result = row.with(variable.name(), value);
      case Target.ArrayPattern pattern -> {
        for (Target.Position position : pattern.positions()) {
          Value element =
              value instanceof ArrayValue array && position.index() < array.size()
                  ? array.get(position.index())
                  : Value.NULL;
          result = assign(position.target(), element, result);
        }
      }
      case Target.ObjectPattern pattern -> {
        for (Target.Field field : pattern.fields()) {
          result = assign(field.target(), value.attribute(field.name()), result);
        }
      }
    }
    return result;
  }

  private List<Row> sorted(List<Row> rows, List<Clause.SortKey> keys) {
    record Keyed(Row row, Value key) {}
    List<Row> result = world.inAnyOrder(rows);
    for (Clause.SortKey key : keys.reversed()) {
      Comparator<Keyed> ascending = Comparator.comparing(Keyed::key, ValueOrder::compare);
      result =
          result.stream()
              .map(row -> new Keyed(row, evaluator.value(key.value(), row)))
              .toList()
              .stream()
              .sorted(key.descending() ? ascending.reversed() : ascending)
              .map(Keyed::row)
              .toList();
    }
    return result;
  }

  private List<Row> limited(List<Row> rows, Clause.Limit limit, Row base) {
    Value count = evaluator.value(limit.count(), base);
    long offset = limit.offset() == null ? 0 : Casts.toLong(evaluator.value(limit.offset(), base));
    return rows.stream()
        .skip(offset)
        .limit(count.isNull() ? Long.MAX_VALUE : Casts.toLong(count))
        .toList();
  }

  private List<Row> collected(List<Row> rows, Clause.Collect collect, Row base) {
    Map<ArrayValue, List<Row>> groups = new TreeMap<>(ValueOrder::compare);
    if (collect.keys().isEmpty()) {
      groups.put(ArrayValue.EMPTY, new ArrayList<>());
    }
    for (Row row : rows) {
      groups.computeIfAbsent(keyOf(collect, row), _ -> new ArrayList<>()).add(row);
    }
    List<Row> result = new ArrayList<>();
    for (List<Row> members : groups.values()) {
      Row row = base;
      if (!members.isEmpty()) {
        // Equal keys need not be alike, as with [1] and [1, null], and any may stand for the group.
        Row speaker = world.inAnyOrder(members).getFirst();
        for (Clause.Assignment key : collect.keys()) {
          row = row.with(key.variable().name(), evaluator.value(key.value(), speaker));
        }
      }
      row = withAggregates(row, collect.aggregates(), members);
      if (collect.into() != null) {
        row =
            row.with(
                collect.into().variable().name(),
                new ArrayValue(
                    members.stream()
                        .map(member -> captured(collect.into(), member, base))
                        .toList()));
      }
      result.add(
          collect.count() == null
              ? row
              : row.with(collect.count().name(), Value.of(members.size())));
    }
    return result;
  }

  private ArrayValue keyOf(Clause.Collect collect, Row row) {
    return new ArrayValue(
        collect.keys().stream().map(key -> evaluator.value(key.value(), row)).toList());
  }

  private Value captured(Clause.Into into, Row member, Row base) {
    if (into.projection() != null) {
      return evaluator.value(into.projection(), member);
    }
    List<String> names =
        into.keep().isEmpty()
            ? member.names().stream()
                .filter(name -> member == base || base.find(name) == null)
                .toList()
            : into.keep().stream().map(AstExpression.Name::name).toList();
    Map<String, Value> variables = new LinkedHashMap<>();
    names.forEach(name -> variables.put(name, evaluator.named(name, member)));
    return ObjectValue.of(variables);
  }

  private Row withAggregates(Row row, List<Clause.Assignment> aggregates, List<Row> members) {
    Row result = row;
    for (Clause.Assignment aggregate : aggregates) {
      if (!(aggregate.value() instanceof AstExpression.Call call)) {
        throw new AqlException(ErrorCode.PARSE, "an aggregate is a call");
      }
      List<Value> values =
          members.stream()
              .map(
                  member ->
                      call.arguments().isEmpty()
                          ? Value.NULL
                          : evaluator.value(call.arguments().getFirst(), member))
              .toList();
      result =
          result.with(
              aggregate.variable().name(),
              ReferenceAggregates.of(
                  call.name(),
                  values,
                  call.arguments().stream()
                      .skip(1)
                      .map(argument -> evaluator.value(argument, row))
                      .toList(),
                  world));
    }
    return result;
  }

  private List<Row> windowed(List<Row> input, Clause.Window window, Row base) {
    AstExpression range = window.range();
    List<Row> rows =
        range == null ? input : sorted(input, List.of(new Clause.SortKey(range, false, null)));
    double[] places = new double[rows.size()];
    Arrays.setAll(
        places,
        index -> range == null ? index : Casts.toDouble(evaluator.value(range, rows.get(index))));
    Value bounds = evaluator.value(window.bounds(), base);
    double before = reach(bounds.attribute("preceding"));
    double after = reach(bounds.attribute("following"));
    List<Row> result = new ArrayList<>();
    for (int current = 0; current < rows.size(); current++) {
      List<Row> frame = new ArrayList<>();
      for (int other = 0; other < rows.size(); other++) {
        world.checkCancelled();
        if (places[other] >= places[current] - before && places[other] <= places[current] + after) {
          frame.add(rows.get(other));
        }
      }
      result.add(withAggregates(rows.get(current), window.aggregates(), frame));
    }
    return result;
  }

  /** Durations are limited to days and less, which have a fixed length. */
  private static double reach(Value bound) {
    if (bound instanceof StringValue(String text)) {
      return text.equals("unbounded")
          ? Double.POSITIVE_INFINITY
          : (double) Duration.parse(text).toMillis();
    }
    return Casts.toDouble(bound);
  }
}
