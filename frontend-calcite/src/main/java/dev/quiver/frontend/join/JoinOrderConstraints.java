package dev.quiver.frontend.join;

import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.SemiJoinRel;
import dev.quiver.frontend.join.JoinGraph.Element;

/**
 * Which loops must stay inside which. Each loop has a rank, and ranks may only rise inward.
 * Neighbouring loops without an order of their own share one, and so may change places.
 */
final class JoinOrderConstraints {
  /** The rank of an element that leaves the order of rows as it is. */
  private static final int ANY = -1;

  private final int[] ranks;
  private final boolean pinned;

  /**
   * Ranks the elements.
   *
   * @param orderedFrom the first element whose order must be kept
   * @param pinned whether the first element must stream through all joins, never be hashed
   */
  JoinOrderConstraints(JoinGraph graph, int orderedFrom, boolean pinned) {
    this.pinned = pinned;
    ranks = new int[graph.elements().size()];
    int rank = 0;
    for (int index = 0; index < ranks.length; index++) {
      Element element = graph.elements().get(index);
      boolean ordered =
          index >= orderedFrom
              && (element.step() == null ? element.node().hasOrder() : element.step().ordersRows());
      boolean loops =
          element.step() == null
              ? !isOuterRows(element.node())
              : !(element.step().isOneToOne() || element.step() instanceof SemiJoinRel);
      ranks[index] = ordered ? rank + 1 : loops ? rank : ANY;
      rank += ordered ? 2 : 0;
    }
  }

  /** Each outer row has a partition of its own, wherever its rows turn up. */
  private static boolean isOuterRows(AqlRel relation) {
    return relation instanceof OuterRel
        || (relation instanceof FilterRel && relation.input() instanceof OuterRel);
  }

  /** Whether the loops of one set may run inside those of another. */
  boolean allows(long outer, long inner) {
    return !(pinned && (inner & 1) != 0) && highest(outer) <= lowest(inner);
  }

  /** Whether a loop outside the set would have to lie between two within it. */
  boolean strands(long set) {
    int lowest = lowest(set);
    int highest = highest(set);
    for (int index = 0; index < ranks.length; index++) {
      if ((set >>> index & 1) == 0 && lowest < ranks[index] && ranks[index] < highest) {
        return true;
      }
    }
    return false;
  }

  private int highest(long set) {
    int highest = ANY;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      highest = Math.max(highest, ranks[Long.numberOfTrailingZeros(rest)]);
    }
    return highest;
  }

  private int lowest(long set) {
    int lowest = Integer.MAX_VALUE;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      int rank = ranks[Long.numberOfTrailingZeros(rest)];
      lowest = rank == ANY ? lowest : Math.min(lowest, rank);
    }
    return lowest;
  }
}
