package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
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
    List<Expression> keys = groups.keys().stream().map(Assignment::value).toList();
    return groups.withInput(
        sort.withInput(new FirstPerGroupRel(sort.input(), keys, sort.keys().getFirst())));
  }

  private static final class FirstPerGroupRel extends AqlRel {
    private final List<Expression> keys;
    private final SortKey order;

    FirstPerGroupRel(RelNode input, List<Expression> keys, SortKey order) {
      super(List.of(input));
      this.keys = keys;
      this.order = order;
    }

    @Override
    public List<Expression> expressions() {
      return Stream.concat(keys.stream(), Stream.of(order.value())).toList();
    }

    @Override
    public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
      return new FirstPerGroupRel(
          inputs.getFirst(), Expression.map(keys, rewrite), order.map(rewrite));
    }

    @Override
    public PhysicalPlan lower(Lowering lowering) {
      return new PhysicalPlan.FirstPerGroup(lowering.plan(input()), keys, order);
    }

    @Override
    public String describe() {
      return "FILTER MAY BE FIRST BY " + order + " FOR " + Lowering.list(keys);
    }
  }
}
