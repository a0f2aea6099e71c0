package dev.quiver.search.vector;

import dev.quiver.core.value.Casts;
import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexMatcher;
import dev.quiver.frontend.index.IndexQuery;
import dev.quiver.functions.expression.Expression;
import dev.quiver.store.index.IndexDefinition;
import java.util.List;

/** Serves a sort by an APPROX_NEAR function, most alike first, that keeps only its first rows. */
public final class VectorMatcher implements IndexMatcher {
  private static final double SEARCH = 100_000;

  @Override
  public List<IndexAccess> match(IndexDefinition index, IndexQuery query) {
    if (!index.type().equals(VectorIndex.NAME)
        || !(query.order() instanceof IndexQuery.Order order)) {
      return List.of();
    }
    VectorSpace space = VectorSpace.of(index);
    Expression call = order.key();
    if (!call.functionName().equals(space.metric().function())
        || order.descending() == (space.metric() == Metric.L2)) {
      return List.of();
    }
    Expression options = call.arguments().size() > 2 ? call.argument(2) : Expression.NULL;
    for (int own = 0; own < 2; own++) {
      if (query.reads(call.argument(own), space.field().path())
          && query.isKnown(call.argument(1 - own))
          && query.isKnown(options)) {
        return List.of(
            new IndexAccess(
                List.of(index),
                new VectorSearch(
                    space,
                    order.limit(),
                    Casts.toLong(index.options().attribute("params").attribute("defaultNProbe"))),
                List.of(call.argument(1 - own), options),
                Math.min((double) order.limit(), query.rows(List.of())),
                SEARCH * query.segments(),
                Double.POSITIVE_INFINITY,
                order));
      }
    }
    return List.of();
  }
}
