package dev.quiver.frontend.rewrite;

import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Where and how the variables of a query are read. */
final class VariableUsage {
  private static final int REPEATED = -1;

  private final Map<Variable, Uses> uses = new HashMap<>();
  private int stretches;

  /** The uses of one variable. */
  static final class Uses {
    private final Set<String> attributes = new HashSet<>();
    private int count;
    private int whole;
    private int stretch;
    private boolean repeated;
    private boolean scattered;
    private @Nullable AqlRel reader;

    int count() {
      return count;
    }

    /** The attributes that are read of it, or null if it is also used whole. */
    @Nullable Set<String> attributes() {
      return whole > 0 ? null : attributes;
    }

    /** Whether one node has all the uses, and for no more rows than the variable is defined for. */
    boolean isLocal() {
      return !repeated && !scattered;
    }
  }

  VariableUsage(AqlRel root) {
    visit(root);
  }

  Uses of(Variable variable) {
    return uses.computeIfAbsent(variable, _ -> new Uses());
  }

  /** Gives the node's stretch: a run of nodes within which rows can only become fewer. */
  private int visit(AqlRel node) {
    int stretch = ++stretches;
    for (AqlRel input : node.inputs().reversed()) {
      stretch = visit(input);
    }
    if (node.body() != null) {
      visit(node.body());
    }
    boolean multiplies =
        node instanceof JoinRel || (node instanceof StepRel step && !step.isOneToOne());
    boolean oncePerRow = !multiplies || node instanceof UnnestRel;
    for (Expression expression : node.expressions()) {
      read(expression, node, oncePerRow ? stretch : REPEATED);
    }
    stretch = multiplies || node.effect() == Effect.VOLATILE ? ++stretches : stretch;
    for (Variable variable : node.defines()) {
      of(variable).stretch = stretch;
    }
    return stretch;
  }

  private void read(Expression expression, AqlRel reader, int stretch) {
    if (expression.variables().isEmpty()) {
      return;
    }
    if (expression.form() instanceof ExpressionKind.Attribute(String name)
        && expression.argument(0).variable() instanceof Variable variable) {
      use(variable, reader, stretch).attributes.add(name);
    } else if (expression.variable() instanceof Variable variable) {
      use(variable, reader, stretch).whole++;
    } else {
      for (int index = 0; index < expression.arguments().size(); index++) {
        read(
            expression.argument(index),
            reader,
            index > 0 && expression.form() instanceof ExpressionKind.Expand ? REPEATED : stretch);
      }
    }
  }

  private Uses use(Variable variable, AqlRel reader, int stretch) {
    Uses found = of(variable);
    found.count++;
    found.repeated |= stretch != found.stretch;
    found.scattered |= found.reader != null && found.reader != reader;
    found.reader = reader;
    return found;
  }
}
