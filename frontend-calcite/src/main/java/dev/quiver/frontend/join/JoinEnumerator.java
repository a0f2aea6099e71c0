package dev.quiver.frontend.join;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Searches for the cheapest join tree: among all, bushy ones too, or greedily for many elements.
 *
 * <p>For {@code a.k == b.k AND b.j == c.j}, it keeps the cheapest tree for each of {a, b} and {b,
 * c}, and builds the one for {a, b, c} from those.
 */
final class JoinEnumerator {
  /** All trees of n elements take 3^n steps. */
  static final int MAX_EXHAUSTIVE = 10;

  private final JoinCandidates candidates;
  private final JoinOrderConstraints constraints;
  private final int size;

  private JoinEnumerator(JoinCandidates candidates, JoinOrderConstraints constraints) {
    this.candidates = candidates;
    this.constraints = constraints;
    size = candidates.graph().elements().size();
  }

  static JoinTree best(JoinCandidates candidates, JoinOrderConstraints constraints) {
    JoinEnumerator search = new JoinEnumerator(candidates, constraints);
    return Objects.requireNonNull(
        JoinTree.cheaper(
            asWritten(candidates),
            search.size <= MAX_EXHAUSTIVE ? search.exhaustive() : search.greedy()));
  }

  /** Each element within those before it, which is always allowed. */
  static JoinTree asWritten(JoinCandidates candidates) {
    JoinTree tree = Objects.requireNonNull(candidates.relation(0));
    for (int element = 1; element < candidates.graph().elements().size(); element++) {
      JoinTree relation = candidates.relation(element);
      tree =
          Objects.requireNonNull(
              JoinTree.cheaper(
                  candidates.extend(tree, element),
                  relation == null ? null : candidates.join(tree, relation)));
    }
    return tree;
  }

  private @Nullable JoinTree exhaustive() {
    @Nullable JoinTree[] best = new JoinTree[1 << size];
    for (int set = 1; set < best.length; set++) {
      best[set] =
          Integer.bitCount(set) == 1
              ? candidates.relation(Integer.numberOfTrailingZeros(set))
              : null;
      for (int inner = (set - 1) & set; inner != 0; inner = (inner - 1) & set) {
        JoinTree outer = best[set & ~inner];
        JoinTree bound = best[set];
        if (outer != null && (bound == null || outer.cost() < bound.cost())) {
          best[set] = JoinTree.cheaper(bound, combine(outer, inner, best[inner]));
        }
      }
    }
    return best[best.length - 1];
  }

  /** The cheapest way to put a set inside a tree, given the set's own tree if it has one. */
  private @Nullable JoinTree combine(JoinTree outer, long inner, @Nullable JoinTree innerTree) {
    boolean single = Long.bitCount(inner) == 1;
    if ((!single && innerTree == null) || !constraints.allows(outer.set(), inner)) {
      return null;
    }
    return JoinTree.cheaper(
        single ? candidates.extend(outer, Long.numberOfTrailingZeros(inner)) : null,
        innerTree == null ? null : candidates.join(outer, innerTree));
  }

  /** Merges the two parts that give the fewest rows until one is left, with cross joins last. */
  private @Nullable JoinTree greedy() {
    Map<Long, Optional<JoinTree>> parts = new LinkedHashMap<>();
    for (int element = 0; element < size; element++) {
      parts.put(1L << element, Optional.ofNullable(candidates.relation(element)));
    }
    Comparator<JoinTree> preference =
        Comparator.comparing(this::isCrossJoin)
            .thenComparingDouble(JoinTree::rows)
            .thenComparingDouble(JoinTree::cost);
    JoinTree chosen = null;
    while (parts.size() > 1) {
      chosen = null;
      for (JoinTree outer : parts.values().stream().flatMap(Optional::stream).toList()) {
        for (Map.Entry<Long, Optional<JoinTree>> inner : parts.entrySet()) {
          JoinTree tree =
              inner.getKey() == outer.set()
                  ? null
                  : combine(outer, inner.getKey(), inner.getValue().orElse(null));
          if (tree != null
              && (chosen == null || preference.compare(tree, chosen) < 0)
              && !constraints.strands(tree.set())) {
            chosen = tree;
          }
        }
      }
      if (chosen == null) {
        return null;
      }
      long merged = chosen.set();
      parts.keySet().removeIf(part -> JoinGraph.covers(merged, part));
      parts.put(merged, Optional.of(chosen));
    }
    return chosen;
  }

  private boolean isCrossJoin(JoinTree tree) {
    return tree.input() != null
        && tree.build() != null
        && !candidates.hasKey(tree.input().set(), tree.build().set());
  }
}
