package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates variables and subqueries only for the rows that a limit takes.
 *
 * <pre>Limit(Sort(Apply(x)))  →  Apply(Limit(Sort(x)))</pre>
 *
 * Not those that the sort reads, or that can fail.
 */
public final class LateEvaluationRule extends AqlRule<LimitRel> {
  public LateEvaluationRule() {
    super(OptimizerRule.EVALUATE_AFTER_LIMIT, LimitRel.class);
  }

  @Override
  protected @Nullable AqlRel rewrite(LimitRel limit) {
    List<AqlRel> lifted = new ArrayList<>();
    List<AqlRel> staying = new ArrayList<>(List.of(limit));
    Set<Variable> needed = new HashSet<>();
    AqlRel node = limit.input();
    for (;
        (node instanceof SortRel || (node instanceof StepRel step && step.isOneToOne()))
            && node.effect().isSkippable();
        node = node.input()) {
      if (node instanceof StepRel && Collections.disjoint(needed, node.defines())) {
        lifted.add(node);
      } else {
        staying.add(node);
        needed.addAll(node.reads());
      }
    }
    if (lifted.isEmpty()) {
      return null;
    }
    return node.under(staying).under(lifted);
  }
}
