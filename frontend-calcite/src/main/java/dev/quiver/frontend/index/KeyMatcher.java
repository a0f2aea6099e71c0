package dev.quiver.frontend.index;

import dev.quiver.frontend.expression.ConstantFolding;
import dev.quiver.frontend.index.IndexQuery.Comparison;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexedField;
import dev.quiver.store.index.KeySearch;
import dev.quiver.store.index.SortedKeyIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Persistent and edge indexes: == or IN on the first fields, and a range or an order on the next.
 */
final class KeyMatcher implements IndexMatcher {
  private static final Set<String> TYPES = Set.of("persistent", "hash", "skiplist");
  private static final double SEARCH = 100;
  private static final double PROBE = 50;

  /** One step of a binary search, which reads a stored value. */
  private static final double STEP = 30;

  /** A condition that leaves a field only the values in an array. */
  private record Choice(Expression condition, Expression values) {}

  @Override
  public List<IndexAccess> match(IndexDefinition index, IndexQuery query) {
    if (index.equals(IndexDefinition.EDGE)) {
      // Without a range or an order, each end needs only one table.
      return index.fields().stream()
          .filter(end -> choice(end, query) != null)
          .flatMap(end -> match(index, List.of(end), query).stream())
          .toList();
    }
    return TYPES.contains(index.type()) ? match(index, index.fields(), query) : List.of();
  }

  private static List<IndexAccess> match(
      IndexDefinition index, List<IndexedField> fields, IndexQuery query) {
    List<Expression> arguments = new ArrayList<>();
    List<Expression> served = new ArrayList<>();
    double probes = query.segments();
    for (IndexedField field : fields) {
      Choice choice = choice(field, query);
      if (choice == null) {
        break;
      }
      arguments.add(choice.values());
      served.add(choice.condition());
      probes *= Math.max(1, query.scan().planning().statistics().length(choice.values()));
    }
    int prefix = arguments.size();
    IndexedField next =
        prefix < fields.size() && !fields.get(prefix).expands() ? fields.get(prefix) : null;
    Comparison lower = next == null ? null : query.comparison(next, Comparison::isLowerBound);
    Comparison upper = next == null ? null : query.comparison(next, Comparison::isUpperBound);
    double steps = Math.log(2 + query.rows(served) / Math.max(1, probes)) / Math.log(2);
    for (Comparison bound : Stream.of(lower, upper).filter(Objects::nonNull).toList()) {
      arguments.add(bound.value());
      served.add(bound.condition());
    }
    IndexQuery.Order order = query.order();
    boolean ordered = order != null && next != null && query.reads(order.key(), next.path());
    if (served.isEmpty() && !ordered) {
      return List.of();
    }
    SortedKeyIndex table = new SortedKeyIndex(fields, prefix);
    double cost = SEARCH + probes * (PROBE + STEP * steps * (served.size() - prefix));
    double rows = query.rows(served);
    List<IndexAccess> accesses = new ArrayList<>();
    if (!served.isEmpty()) {
      accesses.add(
          new IndexAccess(
              List.of(index),
              new KeySearch(table, prefix, bound(lower), bound(upper), 0, false),
              arguments,
              rows,
              cost,
              0,
              null));
    }
    if (order != null && ordered) {
      double ties =
          rows / query.scan().planning().statistics().distinct(order.key(), Math.max(1, rows));
      double tested =
          probes * (double) order.limit() * rows / Math.max(1, query.rows(query.conditions()));
      accesses.add(
          new IndexAccess(
              List.of(index),
              new KeySearch(
                  table, prefix, bound(lower), bound(upper), order.limit(), order.descending()),
              arguments,
              Math.min(rows, 2 * tested + ties),
              cost + probes * SEARCH,
              0,
              order));
    }
    return accesses;
  }

  private static KeySearch.Bound bound(@Nullable Comparison comparison) {
    return comparison == null
        ? KeySearch.Bound.NONE
        : comparison.operator() == ScalarOperator.LESS
                || comparison.operator() == ScalarOperator.GREATER
            ? KeySearch.Bound.EXCLUSIVE
            : KeySearch.Bound.INCLUSIVE;
  }

  private static @Nullable Choice choice(IndexedField field, IndexQuery query) {
    if (field.expands()) {
      return membership(field, query);
    }
    if (query.comparison(field, found -> found.operator() == ScalarOperator.EQUAL)
        instanceof Comparison equal) {
      return new Choice(equal.condition(), one(equal.value()));
    }
    // A range may be too long to spell out, and testing for it never does.
    Comparison among =
        query.comparison(
            field,
            found ->
                found.operator() == ScalarOperator.IN
                    && found.value().operator() != ScalarOperator.RANGE);
    return among == null ? null : new Choice(among.condition(), among.value());
  }

  /** {@code value IN d.tags}, {@code d.tags ANY IN values} and {@code values ANY IN d.tags}. */
  private static @Nullable Choice membership(IndexedField field, IndexQuery query) {
    for (Expression condition : query.conditions()) {
      boolean any =
          condition.form()
                  instanceof
                  ExpressionKind.Call(
                      ArrayComparison(
                          ArrayComparison.Quantifier quantifier,
                          ScalarOperator comparison))
              && quantifier == ArrayComparison.Quantifier.ANY
              && comparison == ScalarOperator.IN;
      for (int side = any ? 0 : condition.operator() == ScalarOperator.IN ? 1 : 2;
          side < 2;
          side++) {
        Expression other = condition.argument(1 - side);
        if (isEntries(condition.argument(side), field, query) && query.isKnown(other)) {
          return new Choice(condition, any ? other : one(other));
        }
      }
    }
    return null;
  }

  /** Whether the array has nothing but what the index holds for the field. */
  private static boolean isEntries(Expression array, IndexedField field, IndexQuery query) {
    if (array.form() instanceof ExpressionKind.Expand(int flatten, Variable element)) {
      return flatten == 0
          && query.reads(array.argument(0), field.path())
          && element.equals(array.argument(2).root().variable())
          && array.argument(2).path().equals(field.inElement());
    }
    return List.of().equals(field.inElement()) && query.reads(array, field.path());
  }

  private static Expression one(Expression value) {
    return ConstantFolding.fold(Expression.array(List.of(value)));
  }
}
