package dev.quiver.frontend.join;

import dev.quiver.frontend.join.JoinGraph.Condition;
import dev.quiver.frontend.join.JoinGraph.Element;
import dev.quiver.frontend.join.JoinGraph.Equality;
import dev.quiver.frontend.join.JoinGraph.Member;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Estimates the rows of any set of a graph's elements, whatever their order. Of equal columns, the
 * one with fewer values is taken to have only values of the other.
 */
final class JoinCardinalityEstimator {
  private final JoinGraph graph;

  /** What the rows are multiplied by when a set has all of a mask. */
  private final Map<Long, Double> factors = new LinkedHashMap<>();

  private final Map<Long, Double> known = new HashMap<>();

  JoinCardinalityEstimator(JoinGraph graph) {
    this.graph = graph;
    for (int index = 0; index < graph.elements().size(); index++) {
      Element element = graph.elements().get(index);
      multiply(
          1L << index, element.step() == null ? element.node().rows() : element.step().fanOut());
    }
    Map<Long, List<Expression>> tests = new LinkedHashMap<>();
    for (Condition condition : graph.conditions()) {
      tests.computeIfAbsent(condition.needs(), _ -> new ArrayList<>()).add(condition.test());
    }
    tests.forEach((needs, together) -> multiply(needs, graph.statistics().selectivity(together)));
    correctCompoundKeys();
  }

  private void multiply(long needs, double factor) {
    factors.merge(needs, factor, (first, second) -> first * second);
  }

  /**
   * The columns of a compound key are not independent: they have no more combinations than the
   * smaller of the two collections has documents.
   */
  private void correctCompoundKeys() {
    Map<Long, List<Member>> pairs = new LinkedHashMap<>();
    for (Equality equality : graph.equalities()) {
      for (Member first : equality.members()) {
        for (Member second : equality.members()) {
          if (first.needs() < second.needs()) {
            pairs
                .computeIfAbsent(
                    first.needs() | second.needs() | equality.needs(), _ -> new ArrayList<>())
                .addAll(List.of(first, second));
          }
        }
      }
    }
    pairs.forEach(
        (needs, members) -> {
          double product = 1;
          double widest = 1;
          double[] documents = {0, 0};
          for (int index = 0; index < members.size(); index += 2) {
            double distinct =
                Math.max(members.get(index).distinct(), members.get(index + 1).distinct());
            product = Math.min(product * distinct, 1e100);
            widest = Math.max(widest, distinct);
            for (int side = 0; side < 2; side++) {
              documents[side] =
                  Math.max(
                      documents[side],
                      graph.statistics().population(members.get(index + side).value()));
            }
          }
          double smaller = Math.min(documents[0], documents[1]);
          multiply(
              needs,
              product
                  / Math.clamp(
                      smaller > 0 ? smaller : Math.max(documents[0], documents[1]),
                      Math.min(widest, product),
                      product));
        });
  }

  double rows(long set) {
    return known.computeIfAbsent(set, this::estimate);
  }

  private double estimate(long set) {
    // Logarithms, since the product of many large collections overflows before its conditions
    // count.
    double logarithm = 0;
    for (Map.Entry<Long, Double> factor : factors.entrySet()) {
      logarithm +=
          JoinGraph.covers(set, factor.getKey())
              ? Math.log(Math.max(factor.getValue(), 1e-100))
              : 0;
    }
    for (Equality equality : graph.equalities()) {
      double fewest = Double.POSITIVE_INFINITY;
      for (Member member : equality.members()) {
        if (JoinGraph.covers(set, member.needs() | equality.needs())) {
          logarithm -=
              fewest == Double.POSITIVE_INFINITY
                  ? 0
                  : Math.log(Math.max(fewest, member.distinct()));
          fewest = Math.min(fewest, member.distinct());
        }
      }
    }
    return Math.clamp(Math.exp(logarithm), 1, 1e30);
  }
}
