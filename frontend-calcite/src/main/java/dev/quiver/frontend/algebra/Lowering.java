package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.explain.PlanNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Turns the algebra into a physical plan, and describes each node on the way. */
public final class Lowering {
  private static final int MAX_LISTED = 20;

  private List<PlanNode> inputs = new ArrayList<>();
  private @Nullable PlanNode body;

  private Lowering() {}

  public static PlanNode of(AqlRel root) {
    return new Lowering().describe(root);
  }

  /** Lowers an input of the node being lowered. */
  public PhysicalPlan plan(AqlRel input) {
    PlanNode node = describe(input);
    inputs.add(node);
    return node.plan();
  }

  /** Lowers the body of the node being lowered. */
  public PhysicalPlan body(AqlRel tree) {
    PlanNode node = describe(tree);
    body = node;
    return node.plan();
  }

  private PlanNode describe(AqlRel node) {
    List<PlanNode> siblings = inputs;
    PlanNode parentBody = body;
    inputs = new ArrayList<>();
    body = null;
    PhysicalPlan plan = node.lower(this);
    double cost = node.cost();
    for (PlanNode input : inputs) {
      cost += input.cost();
    }
    PlanNode described =
        new PlanNode(
            plan,
            plan.getClass().getSimpleName(),
            node.describe(),
            node.rows(),
            cost,
            List.copyOf(inputs),
            body);
    inputs = siblings;
    body = parentBody;
    return described;
  }

  /** The items between commas, for a description; of very many, the first. */
  public static String list(List<?> items) {
    StringJoiner text = new StringJoiner(", ", "", items.size() > MAX_LISTED ? ", ..." : "");
    for (Object item : items.subList(0, Math.min(items.size(), MAX_LISTED))) {
      text.add(item.toString());
    }
    return text.toString();
  }
}
