package dev.quiver.frontend.join;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.WindowRel;
import dev.quiver.frontend.rules.AqlRule;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Map;

/**
 * Offers orders for a run of loops, with equalities as join keys and lookups.
 *
 * <pre>
 * MultiJoin[a.k == b.k](a, b)  →  Join(b, a)
 *                              or Sort[n](Join(b, Number[n](a)))
 * </pre>
 *
 * The second is for an {@code a} whose order shows: it may be hashed if the order is put back.
 */
public final class JoinOrderRule extends AqlRule<MultiJoinRel> {
  /** Another order than the written one must also save this share of the work. */
  private static final double WORTH_SHARE = 0.1;

  public JoinOrderRule() {
    super(OptimizerRule.ORDER_JOINS, MultiJoinRel.class);
  }

  @Override
  protected AqlRel rewrite(MultiJoinRel join) {
    JoinCandidates candidates = join.candidates();
    JoinTree best =
        JoinEnumerator.best(
            candidates,
            new JoinOrderConstraints(
                candidates.graph(), join.isObserved() ? 0 : Integer.MAX_VALUE, join.isPinned()));
    JoinTree written = JoinEnumerator.asWritten(candidates);
    return new JoinTreeBuilder(candidates, join.relations(), join.isObserved())
        .build(join.isObserved() && !isWorthIt(best, written) ? written : best);
  }

  private static boolean isWorthIt(JoinTree tree, JoinTree written) {
    return written.cost() - tree.cost()
        > Math.max(CostModel.WORTH_REORDERING, WORTH_SHARE * written.cost());
  }

  @Override
  protected List<AqlRel> alternatives(MultiJoinRel join) {
    JoinCandidates candidates = join.candidates();
    if (!join.isObserved()
        || join.isPinned()
        || !candidates.graph().elements().getFirst().node().hasOrder()) {
      return List.of(rewrite(join));
    }
    JoinTree free =
        JoinEnumerator.best(candidates, new JoinOrderConstraints(candidates.graph(), 1, false));
    if (!isWorthIt(free, JoinEnumerator.asWritten(candidates))) {
      return List.of(rewrite(join));
    }
    Variable number = join.planning().temporary();
    Map<Integer, AqlRel> relations = join.relations();
    relations.put(0, WindowRel.numbering(join.input(), number));
    return List.of(
        rewrite(join),
        SortRel.ascending(
            new JoinTreeBuilder(candidates, relations, true).build(free), List.of(number)));
  }
}
