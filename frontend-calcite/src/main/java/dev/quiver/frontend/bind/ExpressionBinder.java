package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.Aggregation;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.expression.ConstantFolding;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.store.CollectionSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds terms. Their subqueries become nodes before the clause, each guarded by the conditions
 * under which it is reached.
 *
 * @param guard truthy for the rows that evaluate the term
 * @param current what CURRENT stands for
 * @param element the root of the nearest expansion's path
 */
record ExpressionBinder(QueryBlock block, Rex guard, @Nullable Rex current, @Nullable Rex element) {
  ExpressionBinder(QueryBlock block) {
    this(block, Rex.TRUE, null, null);
  }

  Rex bind(AstExpression term) {
    return switch (term) {
      case AstExpression.Literal literal -> Rex.literal(literal.value());
      case AstExpression.Name name -> name(name);
      case AstExpression.Parameter parameter ->
          parameter.isCollection()
              ? misplaced(parameter)
              : Rex.of(
                  new ExpressionKind.Parameter(parameter.key(), "@" + parameter.key()), List.of());
      case AstExpression.ArrayLiteral array ->
          ConstantFolding.fold(Rex.of(ExpressionKind.Plain.ARRAY, bindAll(array.elements())));
      case AstExpression.ObjectLiteral object -> object(object);
      case AstExpression.Attribute attribute ->
          bind(attribute.object()).attribute(attribute.name());
      case AstExpression.BoundAttribute attribute ->
          boundAttribute(bind(attribute.object()), attribute.name());
      case AstExpression.Index index -> index(index);
      case AstExpression.Call call
          when block.binder().searchOutputs().get(call) instanceof Variable output ->
          Rex.reference(output);
      case AstExpression.Call call -> GraphBinder.isAlgorithm(call) ? algorithm(call) : call(call);
      case AstExpression.Unary unary ->
          Rex.call(
              switch (unary.operator()) {
                case NOT -> ScalarOperator.NOT;
                case PLUS -> ScalarOperator.PLUS;
                case MINUS -> ScalarOperator.NEGATE;
              },
              bind(unary.operand()));
      case AstExpression.Binary binary ->
          binary(binary.operator(), bind(binary.left()), bind(binary.right()));
      case AstExpression.And and -> Rex.and(chain(and.operands(), true));
      case AstExpression.Or or -> Rex.or(chain(or.operands(), false));
      case AstExpression.Conditional conditional -> conditional(conditional);
      case AstExpression.ArrayComparison comparison -> arrayComparison(comparison);
      case AstExpression.Expansion expansion -> new ExpansionBinder(this).expansion(expansion);
      case AstExpression.Element _ -> Objects.requireNonNull(element);
      case AstExpression.ArrayTest test -> new ExpansionBinder(this).test(test);
      case AstExpression.Subquery subquery ->
          subquery(inner -> ClauseBinder.bind(inner, subquery.query(), false));
    };
  }

  private List<Rex> bindAll(List<AstExpression> terms) {
    List<Rex> bound = new ArrayList<>(terms.size());
    for (AstExpression term : terms) {
      bound.add(bind(term));
    }
    return bound;
  }

  /** The array of what a subquery returns, given a way to fill its block. */
  Rex subquery(Function<QueryBlock, @Nullable Rex> clauses) {
    QueryBlock inner = block.child();
    if (current != null) {
      inner.scope().put("CURRENT", Objects.requireNonNull(current.variable()));
      inner = inner.child();
    }
    Rex value = clauses.apply(inner);
    Variable result = block.planning().temporary();
    Aggregation call =
        value == null
            ? Aggregation.count(result)
            : new Aggregation(result, AggregateFunction.PUSH, value);
    block.add(
        new ApplyRel(
            block.rel(),
            guard,
            new AggregateRel(inner.rel(), List.of(), List.of(call)),
            PhysicalPlan.ApplyMode.BATCH));
    return value == null ? Rex.literal(ArrayValue.EMPTY) : Rex.reference(result);
  }

  private Rex name(AstExpression.Name name) {
    if (current != null && isCurrent(name)) {
      return current;
    }
    Variable variable = block.find(name.name());
    return variable == null ? misplaced(name) : Rex.reference(variable);
  }

