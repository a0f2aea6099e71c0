package dev.quiver.frontend.graph;

import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/**
 * A run of filters and steps, from the top down, that treat each row on its own and may be spared
 * any row, with the node under them.
 */
public record StreamingOperatorChain(List<AqlRel> nodes, AqlRel bottom) {
  /** The chain from a node down to the first that is wanted or cannot be part of one. */
  public static StreamingOperatorChain downTo(AqlRel top, Predicate<AqlRel> wanted) {
    List<AqlRel> nodes = new ArrayList<>();
    AqlRel node = top;
    for (; !wanted.test(node) && admits(node); node = node.input()) {
      nodes.add(node);
    }
    return new StreamingOperatorChain(nodes, node);
  }

  public static boolean admits(AqlRel node) {
    return (node instanceof FilterRel || node instanceof StepRel) && node.effect().isSkippable();
  }

  /** Whether the expression reads nothing that the chain defines. */
  boolean isBlindTo(Expression expression) {
    return nodes.stream()
        .allMatch(node -> Collections.disjoint(node.defines(), expression.variables()));
  }

  /** The same nodes over another bottom. */
  AqlRel over(AqlRel newBottom) {
    return newBottom.under(nodes);
  }
}
