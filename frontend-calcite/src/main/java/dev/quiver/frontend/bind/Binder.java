package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ResultRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.expression.ConstantFolding;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.functions.EditDistance;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds one whole query, and holds what its subqueries share. */
public final class Binder {
  private final PlanningContext planning;
  private final FunctionCatalog functions;
  private final BindValues bindValues;
  private final Map<Variable, Expression> definitions = new HashMap<>();
  private final Map<Variable, Expression> constants = new HashMap<>();
  private final IdentityHashMap<AstExpression.Call, Variable> searchOutputs =
      new IdentityHashMap<>();
  private final IdentityHashMap<AstExpression, Boolean> hasSubquery = new IdentityHashMap<>();

  /** A query's algebra, and the variable that holds its results if it returns any. */
  public record Bound(AqlRel root, @Nullable Variable result) {}

  private Binder(PlanningContext planning, FunctionCatalog functions, BindValues bindValues) {
    this.planning = planning;
    this.functions = functions;
    this.bindValues = bindValues;
  }

  /** Binds a query. With {@code fullCount}, its last top-level LIMIT counts all its input. */
  public static Bound bind(
      Query query,
      PlanningContext planning,
      FunctionCatalog functions,
      BindValues bindValues,
      boolean fullCount) {
    WriteOrder.check(query);
    query.warnings().forEach(warning -> planning.warn(warning.code(), warning.message()));
    QueryBlock block =
        new QueryBlock(new Binder(planning, functions, bindValues), null, new UnitRel(planning), 0);
    Expression value = ClauseBinder.bind(block, query, fullCount);
    if (value == null) {
      return new Bound(block.rel(), null);
    }
    Variable result = planning.variable("result");
    return new Bound(new ResultRel(block.rel(), result, value), result);
  }

  PlanningContext planning() {
    return planning;
  }

  public FunctionCatalog functions() {
    return functions;
  }

  public BindValues bindValues() {
    return bindValues;
  }

  /** The calls, such as BM25(doc), whose values the loop over a view has put in variables. */
  public Map<AstExpression.Call, Variable> searchOutputs() {
    return searchOutputs;
  }

  /** The name that is written out or bound. */
  public String name(SourceName source) {
    return switch (source) {
      case AstExpression.Name name -> name.name();
      case AstExpression.Parameter parameter -> {
        if (bindValues.fix(parameter.key()) instanceof StringValue(String name)
            && !name.isEmpty()) {
          yield name;
        }
        throw BindValues.wrongType(parameter, "a name");
      }
    };
  }

  /**
   * The collection, which the query is noted to read. Error 1203 if there is none, and 1579 if the
   * query has written it.
   */
  public CollectionSnapshot collection(SourceName source) {
    return collection(source, Stream::of);
  }

  /** The collection. For a missing one, the error suggests one of the variables or a near name. */
  CollectionSnapshot collection(SourceName source, Supplier<Stream<String>> variables) {
    String name = planning.snapshot().nameOf(name(source));
    if (planning.collectionsWritten().contains(name)) {
      throw WriteOrder.afterWrite("collection '" + name + "'", source.span());
    }
    try {
      CollectionSnapshot collection = planning.snapshot().collection(name);
      planning.collectionsRead().add(name);
      return collection;
    } catch (AqlException e) {
      List<String> known = new ArrayList<>(variables.get().toList());
      planning.snapshot().collections().forEach(other -> known.add(other.name()));
      known.addAll(planning.snapshot().entries(Snapshot.VIEWS).keySet());
      String nearest = EditDistance.nearest(name, known);
      throw nearest == null || nearest.equals(name)
          ? e.at(source.span())
          : new AqlException(
              e.code(), e.getMessage() + "; did you mean " + nearest + "?", source.span());
    }
  }

  /** Remembers a LET, in case a place that needs a constant names its variable. */
  void remember(Variable variable, Expression value) {
    definitions.put(variable, value);
  }

  /** The expression's value, if it follows from literals, bind values and LETs of those. */
  @Nullable Value constant(Expression expression) {
    return evaluate(expression).value();
  }

  private Expression evaluate(Expression expression) {
    return expression.transform(
        node ->
            switch (node.form()) {
              case ExpressionKind.Parameter parameter ->
                  Expression.literal(bindValues.fix(parameter.name()));
              case ExpressionKind.Reference(Variable variable) -> {
                Expression definition = definitions.remove(variable);
                if (definition != null && evaluate(definition).value() instanceof Value value) {
                  constants.put(variable, Expression.literal(value));
                }
                yield constants.getOrDefault(variable, node);
              }
              default -> ConstantFolding.fold(node);
            });
  }

  boolean hasSubquery(@Nullable AstExpression term) {
    if (term == null
        || term instanceof AstExpression.Literal
        || term instanceof AstExpression.Subquery) {
      return term instanceof AstExpression.Subquery;
    }
    Boolean known = hasSubquery.get(term);
    if (known == null) {
      known = false;
      for (AstExpression child : AstExpressions.children(term)) {
        known |= hasSubquery(child);
      }
      hasSubquery.put(term, known);
    }
    return known;
  }
}