  /**
   * Whether the name stands for an expansion's element. A variable of that name wins over the
   * element, but an enclosing element does not.
   */
  private boolean isCurrent(AstExpression.Name name) {
    return current != null
        && (name.name().equals("CURRENT") || name.name().equals("$CURRENT"))
        && !(block.findExactly(name.name()) instanceof Variable variable
            && variable.name().equals(name.name()));
  }

  private Rex misplaced(SourceName source) {
    throw new AqlException(
        ErrorCode.COLLECTION_USED_IN_EXPRESSION,
        "collection '"
            + collection(block, source).name()
            + "' used as expression operand; loop over it with FOR",
        source.span());
  }

  /** The term as the name of a collection or view, if it can be nothing else. */
  static @Nullable SourceName collectionName(QueryBlock block, AstExpression term) {
    return switch (term) {
      case AstExpression.Name name when block.find(name.name()) == null -> name;
      case AstExpression.Parameter parameter when parameter.isCollection() -> parameter;
      default -> null;
    };
  }

  /** The collection, in a place where the user may have meant a variable. */
  static CollectionSnapshot collection(QueryBlock block, SourceName source) {
    if (source instanceof AstExpression.Name name
        && block.planning().snapshot().findCollection(name.name()) == null) {
      block.rejectAnnounced(name);
      if (block.wasCollected(name.name())) {
        throw new AqlException(
            ErrorCode.DATA_SOURCE_NOT_FOUND,
            "collection or view not found: "
                + name.name()
                + "; the variable of that name is out of scope after COLLECT",
            name.span());
      }
    }
    return block
        .binder()
        .collection(source, source instanceof AstExpression.Name ? block::names : Stream::of);
  }

  private Rex object(AstExpression.ObjectLiteral object) {
    List<Rex> members = new ArrayList<>();
    for (AstExpression.Member member : object.members()) {
      boolean boundName =
          member.name() instanceof AstExpression.Parameter parameter && !parameter.isCollection();
      if (member.value() instanceof AstExpression.Name name
          && name.span().equals(member.name().span())
          && block.find(name.name()) == null
          && !isCurrent(name)) {
        throw new AqlException(
            ErrorCode.VARIABLE_NAME_UNKNOWN, "unknown variable '" + name.name() + "'", name.span());
      }
      members.add(boundName ? fixedIfText(member.name()) : bind(member.name()));
      members.add(bind(member.value()));
    }
    return ConstantFolding.fold(Rex.of(ExpressionKind.Plain.OBJECT, members));
  }

  /**
   * Binds a term; a parameter that holds a string, and so names an attribute, becomes a literal.
   */
  private Rex fixedIfText(AstExpression term) {
    BindValues values = block.binder().bindValues();
    return term instanceof AstExpression.Parameter parameter
            && !parameter.isCollection()
            && values.peek(parameter.key()) instanceof StringValue
        ? Rex.literal(values.fix(parameter.key()))
        : bind(term);
  }

  private Rex boundAttribute(Rex object, AstExpression.Parameter name) {
    Value value = block.binder().bindValues().fix(name.key());
    List<Value> path =
        value instanceof ArrayValue array && array.size() > 0 && array.size() <= Parser.MAX_DEPTH
            ? array.elements()
            : List.of(value);
    Rex result = object;
    for (Value step : path) {
      if (!(step instanceof StringValue(String attribute)) || attribute.isEmpty()) {
        throw BindValues.wrongType(name, "an attribute name or an array of them");
      }
      result = result.attribute(attribute);
    }
    return result;
  }

  private Rex index(AstExpression.Index index) {
    Rex container = bind(index.container());
    return Rex.call(
        ScalarOperator.INDEX,
        container,
        container.isConstant() ? bind(index.index()) : fixedIfText(index.index()));
  }

  static ScalarFunction function(QueryBlock block, AstExpression.Call call) {
    try {
      return block.binder().functions().resolve(call.name(), call.arguments().size());
    } catch (AqlException e) {
      throw e.at(call.nameSpan());
    }
  }

