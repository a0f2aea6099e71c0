package dev.quiver.frontend.join;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.index.IndexLookupRel;
import dev.quiver.frontend.join.JoinGraph.Condition;
import dev.quiver.frontend.join.JoinGraph.Equality;
import dev.quiver.frontend.join.JoinGraph.Member;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Builds the nodes of a join tree, with each condition at the first place that has all it needs.
 */
final class JoinTreeBuilder {
  private final JoinCandidates candidates;
  private final JoinGraph graph;
  private final Map<Integer, AqlRel> relations;
  private final boolean ordered;

  /** The relations are given by element. Those that are scans are taken from the graph. */
  JoinTreeBuilder(JoinCandidates candidates, Map<Integer, AqlRel> relations, boolean ordered) {
    this.candidates = candidates;
    graph = candidates.graph();
    this.relations = relations;
    this.ordered = ordered;
  }

  AqlRel build(JoinTree tree) {
    if (tree.input() == null) {
      return relation(tree.element(), newConditions(tree.set(), 0, 0));
    }
    AqlRel input = build(tree.input());
    long before = tree.input().set();
    if (tree.build() != null) {
      return join(tree, input, before, tree.build());
    }
    AqlRel node = graph.elements().get(tree.element()).node();
    List<Expression> tests = newConditions(tree.set(), before, 0);
    if (tree.kind() == JoinTree.Kind.STEP) {
      return FilterRel.over(node.withInput(input), tests);
    }
    if (tree.kind() == JoinTree.Kind.SEARCH) {
      node.planning().applied(OptimizerRule.USE_INDEXES);
      return IndexLookupRel.over(
          input,
          (ScanRel) node,
          Objects.requireNonNull(candidates.search(before, tree.element())),
          tests);
    }
    JoinCandidates.Lookup lookup =
        Objects.requireNonNull(candidates.lookup(before, tree.element()));
    tests.remove(equal(lookup.value(), lookup.key()));
    tests.remove(equal(lookup.key(), lookup.value()));
    return FilterRel.over(
        ((ScanRel) node).lookUp(input, lookup.key().value(), lookup.value().value()), tests);
  }

  private AqlRel relation(int element, List<Expression> tests) {
    if (!(graph.elements().get(element).node() instanceof ScanRel scan)) {
      return FilterRel.over(Objects.requireNonNull(relations.get(element)), tests);
    }
    List<Expression> conditions = new ArrayList<>(scan.conditions());
    tests.stream().filter(scan::accepts).forEach(conditions::add);
    tests.removeIf(scan::accepts);
    return FilterRel.over(scan.withConditions(conditions), tests);
  }

  private AqlRel join(JoinTree tree, AqlRel probe, long probeSet, JoinTree buildTree) {
    AqlRel build = build(buildTree);
    List<Expression> residual = newConditions(tree.set(), probeSet, buildTree.set());
    List<Expression> probeKeys = new ArrayList<>();
    List<Expression> buildKeys = new ArrayList<>();
    // A key is evaluated for rows without a partner too, so one that can warn is the last resort.
    for (Equality equality :
        graph.equalities().stream().sorted(Comparator.comparing(Equality::warns)).toList()) {
      Member left = JoinCandidates.within(equality, probeSet);
      Member right = JoinCandidates.within(equality, buildTree.set());
      if (left != null
          && right != null
          && (!equality.warns() || probeKeys.isEmpty())
          && (residual.remove(equal(left, right)) || residual.remove(equal(right, left)))) {
        probeKeys.add(left.value());
        buildKeys.add(right.value());
      }
    }
    return new JoinRel(
        probe,
        build,
        new JoinRel.Match(probeKeys, buildKeys, residual),
        ordered,
        tree.rows() / Math.max(1, probe.rows() * build.rows()));
  }

  /**
   * The conditions that a set can test and neither of its two parts has. An empty part has none.
   */
  private List<Expression> newConditions(long set, long first, long second) {
    List<Condition> found = new ArrayList<>();
    for (Equality equality : graph.equalities()) {
      // Within each part the members are equal already, so its first stands for all.
      Member anchor = null;
      Member firstOfFirst =
          JoinGraph.covers(first, equality.needs()) ? JoinCandidates.within(equality, first) : null;
      Member firstOfSecond =
          JoinGraph.covers(second, equality.needs())
              ? JoinCandidates.within(equality, second)
              : null;
      List<Member> apart =
          new ArrayList<>(Stream.of(firstOfFirst, firstOfSecond).filter(Objects::nonNull).toList());
      for (Member member : equality.members()) {
        if (isNew(member.needs() | equality.needs(), set, first, second)
            && !apart.contains(member)) {
          apart.add(member);
        }
      }
      for (Member member : JoinGraph.covers(set, equality.needs()) ? apart : List.<Member>of()) {
        if (anchor == null) {
          anchor = member;
        } else {
          found.add(new Condition(equal(anchor, member), equality.needs(), equality.position()));
        }
      }
    }
    graph.conditions().stream()
        .filter(condition -> isNew(condition.needs(), set, first, second))
        .forEach(found::add);
    // What can warn comes last, in its written order, when all that was written before it has held.
    found.sort(
        Comparator.comparingInt(
            condition -> condition.test().isQuiet() ? -1 : condition.position()));
    return found.stream().map(Condition::test).collect(Collectors.toCollection(ArrayList::new));
  }

  private static boolean isNew(long needs, long set, long first, long second) {
    return JoinGraph.covers(set, needs)
        && !JoinGraph.covers(first, needs)
        && !JoinGraph.covers(second, needs);
  }

  private static Expression equal(Member left, Member right) {
    return left.value().equalTo(right.value());
  }
}
