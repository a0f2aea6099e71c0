package dev.quiver.frontend.index;

import dev.quiver.functions.expression.Expression;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSearch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way to serve a loop from indexes. Costs are in the units of {@code CostModel}.
 *
 * @param rows the likely number of rows that one search tests or gives
 * @param cost of one search, without that of its rows
 * @param functionCost of the function that the index stands in for, on one row; 0 for a comparison,
 *     and infinite if the query asks for the index
 * @param order the order by which it finds only the first rows, if it does
 */
public record IndexAccess(
    List<IndexDefinition> indexes,
    IndexSearch search,
    List<Expression> arguments,
    double rows,
    double cost,
    double functionCost,
    IndexQuery.@Nullable Order order) {
  /** Ordering a found row among the others, and reading its attributes away from its neighbours. */
  private static final double FETCH = 15;

  public double totalCost() {
    return cost + FETCH * rows;
  }

  IndexAccess cheaperBy(double saving) {
    return new IndexAccess(indexes, search, arguments, rows, cost - saving, functionCost, order);
  }
}
