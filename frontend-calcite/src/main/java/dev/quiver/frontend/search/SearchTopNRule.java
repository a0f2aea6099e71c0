package dev.quiver.frontend.search;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.exec.search.SearchRequest;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.rules.AqlRule;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets an index pick the best hits by their score or by its primary sort.
 *
 * <pre>Sort[top 10](score)(Search)  →  Sort[top 10](score)(Search[top 10])</pre>
 *
 * Each part of the index gives its own best, so the sort stays. Not across anything that drops or
 * adds rows, or that must run for all of them.
 */
public final class SearchTopNRule extends AqlRule<SortRel> {
  public SearchTopNRule() {
    super(OptimizerRule.SEARCH_LIMIT, SortRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof SortRel sort
        && sort.limit() != SortRel.ALL
        && view(sort.input()) != null;
  }

  private static @Nullable ViewRel view(AqlRel node) {
    if (node instanceof ComputeRel compute && compute.effect().isSkippable()) {
      return view(compute.input());
    }
    return node instanceof ViewRel view && view.loop().request().best() == null ? view : null;
  }

  @Override
  protected @Nullable AqlRel rewrite(SortRel sort) {
    ViewRel view = view(sort.input());
    SearchRequest.Best best =
        view == null || !sort.effect().isSkippable() ? null : best(sort, view.loop());
    return best == null ? null : limit(sort, best);
  }

  private static AqlRel limit(AqlRel node, SearchRequest.Best best) {
    return node instanceof ViewRel view
        ? view.keeping(best)
        : node.withInput(limit(node.input(), best));
  }

  private static SearchRequest.@Nullable Best best(SortRel sort, ViewRel.Loop loop) {
    List<SortKey> keys = sort.keys();
    if (keys.isEmpty()) {
      return null;
    }
    int output =
        keys.getFirst().value().variable() instanceof Variable key
            ? loop.results().indexOf(key) - 1
            : -1;
    if (output >= 0 && !loop.request().outputs().get(output).function().equals(ViewRel.OFFSETS)) {
      return new SearchRequest.Best(
          sort.limit(), output, keys.getFirst().descending(), keys.size() > 1);
    }
    List<SearchSource.Order> orders = loop.source().primarySort();
    for (int index = 0; index < keys.size(); index++) {
      SortKey key = keys.get(index);
      if (index == orders.size()
          || !loop.results().getFirst().equals(key.value().root().variable())
          || !orders
              .get(index)
              .equals(new SearchSource.Order(key.value().path(), key.descending()))) {
        return null;
      }
    }
    return new SearchRequest.Best(sort.limit(), SearchRequest.Best.PRIMARY_SORT, false, false);
  }
}
