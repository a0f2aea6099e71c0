package dev.quiver.frontend.join;

import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.JoinAccessMatcher;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.frontend.join.JoinGraph.Element;
import dev.quiver.frontend.join.JoinGraph.Equality;
import dev.quiver.frontend.join.JoinGraph.Member;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ways to make a larger join tree of smaller ones, and their costs. */
final class JoinCandidates {
  private final JoinGraph graph;
  private final List<Expression> disjunctions;
  private final JoinCardinalityEstimator cardinalities;

  /** For each row of a step, or for all of a scan. Other relations cost the same in every tree. */
  private final double[] costs;

  /** For each element that is a scan. */
  private final Map<Integer, IndexSelection> choices = new HashMap<>();

  /** By element and by the conditions at hand, which many sets have in common. */
  private final Map<Map.Entry<Integer, List<Expression>>, Optional<IndexAccess>> searches =
      new HashMap<>();

  /** By condition, and by those of its elements that lie on the build side. */
  private final Map<Map.Entry<JoinGraph.Condition, Long>, Boolean> searchable = new HashMap<>();

  /** The key or id of a scan's document, and a value that it must equal. */
  record Lookup(Member key, Member value) {}

  JoinCandidates(JoinGraph graph) {
    this.graph = graph;
    cardinalities = new JoinCardinalityEstimator(graph);
    disjunctions =
        graph.conditions().stream()
            .map(JoinGraph.Condition::test)
            .filter(test -> test.form() == ExpressionKind.Plain.OR)
            .toList();
    costs = new double[graph.elements().size()];
    for (int index = 0; index < costs.length; index++) {
      Element element = graph.elements().get(index);
      if (element.step() != null) {
        costs[index] = element.step().costPerRow();
      } else if (element.node() instanceof ScanRel scan) {
        IndexSelection choice = new IndexSelection(scan);
        choices.put(index, choice);
        costs[index] = choice.cost();
      }
    }
  }

  JoinGraph graph() {
    return graph;
  }

  double rows(long set) {
    return cardinalities.rows(set);
  }

  /** The element alone; null for a step. */
  @Nullable JoinTree relation(int element) {
    return graph.elements().get(element).step() != null
        ? null
        : new JoinTree(
            JoinTree.Kind.RELATION, 1L << element, rows(1L << element), costs[element], null, null);
  }

  /** The tree with a step over it, or with a lookup in place of a scan; null if that cannot be. */
  @Nullable JoinTree extend(JoinTree input, int index) {
    Element element = graph.elements().get(index);
    long set = input.set() | 1L << index;
    JoinTree.Kind kind;
    double costPerRow;
    if (element.step() != null && JoinGraph.covers(input.set(), element.needs())) {
      kind = JoinTree.Kind.STEP;
      costPerRow = costs[index];
    } else if (lookup(input.set(), index) != null) {
      kind = JoinTree.Kind.LOOKUP;
      costPerRow = CostModel.KEY_LOOKUP;
    } else if (search(input.set(), index) instanceof IndexAccess access) {
      kind = JoinTree.Kind.SEARCH;
      costPerRow = Objects.requireNonNull(choices.get(index)).cost(access);
    } else {
      return null;
    }
    return new JoinTree(
        kind, set, rows(set), input.cost() + input.rows() * costPerRow, input, null);
  }

  /** How an index can find a scan's documents for each row of a set; null if none can. */
  @Nullable IndexAccess search(long input, int element) {
    IndexSelection choice = choices.get(element);
    if (choice == null || !(choice.hasIndexes() || choice.maySearch(disjunctions))) {
      return null;
    }
    long own = 1L << element;
    List<Expression> tests = new ArrayList<>(graph.elements().get(element).node().expressions());
    for (JoinGraph.Condition condition : graph.conditions()) {
      if ((condition.needs() & own) != 0 && JoinGraph.covers(input | own, condition.needs())) {
        tests.add(condition.test());
      }
    }
    for (Equality equality : graph.equalities()) {
      if (JoinGraph.covers(input | own, equality.needs())
          && within(equality, input) instanceof Member value) {
        equality.members().stream()
            .filter(key -> key.needs() == own)
            .forEach(key -> tests.add(key.value().equalTo(value.value())));
      }
    }
    return searches
        .computeIfAbsent(
            Map.entry(element, tests), _ -> Optional.ofNullable(choice.best(tests, null)))
        .orElse(null);
  }

  @Nullable Lookup lookup(long input, int element) {
    if (!(graph.elements().get(element).node() instanceof ScanRel scan)
        || !Objects.requireNonNull(choices.get(element)).allowsPrimary()) {
      return null;
    }
    for (Equality equality : graph.equalities()) {
      for (Member key : equality.members()) {
        if (key.needs() == 1L << element
            && scan.isKeyOrId(key.value())
            && JoinGraph.covers(input | key.needs(), equality.needs())) {
          for (Member value : equality.members()) {
            if (JoinGraph.covers(input, value.needs())) {
              return new Lookup(key, value);
            }
          }
        }
      }
    }
    return null;
  }

  JoinTree join(JoinTree probe, JoinTree build) {
    long set = probe.set() | build.set();
    double rows = rows(set);
    double cost =
        hasKey(probe.set(), build.set())
            ? CostModel.hashJoin(probe.rows(), build.rows(), rows)
            : canSearch(probe.set(), build.set())
                ? CostModel.searchJoin(probe.rows(), build.rows(), rows)
                : CostModel.crossJoin(probe.rows(), build.rows());
    return new JoinTree(
        JoinTree.Kind.JOIN, set, rows, probe.cost() + build.cost() + cost, probe, build);
  }

  /** Whether some other condition between the two sets lets the second be searched. */
  private boolean canSearch(long probe, long build) {
    for (JoinGraph.Condition condition : graph.conditions()) {
      long needs = condition.needs();
      if ((needs & probe) != 0
          && (needs & build) != 0
          && JoinGraph.covers(probe | build, needs)
          && searchable.computeIfAbsent(
              Map.entry(condition, needs & build),
              _ ->
                  JoinAccessMatcher.of(
                          List.of(condition.test()),
                          variable -> JoinGraph.covers(build, graph.owners(Set.of(variable))))
                      != null)) {
        return true;
      }
    }
    return false;
  }

  /** Whether an equality ties the two sets together. */
  boolean hasKey(long probe, long build) {
    for (Equality equality : graph.equalities()) {
      if (JoinGraph.covers(probe | build, equality.needs())
          && within(equality, probe) != null
          && within(equality, build) != null) {
        return true;
      }
    }
    return false;
  }

  /** The first member that the set has. */
  static @Nullable Member within(Equality equality, long set) {
    for (Member member : equality.members()) {
      if (JoinGraph.covers(set, member.needs())) {
        return member;
      }
    }
    return null;
  }
}
