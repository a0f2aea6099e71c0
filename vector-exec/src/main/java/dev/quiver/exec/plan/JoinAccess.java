package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a join's residual condition implies, in a form by which the build rows can be searched. The
 * residual is still tested, so this only saves time. Nothing here warns or fails.
 */
public sealed interface JoinAccess {
  /**
   * Bounds that the probe row sets on the build row; at least one.
   *
   * @param below has the build side as its lesser value
   * @param above has it as its greater
   */
  record Range(@Nullable Inequality below, @Nullable Inequality above) implements JoinAccess {}

  /**
   * {@code lesser <= greater}; with a margin, which either side gives, {@code lesser - greater <=
   * margin}.
   */
  record Inequality(
      Expression lesser, Expression greater, @Nullable Expression margin, boolean strict) {}

  /** Two arrays share an element. */
  record Overlap(Expression probe, Expression build) implements JoinAccess {}

  /** The probe row's string starts with an element of the build row's array. */
  record Prefix(Expression text, Expression prefixes) implements JoinAccess {}

  /** At least one of several holds. */
  record AnyOf(List<JoinAccess> alternatives) implements JoinAccess {}
}
