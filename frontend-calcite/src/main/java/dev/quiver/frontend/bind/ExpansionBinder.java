package dev.quiver.frontend.bind;

import dev.quiver.core.value.LongValue;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Binds {@code array[* ...]} and {@code array[? ...]}. A part that holds a subquery needs rows for
 * the elements, so it becomes a subquery over them itself.
 */
final class ExpansionBinder {
  private final ExpressionBinder terms;
  private final QueryBlock block;

  ExpansionBinder(ExpressionBinder terms) {
    this.terms = terms;
    block = terms.block();
  }

  Expression expansion(AstExpression.Expansion term) {
    Expression array = terms.bind(term.array());
    List<Expression> limit =
        term.limit() == null
            ? List.of()
            : List.of(
                term.limit().offset() == null ? Expression.ZERO : terms.bind(term.limit().offset()),
                terms.bind(term.limit().count()));
    Binder binder = block.binder();
    if (binder.hasSubquery(term.filter())
        || binder.hasSubquery(term.projection())
        || binder.hasSubquery(term.path())) {
      Expression kept = filter(elements(array, term.flatten(), List.of()), term.filter());
      return loop(elements(kept, 0, limit), inner -> project(inner, term));
    }
    Variable element = block.planning().temporary();
    ExpressionBinder inner = over(block, element);
    List<Expression> arguments =
        new ArrayList<>(
            List.of(
                array,
                term.filter() == null ? Expression.TRUE : inner.bind(term.filter()),
                project(inner, term)));
    arguments.addAll(limit);
    return Expression.of(new ExpressionKind.Expand(term.flatten(), element), arguments);
  }

  private ExpressionBinder over(QueryBlock where, Variable element) {
    return new ExpressionBinder(
        where, Expression.TRUE, Expression.reference(element), terms.element());
  }

  private Expression project(ExpressionBinder inner, AstExpression.Expansion term) {
    Expression projected =
        term.projection() == null
            ? Objects.requireNonNull(inner.current())
            : inner.bind(term.projection());
    return new ExpressionBinder(inner.block(), Expression.TRUE, terms.current(), projected)
        .bind(term.path());
  }

  private Expression elements(Expression array, int flatten, List<Expression> limit) {
    Variable element = block.planning().temporary();
    List<Expression> arguments =
        new ArrayList<>(List.of(array, Expression.TRUE, Expression.reference(element)));
    arguments.addAll(limit);
    return Expression.of(new ExpressionKind.Expand(flatten, element), arguments);
  }

  private Expression loop(Expression array, Function<ExpressionBinder, Expression> body) {
    return terms.subquery(
        inner -> {
          Variable element = block.planning().temporary();
          inner.add(new UnnestRel(inner.rel(), array, element, true));
          return body.apply(over(inner, element));
        });
  }

  /** The elements that pass the condition; none for anything but an array. */
  private Expression filter(Expression array, @Nullable AstExpression condition) {
    if (condition == null || !block.binder().hasSubquery(condition)) {
      Variable element = block.planning().temporary();
      return Expression.expand(
          array,
          element,
          condition == null ? Expression.TRUE : over(block, element).bind(condition),
          Expression.reference(element));
    }
    return loop(
        elements(array, 0, List.of()),
        inner -> {
          Expression bound = inner.bind(condition);
          inner.block().add(FilterRel.over(inner.block().rel(), List.of(bound)));
          return Objects.requireNonNull(inner.current());
        });
  }

  Expression test(AstExpression.ArrayTest test) {
    Expression array = terms.bind(test.array());
    if (test.quantifier() == Quantifier.Word.ANY) {
      return count(array, test).greaterThan(Expression.ZERO);
    }
    Function<Expression, Expression> check =
        shared -> Expression.and(Expression.call("IS_ARRAY", shared), quantify(shared, test));
    return block.binder().hasSubquery(test)
        ? check.apply(terms.storeIfReached(array))
        : share(array, check);
  }

  private Expression count(Expression array, AstExpression.ArrayTest test) {
    return Expression.call("LENGTH", filter(array, test.filter()));
  }

  private Expression quantify(Expression array, AstExpression.ArrayTest test) {
    Expression count = count(array, test);
    return switch (test.quantifier()) {
      case Quantifier.Word word ->
          count.equalTo(
              word == Quantifier.Word.ALL ? Expression.call("LENGTH", array) : Expression.ZERO);
      case Quantifier.AtLeast(AstExpression least) ->
          Expression.call(ScalarOperator.GREATER_OR_EQUAL, count, number(least));
      case Quantifier.Exactly(AstExpression exact) -> count.equalTo(number(exact));
      case Quantifier.Between(AstExpression minimum, AstExpression maximum) -> {
        Expression least = number(minimum);
        Expression most = number(maximum);
        yield share(
            count,
            shared ->
                Expression.and(
                    Expression.call(ScalarOperator.GREATER_OR_EQUAL, shared, least),
                    Expression.call(ScalarOperator.LESS_OR_EQUAL, shared, most)));
      }
    };
  }

  private Expression number(AstExpression term) {
    Expression value = terms.bind(term);
    return value.value() instanceof LongValue ? value : Expression.call("FLOOR", value);
  }

  /** Uses a value several times while it is evaluated once: {@code [value][* RETURN use][0]}. */
  private Expression share(Expression value, Function<Expression, Expression> use) {
    if (value.isTrivial()) {
      return use.apply(value);
    }
    Variable element = block.planning().temporary();
    return Expression.call(
        ScalarOperator.INDEX,
        Expression.expand(
            Expression.array(List.of(value)),
            element,
            Expression.TRUE,
            use.apply(Expression.reference(element))),
        Expression.ZERO);
  }
}
