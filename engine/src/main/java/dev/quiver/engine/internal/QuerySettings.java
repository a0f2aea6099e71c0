package dev.quiver.engine.internal;

import dev.quiver.exec.plan.OptimizerRule;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options of one query; a limit of zero is no limit. */
public record QuerySettings(
    boolean fullCount,
    boolean failOnWarning,
    int maxWarningCount,
    Duration maxRuntime,
    long memoryLimit,
    boolean profile,
    boolean stream,
    @Nullable CancelSignal cancel,
    Set<OptimizerRule> disabledRules) {
  static final QuerySettings DEFAULT =
      new QuerySettings(false, false, 0, Duration.ZERO, 0, false, false, null, Set.of());
}
