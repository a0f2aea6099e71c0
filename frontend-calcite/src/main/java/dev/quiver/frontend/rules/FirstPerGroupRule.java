package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Binding;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.functions.Effect;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/**
 * Where a COLLECT takes only the first row of each group after a SORT, drops the rows that cannot
 * be first before they are sorted.
 *
 * <pre>Aggregate[k; FIRST](Sort[v](x))  →  Aggregate[k; FIRST](Sort[v](FirstPerGroup[k; v](x)))
 * </pre>
 *
 * Not if an expression above can warn, since it would see fewer rows.
 */
public final class FirstPerGroupRule {
  private FirstPerGroupRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof AggregateRel groups)
        || !(groups.input() instanceof SortRel sort)
        || sort.limit() != SortRel.ALL
        || sort.keys().isEmpty()
        || groups.keys().isEmpty()
        || groups.hasOuter()
        || groups.effect().and(sort.effect()) != Effect.NONE
        || !groups.calls().stream().allMatch(call -> call.function() == AggregateFunction.FIRST)) {
      return node;
    }
    node.planning().applied(OptimizerRule.PREFILTER_FIRST_PER_GROUP);
    List<Rex> keys = groups.keys().stream().map(Binding::value).toList();
    return groups.withInput(
        sort.withInput(new FirstPerGroupRel(sort.input(), keys, sort.keys().getFirst())));
  }

  private static final class FirstPerGroupRel extends AqlRel {
    private final List<Rex> keys;
    private final SortRel.Key order;

    FirstPerGroupRel(RelNode input, List<Rex> keys, SortRel.Key order) {
      super(List.of(input));
      this.keys = keys;
      this.order = order;
    }

    @Override
    public List<Rex> expressions() {
      return Stream.concat(keys.stream(), Stream.of(order.value())).toList();
    }

    @Override
    public AqlRel with(List<RelNode> inputs, UnaryOperator<Rex> rewrite) {
      return new FirstPerGroupRel(
          inputs.getFirst(),
          Rex.map(keys, rewrite),
          new SortRel.Key(rewrite.apply(order.value()), order.descending()));
    }

    @Override
    public PhysicalPlan lower(Lowering lowering) {
      return new PhysicalPlan.FirstPerGroup(
          lowering.plan(input()),
          lowering.expressions(keys),
          new PhysicalPlan.SortKey(lowering.expression(order.value()), order.descending()));
    }

    @Override
    public String describe() {
      return "FILTER MAY BE FIRST BY " + order + " FOR " + Lowering.list(keys);
    }
  }
}
