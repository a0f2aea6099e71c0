package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Binding;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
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
  private static final int MOST_MEMBERS = 32;

  public CompoundKeyRule() {
    super(OptimizerRule.SPLIT_COMPOUND_KEYS, AggregateRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof AggregateRel aggregate
        && aggregate.keys().stream().anyMatch(key -> isCompound(key.value()));
  }

  private static boolean isCompound(Rex value) {
    return (value.form() == ExpressionKind.Plain.ARRAY || value.members() != null)
        && !value.arguments().isEmpty()
        && value.arguments().size() <= MOST_MEMBERS;
  }

  @Override
  protected AqlRel rewrite(AggregateRel aggregate) {
    List<Binding> keys = new ArrayList<>();
    List<Binding> rebuilt = new ArrayList<>();
    for (Binding key : aggregate.keys()) {
      if (!isCompound(key.value())) {
        keys.add(key);
        continue;
      }
      List<Rex> parts = new ArrayList<>(key.value().arguments());
      // An object's arguments are names and values in turn.
      int step = key.value().form() == ExpressionKind.Plain.ARRAY ? 1 : 2;
      for (int position = step - 1; position < parts.size(); position += step) {
        keys.add(new Binding(aggregate.planning().temporary(), parts.get(position)));
        parts.set(position, Rex.reference(keys.getLast().variable()));
      }
      rebuilt.add(new Binding(key.variable(), Rex.of(key.value().form(), parts)));
    }
    AqlRel result = new AggregateRel(aggregate.input(), keys, aggregate.calls());
    for (Binding key : rebuilt) {
      result = new ComputeRel(result, key.variable(), key.value());
    }
    return result;
  }
}
