package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSearch;
import java.util.List;
import java.util.SequencedMap;

/**
 * A vertex-centric index that can find those edges of a vertex that may pass a step's conditions.
 * The conditions still apply, so it changes neither the paths nor their order.
 *
 * @param depth that of the step; {@link Traversal#EVERY_DEPTH} for those without conditions of
 *     their own
 * @param direction outbound or inbound
 * @param arguments those of the search, which read the input row and the {@code parts}
 * @param parts what the arguments read of the path before the step
 * @param searchCost the number of edges that can be tested in the time of one search
 * @param hinted whether it is to be searched whatever that costs
 */
public record StepIndex(
    int depth,
    String collection,
    Direction direction,
    IndexDefinition index,
    IndexSearch search,
    List<Expression> arguments,
    SequencedMap<Variable, PathPart> parts,
    int searchCost,
    boolean hinted) {
  /**
   * The number of edges that can be tested in the time that a found one takes to place. Tests read
   * memory in sequence, while looking up the far end and searching the list miss the cache.
   */
  public static final int EDGE_COST = 200;
}
