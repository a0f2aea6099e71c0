package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.expression.ConstantFolding;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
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
record ExpressionBinder(
    QueryBlock block,
    Expression guard,
    @Nullable Expression current,
    @Nullable Expression element) {
  ExpressionBinder(QueryBlock block) {
    this(block, Expression.TRUE, null, null);
  }

  Expression bind(AstExpression term) {
    return switch (term) {
      case AstExpression.Literal literal -> Expression.literal(literal.value());
      case AstExpression.Name name -> name(name);
      case AstExpression.Parameter parameter ->
          parameter.isCollection()
              ? misplaced(parameter)
              : Expression.of(
                  new ExpressionKind.Parameter(parameter.key(), "@" + parameter.key()), List.of());
      case AstExpression.ArrayLiteral array ->
          ConstantFolding.fold(Expression.array(bindAll(array.elements())));
      case AstExpression.ObjectLiteral object -> object(object);
      case AstExpression.Attribute attribute ->
          bind(attribute.object()).attribute(attribute.name());
      case AstExpression.BoundAttribute attribute ->
          boundAttribute(bind(attribute.object()), attribute.name());
      case AstExpression.Index index -> index(index);
      case AstExpression.Call call
          when block.binder().searchOutputs().get(call) instanceof Variable output ->
          Expression.reference(output);
      case AstExpression.Call call -> GraphBinder.isAlgorithm(call) ? algorithm(call) : call(call);
      case AstExpression.Unary unary ->
          Expression.call(
              switch (unary.operator()) {
                case NOT -> ScalarOperator.NOT;
                case PLUS -> ScalarOperator.PLUS;
                case MINUS -> ScalarOperator.NEGATE;
              },
              bind(unary.operand()));
      case AstExpression.Binary binary ->
          binary(binary.operator(), bind(binary.left()), bind(binary.right()));
      case AstExpression.And and -> Expression.and(chain(and.operands(), true));
      case AstExpression.Or or -> Expression.or(chain(or.operands(), false));
      case AstExpression.Conditional conditional -> conditional(conditional);
      case AstExpression.ArrayComparison comparison -> arrayComparison(comparison);
      case AstExpression.Expansion expansion -> new ExpansionBinder(this).expansion(expansion);
      case AstExpression.Element _ -> Objects.requireNonNull(element);
      case AstExpression.ArrayTest test -> new ExpansionBinder(this).test(test);
      case AstExpression.Subquery subquery ->
          subquery(inner -> ClauseBinder.bind(inner, subquery.query(), false));
    };
  }

  private List<Expression> bindAll(List<AstExpression> terms) {
    List<Expression> bound = new ArrayList<>(terms.size());
    for (AstExpression term : terms) {
      bound.add(bind(term));
    }
    return bound;
  }

  /** The array of what a subquery returns, given a way to fill its block. */
  Expression subquery(Function<QueryBlock, @Nullable Expression> clauses) {
    QueryBlock inner = block.child();
    if (current != null) {
      inner.scope().put("CURRENT", Objects.requireNonNull(current.variable()));
      inner = inner.child();
    }
    Expression value = clauses.apply(inner);
    Variable result = block.planning().temporary();
    AggregateCall call =
        value == null
            ? AggregateCall.count(result)
            : new AggregateCall(result, AggregateFunction.PUSH, value);
    block.add(
        new ApplyRel(
            block.rel(),
            guard,
            new AggregateRel(inner.rel(), List.of(), List.of(call)),
            PhysicalPlan.ApplyMode.BATCH));
    return value == null ? Expression.literal(ArrayValue.EMPTY) : Expression.reference(result);
  }

  private Expression name(AstExpression.Name name) {
    if (current != null && isCurrent(name)) {
      return current;
    }
    Variable variable = block.find(name.name());
    return variable == null ? misplaced(name) : Expression.reference(variable);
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

  private Expression misplaced(SourceName source) {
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

  private Expression object(AstExpression.ObjectLiteral object) {
    List<Expression> members = new ArrayList<>();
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
    return ConstantFolding.fold(Expression.of(ExpressionKind.Plain.OBJECT, members));
  }

  /**
   * Binds a term; a parameter that holds a string, and so names an attribute, becomes a literal.
   */
  private Expression fixedIfText(AstExpression term) {
    BindValues values = block.binder().bindValues();
    return term instanceof AstExpression.Parameter parameter
            && !parameter.isCollection()
            && values.peek(parameter.key()) instanceof StringValue
        ? Expression.literal(values.fix(parameter.key()))
        : bind(term);
  }

  private Expression boundAttribute(Expression object, AstExpression.Parameter name) {
    Value value = block.binder().bindValues().fix(name.key());
    List<Value> path =
        value instanceof ArrayValue array && array.size() > 0 && array.size() <= Parser.MAX_DEPTH
            ? array.elements()
            : List.of(value);
    Expression result = object;
    for (Value step : path) {
      if (!(step instanceof StringValue(String attribute)) || attribute.isEmpty()) {
        throw BindValues.wrongType(name, "an attribute name or an array of them");
      }
      result = result.attribute(attribute);
    }
    return result;
  }

  private Expression index(AstExpression.Index index) {
    Expression container = bind(index.container());
    return Expression.call(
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
  private Expression algorithm(AstExpression.Call call) {
    return subquery(
        inner ->
            Expression.reference(GraphBinder.algorithm(inner, call, block.planning()::temporary)));
  }

  private Expression call(AstExpression.Call call) {
    ScalarFunction function = function(block, call);
    boolean length = function.name().equals("LENGTH");
    List<Expression> arguments = new ArrayList<>();
    for (AstExpression argument : call.arguments()) {
      boolean isCurrent = argument instanceof AstExpression.Name name && isCurrent(name);
      SourceName source =
          !isCurrent && (length || function.takesCollectionName(arguments.size()))
              ? collectionName(block, argument)
              : null;
      arguments.add(
          source == null ? bind(argument) : Expression.literal(collection(block, source).name()));
      if (length && source != null) {
        return Expression.call("COLLECTION_COUNT", arguments.getFirst());
      }
    }
    return Expression.of(new ExpressionKind.Call(function), arguments);
  }

  private static Expression binary(BinaryOperator operator, Expression left, Expression right) {
    return switch (operator) {
      case LIKE -> Expression.call("LIKE", left, right);
      case NOT_LIKE -> Expression.call("LIKE", left, right).not();
      case MATCHES -> Expression.call("REGEX_TEST", left, right);
      case NOT_MATCHES -> Expression.call("REGEX_TEST", left, right).not();
      default -> Expression.call(ScalarOperator.valueOf(operator.name()), left, right);
    };
  }

  private Expression arrayComparison(AstExpression.ArrayComparison comparison) {
    ScalarOperator operator = ScalarOperator.valueOf(comparison.operator().name());
    Expression array = bind(comparison.array());
    if (comparison.quantifier() instanceof Quantifier.AtLeast(AstExpression count)) {
      Expression least = bind(count);
      return Expression.call(
          new ArrayComparison(ArrayComparison.Quantifier.AT_LEAST, operator),
          array,
          bind(comparison.right()),
          least);
    }
    return Expression.call(
        new ArrayComparison(
            ArrayComparison.Quantifier.valueOf(((Quantifier.Word) comparison.quantifier()).name()),
            operator),
        array,
        bind(comparison.right()));
  }

  /** The operands of an AND or an OR, each of which is reached only if the earlier ones go on. */
  private List<Expression> chain(List<AstExpression> terms, boolean goesOnIfTruthy) {
    List<Expression> operands = new ArrayList<>();
    ExpressionBinder binder = this;
    for (AstExpression term : terms) {
      if (!operands.isEmpty() && block.binder().hasSubquery(term)) {
        Expression sofar =
            storeIfReached(goesOnIfTruthy ? Expression.and(operands) : Expression.or(operands));
        operands = new ArrayList<>(List.of(sofar));
        binder = under(sofar, goesOnIfTruthy);
      }
      operands.add(binder.bind(term));
    }
    return operands;
  }

  private Expression conditional(AstExpression.Conditional term) {
    if (term.whenTrue() == null) {
      return Expression.or(chain(List.of(term.condition(), term.whenFalse()), false));
    }
    Expression condition = bind(term.condition());
    if (!block.binder().hasSubquery(term.whenTrue())
        && !block.binder().hasSubquery(term.whenFalse())) {
      return Expression.conditional(condition, bind(term.whenTrue()), bind(term.whenFalse()));
    }
    Expression stored = storeIfReached(condition);
    return Expression.conditional(
        stored,
        under(stored, true).bind(term.whenTrue()),
        under(stored, false).bind(term.whenFalse()));
  }

  /** Evaluates an expression that is needed twice just once, and only where the guard holds. */
  Expression storeIfReached(Expression value) {
    return value.isTrivial() || guard.equals(Expression.TRUE)
        ? block.store(value)
        : block.store(Expression.conditional(guard, value, Expression.NULL));
  }

  private ExpressionBinder under(Expression condition, boolean truthy) {
    Expression test = truthy ? condition : condition.not();
    return new ExpressionBinder(
        block,
        guard.equals(Expression.TRUE) ? test : block.store(Expression.and(guard, test)),
        current,
        element);
  }
}
