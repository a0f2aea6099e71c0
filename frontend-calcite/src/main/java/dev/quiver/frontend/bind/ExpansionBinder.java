package dev.quiver.frontend.bind;

import dev.quiver.core.value.LongValue;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.functions.ScalarOperator;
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

  Rex expansion(AstExpression.Expansion term) {
    Rex array = terms.bind(term.array());
    List<Rex> limit =
        term.limit() == null
            ? List.of()
            : List.of(
                term.limit().offset() == null ? Rex.literal(0) : terms.bind(term.limit().offset()),
                terms.bind(term.limit().count()));
    Binder binder = block.binder();
    if (binder.hasSubquery(term.filter())
        || binder.hasSubquery(term.projection())
        || binder.hasSubquery(term.path())) {
      Rex kept = filter(elements(array, term.flatten(), List.of()), term.filter());
      return loop(elements(kept, 0, limit), inner -> project(inner, term));
    }
    Variable element = block.planning().temporary();
    ExpressionBinder inner = over(block, element);
    List<Rex> arguments =
        new ArrayList<>(
            List.of(
                array,
                term.filter() == null ? Rex.TRUE : inner.bind(term.filter()),
                project(inner, term)));
    arguments.addAll(limit);
    return Rex.of(new ExpressionKind.Expand(term.flatten(), element), arguments);
  }

  private ExpressionBinder over(QueryBlock where, Variable element) {
    return new ExpressionBinder(where, Rex.TRUE, Rex.reference(element), terms.element());
  }

  private Rex project(ExpressionBinder inner, AstExpression.Expansion term) {
    Rex projected =
        term.projection() == null
            ? Objects.requireNonNull(inner.current())
            : inner.bind(term.projection());
    return new ExpressionBinder(inner.block(), Rex.TRUE, terms.current(), projected)
        .bind(term.path());
  }

  private Rex elements(Rex array, int flatten, List<Rex> limit) {
    Variable element = block.planning().temporary();
    List<Rex> arguments = new ArrayList<>(List.of(array, Rex.TRUE, Rex.reference(element)));
    arguments.addAll(limit);
    return Rex.of(new ExpressionKind.Expand(flatten, element), arguments);
  }

  private Rex loop(Rex array, Function<ExpressionBinder, Rex> body) {
    return terms.subquery(
        inner -> {
          Variable element = block.planning().temporary();
          inner.add(new UnnestRel(inner.rel(), array, element, true));
          return body.apply(over(inner, element));
        });
  }

  /** The elements that pass the condition; none for anything but an array. */
  private Rex filter(Rex array, @Nullable AstExpression condition) {
    if (condition == null || !block.binder().hasSubquery(condition)) {
      Variable element = block.planning().temporary();
      return Rex.expand(
          array,
          element,
          condition == null ? Rex.TRUE : over(block, element).bind(condition),
          Rex.reference(element));
    }
    return loop(
        elements(array, 0, List.of()),
        inner -> {
          Rex bound = inner.bind(condition);
          inner.block().add(FilterRel.over(inner.block().rel(), List.of(bound)));
          return Objects.requireNonNull(inner.current());
        });
  }

  Rex test(AstExpression.ArrayTest test) {
    Rex array = terms.bind(test.array());
    if (test.quantifier() == Quantifier.Word.ANY) {
      return Rex.call(ScalarOperator.GREATER, count(array, test), Rex.literal(0));
    }
    Function<Rex, Rex> check =
        shared -> Rex.and(List.of(Rex.call("IS_ARRAY", shared), quantify(shared, test)));
    return block.binder().hasSubquery(test)
        ? check.apply(terms.storeIfReached(array))
        : share(array, check);
  }

  private Rex count(Rex array, AstExpression.ArrayTest test) {
    return Rex.call("LENGTH", filter(array, test.filter()));
  }

  private Rex quantify(Rex array, AstExpression.ArrayTest test) {
    Rex count = count(array, test);
    return switch (test.quantifier()) {
      case Quantifier.Word word ->
          Rex.call(
              ScalarOperator.EQUAL,
              count,
              word == Quantifier.Word.ALL ? Rex.call("LENGTH", array) : Rex.literal(0));
      case Quantifier.AtLeast(AstExpression least) ->
          Rex.call(ScalarOperator.GREATER_OR_EQUAL, count, number(least));
      case Quantifier.Exactly(AstExpression exact) ->
          Rex.call(ScalarOperator.EQUAL, count, number(exact));
      case Quantifier.Between(AstExpression minimum, AstExpression maximum) -> {
        Rex least = number(minimum);
        Rex most = number(maximum);
        yield share(
            count,
            shared ->
                Rex.and(
                    List.of(
                        Rex.call(ScalarOperator.GREATER_OR_EQUAL, shared, least),
                        Rex.call(ScalarOperator.LESS_OR_EQUAL, shared, most))));
      }
    };
  }

  private Rex number(AstExpression term) {
    Rex value = terms.bind(term);
    return value.value() instanceof LongValue ? value : Rex.call("FLOOR", value);
  }

  /** Uses a value several times while it is evaluated once: {@code [value][* RETURN use][0]}. */
  private Rex share(Rex value, Function<Rex, Rex> use) {
    if (value.isTrivial()) {
      return use.apply(value);
    }
    Variable element = block.planning().temporary();
    return Rex.call(
        ScalarOperator.INDEX,
        Rex.expand(
            Rex.of(ExpressionKind.Plain.ARRAY, List.of(value)),
            element,
            Rex.TRUE,
            use.apply(Rex.reference(element))),
        Rex.literal(0));
  }
}
