package dev.quiver.frontend.index;

import dev.quiver.frontend.index.IndexQuery.Comparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.store.index.BoxSearch;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexedField;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Multi-dimensional indexes: == on all prefix fields, and bounds on any of the others. */
final class BoxMatcher implements IndexMatcher {
  private static final double DESCENT = 400;

  /** Testing the boxes of a found row and of its neighbours. */
  private static final double BOX = 15;

  @Override
  public List<IndexAccess> match(IndexDefinition index, IndexQuery query) {
    if (!index.type().equals("mdi") && !index.type().equals("mdi-prefixed")) {
      return List.of();
    }
    List<Expression> arguments = new ArrayList<>();
    Set<Expression> served = new LinkedHashSet<>();
    for (IndexedField field : index.fields("prefixFields")) {
      Comparison equal = query.comparison(field, found -> found.operator() == ScalarOperator.EQUAL);
      if (equal == null) {
        return List.of();
      }
      arguments.add(equal.value());
      served.add(equal.condition());
    }
    for (IndexedField field : index.fields()) {
      for (boolean upper : List.of(false, true)) {
        Comparison bound =
            query.comparison(
                field,
                found ->
                    found.operator() == ScalarOperator.EQUAL
                        || (upper ? found.isUpperBound() : found.isLowerBound()));
        arguments.add(
            bound != null
                ? bound.value()
                : upper ? Expression.literal(BoxSearch.UNBOUNDED) : Expression.NULL);
        if (bound != null) {
          served.add(bound.condition());
        }
      }
    }
    if (served.isEmpty()) {
      return List.of();
    }
    double rows = query.rows(List.copyOf(served));
    return List.of(
        new IndexAccess(
            List.of(index),
            new BoxSearch(index),
            arguments,
            rows,
            DESCENT * query.segments() + BOX * rows,
            0,
            null));
  }
}
