package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Groups by the members of an array or object literal, and builds it once for each group.
 *
 * <pre>Aggregate[k = [a, b]](x)  →  Compute[k = [k1, k2]](Aggregate[k1 = a, k2 = b](x))</pre>
 *
 * Literals of one form are equal exactly where their members are.
 */
public final class CompoundKeyRule extends AqlRule<AggregateRel> {

  public CompoundKeyRule() {
    super(OptimizerRule.SPLIT_COMPOUND_KEYS, AggregateRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof AggregateRel aggregate
        && aggregate.keys().stream().anyMatch(key -> !key.value().components().isEmpty());
  }

  @Override
  protected AqlRel rewrite(AggregateRel aggregate) {
    List<Assignment> keys = new ArrayList<>();
    List<Assignment> rebuilt = new ArrayList<>();
    for (Assignment key : aggregate.keys()) {
      if (key.value().components().isEmpty()) {
        keys.add(key);
        continue;
      }
      List<Expression> parts = new ArrayList<>(key.value().arguments());
      // An object's arguments are names and values in turn.
      int step = key.value().form() == ExpressionKind.Plain.ARRAY ? 1 : 2;
      for (int position = step - 1; position < parts.size(); position += step) {
        keys.add(new Assignment(aggregate.planning().temporary(), parts.get(position)));
        parts.set(position, Expression.reference(keys.getLast().variable()));
      }
      rebuilt.add(new Assignment(key.variable(), Expression.of(key.value().form(), parts)));
    }
    return ComputeRel.over(new AggregateRel(aggregate.input(), keys, aggregate.calls()), rebuilt);
  }
}