  /** A graph algorithm's rows as an array. */
  private Rex algorithm(AstExpression.Call call) {
    return subquery(
        inner -> Rex.reference(GraphBinder.algorithm(inner, call, block.planning()::temporary)));
  }

  private Rex call(AstExpression.Call call) {
    ScalarFunction function = function(block, call);
    boolean length = function.name().equals("LENGTH");
    List<Rex> arguments = new ArrayList<>();
    for (AstExpression argument : call.arguments()) {
      boolean isCurrent = argument instanceof AstExpression.Name name && isCurrent(name);
      SourceName source =
          !isCurrent && (length || function.takesCollectionName(arguments.size()))
              ? collectionName(block, argument)
              : null;
      arguments.add(
          source == null ? bind(argument) : Rex.literal(collection(block, source).name()));
      if (length && source != null) {
        return Rex.call("COLLECTION_COUNT", arguments.getFirst());
      }
    }
    return Rex.of(new ExpressionKind.Call(function), arguments);
  }

  private static Rex binary(BinaryOperator operator, Rex left, Rex right) {
    return switch (operator) {
      case LIKE -> Rex.call("LIKE", left, right);
      case NOT_LIKE -> Rex.call(ScalarOperator.NOT, Rex.call("LIKE", left, right));
      case MATCHES -> Rex.call("REGEX_TEST", left, right);
      case NOT_MATCHES -> Rex.call(ScalarOperator.NOT, Rex.call("REGEX_TEST", left, right));
      default -> Rex.call(ScalarOperator.valueOf(operator.name()), left, right);
    };
  }

  private Rex arrayComparison(AstExpression.ArrayComparison comparison) {
    ScalarOperator operator = ScalarOperator.valueOf(comparison.operator().name());
    Rex array = bind(comparison.array());
    if (comparison.quantifier() instanceof Quantifier.AtLeast(AstExpression count)) {
      Rex least = bind(count);
      return Rex.call(
          new ArrayComparison(ArrayComparison.Quantifier.AT_LEAST, operator),
          array,
          bind(comparison.right()),
          least);
    }
    return Rex.call(
        new ArrayComparison(
            ArrayComparison.Quantifier.valueOf(((Quantifier.Word) comparison.quantifier()).name()),
            operator),
        array,
        bind(comparison.right()));
  }

  /** The operands of an AND or an OR, each of which is reached only if the earlier ones go on. */
  private List<Rex> chain(List<AstExpression> terms, boolean goesOnIfTruthy) {
    List<Rex> operands = new ArrayList<>();
    ExpressionBinder binder = this;
    for (AstExpression term : terms) {
      if (!operands.isEmpty() && block.binder().hasSubquery(term)) {
        Rex sofar = storeIfReached(goesOnIfTruthy ? Rex.and(operands) : Rex.or(operands));
        operands = new ArrayList<>(List.of(sofar));
        binder = under(sofar, goesOnIfTruthy);
      }
      operands.add(binder.bind(term));
    }
    return operands;
  }

  private Rex conditional(AstExpression.Conditional term) {
    if (term.whenTrue() == null) {
      return Rex.or(chain(List.of(term.condition(), term.whenFalse()), false));
    }
    Rex condition = bind(term.condition());
    if (!block.binder().hasSubquery(term.whenTrue())
        && !block.binder().hasSubquery(term.whenFalse())) {
      return Rex.conditional(condition, bind(term.whenTrue()), bind(term.whenFalse()));
    }
    Rex stored = storeIfReached(condition);
    return Rex.conditional(
        stored,
        under(stored, true).bind(term.whenTrue()),
        under(stored, false).bind(term.whenFalse()));
  }

  /** Evaluates an expression that is needed twice just once, and only where the guard holds. */
  Rex storeIfReached(Rex value) {
    return value.isTrivial() || guard.equals(Rex.TRUE)
        ? block.store(value)
        : block.store(Rex.conditional(guard, value, Rex.NULL));
  }

  private ExpressionBinder under(Rex condition, boolean truthy) {
    Rex test = truthy ? condition : Rex.call(ScalarOperator.NOT, condition);
    return new ExpressionBinder(
        block,
        guard.equals(Rex.TRUE) ? test : block.store(Rex.and(List.of(guard, test))),
        current,
        element);
  }
}
