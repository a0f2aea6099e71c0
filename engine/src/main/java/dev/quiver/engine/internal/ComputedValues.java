package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.encoding.Names;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sets a collection's computed attributes, each by a query of its own, before the schema is
 * checked.
 */
final class ComputedValues implements BeforeWriteHook {
  private static final String PARAMETER = "doc";
  private static final Set<String> SYSTEM =
      Set.of("", Names.KEY, Names.ID, Names.REVISION, Names.FROM, Names.TO);
  private static final List<Value> OPERATIONS =
      List.of(Value.of("insert"), Value.of("update"), Value.of("replace"));
  private static final Set<String> READERS =
      Set.of("DOCUMENT", "COLLECTION_COUNT", "NEAR", "WITHIN", "WITHIN_RECTANGLE", "FULLTEXT");
  private static final Set<String> INDIRECT = Set.of("CALL", "APPLY", "V8");

  private final List<Definition> definitions;
  private final Engine engine;
  private final BeforeWriteHook next;

  private record Definition(
      String name,
      String expression,
      boolean readsDocument,
      Set<Operation> operations,
      boolean overwrite,
      boolean keepNull,
      QuerySettings settings) {
    static Definition of(Value stored) {
      String expression = Casts.toText(stored.attribute("expression"));
      Set<Operation> operations = EnumSet.noneOf(Operation.class);
      for (Value operation : ((ArrayValue) stored.attribute("computeOn")).elements()) {
        operations.add(Operation.valueOf(Casts.toText(operation).toUpperCase(Locale.ROOT)));
      }
      return new Definition(
          Casts.toText(stored.attribute("name")),
          expression,
          !Engine.validate(expression).bindNames().isEmpty(),
          operations,
          Casts.toBoolean(stored.attribute("overwrite")),
          Casts.toBoolean(stored.attribute("keepNull")),
          new QuerySettings(
              false,
              Casts.toBoolean(stored.attribute("failOnWarning")),
              0,
              Duration.ZERO,
              0,
              false,
              false,
              null,
              Set.of()));
    }
  }

  ComputedValues(List<Value> stored, Engine engine, BeforeWriteHook next) {
    this(engine, stored.stream().map(Definition::of).toList(), next);
  }

  private ComputedValues(Engine engine, List<Definition> definitions, BeforeWriteHook next) {
    this.definitions = definitions;
    this.engine = engine;
    this.next = next;
  }

  @Override
  public BeforeWriteHook withoutValidation() {
    return new ComputedValues(engine, definitions, next.withoutValidation());
  }

  @Override
  public boolean changesUpdates() {
    return definitions.stream()
        .anyMatch(definition -> definition.operations().contains(Operation.UPDATE));
  }

  @Override
  public ObjectValue beforeWrite(
      Operation operation, @Nullable ObjectValue before, ObjectValue document) {
    Map<String, Value> attributes = document.toMap();
    for (Definition definition : definitions) {
      if (definition.operations().contains(operation)
          && (definition.overwrite() || !document.has(definition.name()))) {
        Value value = compute(definition, document);
        if (value.isNull() && !definition.keepNull()) {
          attributes.remove(definition.name());
        } else {
          attributes.put(definition.name(), value);
        }
      }
    }
    return next.beforeWrite(operation, before, ObjectValue.of(attributes));
  }

  private Value compute(Definition definition, ObjectValue document) {
    try (Execution execution =
        engine.execute(
            definition.expression(),
            definition.readsDocument() ? Map.of(PARAMETER, document) : Map.of(),
            definition.settings())) {
      return Objects.requireNonNull(execution.next());
    } catch (AqlException e) {
      throw about(definition.name(), e.code(), e.getMessage());
    }
  }

  /** The definitions with their defaults, or an error; null if there are none. */
  static Value normalize(Value given, Engine engine) {
    if (!(given instanceof ArrayValue array)) {
      throw CollectionProperties.invalid("computedValues must be an array");
    }
    Set<String> names = new HashSet<>();
    List<Value> definitions = new ArrayList<>();
    for (Value definition : array.elements()) {
      if (!(definition.attribute("name") instanceof StringValue(String name))
          || SYSTEM.contains(name)
          || !names.add(name)) {
        throw CollectionProperties.invalid(
            "each computed value needs a name of its own that is no system attribute");
      }
      if (!(definition.attribute("expression") instanceof StringValue(String expression))) {
        throw about(name, ErrorCode.BAD_PARAMETER, "its expression must be a string");
      }
      try {
        checkExpression(expression, engine);
      } catch (AqlException e) {
        throw about(name, ErrorCode.BAD_PARAMETER, e.getMessage());
      }
      Value on =
          definition.attribute("computeOn").isNull()
              ? new ArrayValue(OPERATIONS)
              : definition.attribute("computeOn");
      if (!(on instanceof ArrayValue operations)
          || operations.size() == 0
          || !OPERATIONS.containsAll(operations.elements())) {
        throw about(name, ErrorCode.BAD_PARAMETER, "computeOn must list some of " + OPERATIONS);
      }
      definitions.add(
          ObjectValue.of(
              Shape.of("name", "expression", "computeOn", "overwrite", "failOnWarning", "keepNull"),
              Value.of(name),
              Value.of(expression),
              on,
              flag(definition, "overwrite", Value.NULL),
              flag(definition, "failOnWarning", Value.of(false)),
              flag(definition, "keepNull", Value.of(true))));
    }
    return definitions.isEmpty() ? Value.NULL : new ArrayValue(definitions);
  }

  private static Value flag(Value definition, String name, Value otherwise) {
    Value value = definition.attribute(name).isNull() ? otherwise : definition.attribute(name);
    if (value instanceof BooleanValue) {
      return value;
    }
    throw about(
        Casts.toText(definition.attribute("name")),
        ErrorCode.BAD_PARAMETER,
        name + " must be true or false");
  }

  private static void checkExpression(String expression, Engine engine) {
    Query query = QueryThreads.call(expression, () -> Parser.parse(expression));
    if (query.clauses().size() != 1 || !(query.clauses().getFirst() instanceof Clause.Return)) {
      throw CollectionProperties.invalid("its expression must be a RETURN and nothing else");
    }
    Deque<AstExpression> unseen = new ArrayDeque<>(AstExpressions.of(query));
    while (!unseen.isEmpty()) {
      AstExpression term = unseen.pop();
      if (term instanceof AstExpression.Subquery) {
        throw CollectionProperties.invalid("its expression cannot have a subquery");
      }
      if (term instanceof AstExpression.Call call) {
        ScalarFunction function = engine.functions().resolve(call.name(), call.arguments().size());
        if (function.name().contains("::")
            || INDIRECT.contains(function.name())
            || READERS.contains(function.name())) {
          throw CollectionProperties.invalid("its expression cannot call " + function.name());
        }
      }
      unseen.addAll(AstExpressions.children(term));
    }
    PlannedQuery planned =
        engine.explain(
            expression,
            AstExpressions.parameters(query).isEmpty()
                ? Map.of()
                : Map.of(PARAMETER, ObjectValue.EMPTY));
    if (!planned.collectionsRead().isEmpty()) {
      throw CollectionProperties.invalid("its expression cannot read a collection");
    }
  }

  private static AqlException about(String name, ErrorCode code, String problem) {
    return new AqlException(code, "computed value '" + name + "': " + problem);
  }
}
