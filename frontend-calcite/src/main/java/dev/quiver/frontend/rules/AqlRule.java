package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/**
 * A rule about one kind of node. The Hep planner replaces the node by what the rule makes of it, so
 * there a rule must not fire on its own result; the Volcano planner keeps whichever costs less.
 */
public abstract class AqlRule<T extends AqlRel> extends RelRule<RelRule.Config> {
  private final OptimizerRule name;
  private final Class<T> kind;

  protected AqlRule(OptimizerRule name, Class<T> kind) {
    super(new Pattern(name.label(), builder -> builder.operand(kind).anyInputs()));
    this.name = name;
    this.kind = kind;
  }

  public final OptimizerRule name() {
    return name;
  }

  /** A tree that gives the same rows as the node; null if the rule does not apply. */
  protected abstract @Nullable AqlRel rewrite(T node);

  /** The trees among which cost is to choose. Most rules know of one. */
  protected List<AqlRel> alternatives(T node) {
    AqlRel rewritten = rewrite(node);
    return rewritten == null ? List.of() : List.of(rewritten);
  }

  /** Whether the rule may apply; a planner is not even started for a tree where none may. */
  public boolean concerns(AqlRel node) {
    return kind.isInstance(node);
  }

  @Override
  public final void onMatch(RelOptRuleCall call) {
    T node = kind.cast(call.rel(0));
    if (node.planning().allows(name) && concerns(node)) {
      for (AqlRel alternative : alternatives(node)) {
        if (call.getPlanner() == node.planning().volcano()) {
          alternative.proposedBy(name);
        } else {
          node.planning().applied(name);
        }
        call.transformTo(alternative);
      }
    }
  }

  /** A rule's configuration is fixed, and it builds its nodes itself. */
  private record Pattern(String description, OperandTransform operandSupplier) implements Config {
    @Override
    public RelBuilderFactory relBuilderFactory() {
      return (_, _) -> {
        throw new UnsupportedOperationException();
      };
    }

    @Override
    public RelOptRule toRule() {
      throw new UnsupportedOperationException();
    }

    @Override
    public Config withRelBuilderFactory(RelBuilderFactory factory) {
      return this;
    }

    @Override
    public Config withDescription(@Nullable String changed) {
      return new Pattern(Objects.requireNonNull(changed), operandSupplier);
    }

    @Override
    public Config withOperandSupplier(OperandTransform changed) {
      return new Pattern(description, changed);
    }
  }
}
