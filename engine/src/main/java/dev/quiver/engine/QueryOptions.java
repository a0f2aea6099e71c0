package dev.quiver.engine;

import dev.quiver.engine.internal.QuerySettings;
import dev.quiver.exec.plan.OptimizerRule;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How one query runs. Immutable: each {@code with} method gives a changed copy. */
public final class QueryOptions {
  private static final QueryOptions DEFAULTS = new QueryOptions();

  private boolean fullCount;
  private boolean failOnWarning;
  private int maxWarningCount = 10;
  private Duration maxRuntime = Duration.ZERO;
  private long memoryLimit;
  private boolean profile;
  private boolean stream;
  private @Nullable Cancellation cancellation;
  private Set<OptimizerRule> disabledRules = Set.of();

  private QueryOptions() {}

  /** {@return ArangoDB's defaults: ten warnings at most, and nothing else set} */
  public static QueryOptions defaults() {
    return DEFAULTS;
  }

  /** {@return these options, with whether to count the rows before the last top-level LIMIT} */
  public QueryOptions withFullCount(boolean enabled) {
    return with(copy -> copy.fullCount = enabled);
  }

  /** {@return these options, with whether a warning fails the query} */
  public QueryOptions withFailOnWarning(boolean enabled) {
    return with(copy -> copy.failOnWarning = enabled);
  }

  /** {@return these options, with how many warnings are kept} */
  public QueryOptions withMaxWarningCount(int count) {
    requireNotNegative(count < 0, "maxWarningCount");
    return with(copy -> copy.maxWarningCount = count);
  }

  /** {@return these options, with the time after which the query fails; zero for no limit} */
  public QueryOptions withMaxRuntime(Duration limit) {
    requireNotNegative(limit.isNegative(), "maxRuntime");
    return with(copy -> copy.maxRuntime = limit.toDays() > 36_500 ? Duration.ZERO : limit);
  }

  /**
   * {@return these options, with the bytes that the query may hold; zero for the database's limit}
   */
  public QueryOptions withMemoryLimit(long bytes) {
    requireNotNegative(bytes < 0, "memoryLimit");
    return with(copy -> copy.memoryLimit = bytes);
  }

  /**
   * {@return these options, with whether {@link Cursor#plan} gets each operator's rows and time}
   */
  public QueryOptions withProfile(boolean enabled) {
    return with(copy -> copy.profile = enabled);
  }

  /**
   * {@return these options, with whether the query runs only as its rows are read} A streamed
   * result needs little memory, but an error can then arise in the middle of it. A query that
   * writes is never streamed.
   */
  public QueryOptions withStream(boolean enabled) {
    return with(copy -> copy.stream = enabled);
  }

  /** {@return these options, with a handle through which another thread can stop the query} */
  public QueryOptions withCancellation(Cancellation handle) {
    return with(copy -> copy.cancellation = handle);
  }

  /**
   * {@return these options, with optimizer rules switched off or on} The switches apply in order:
   * {@code -name} is off, {@code +name} is on, and {@code all} names every rule that can be off.
   *
   * @throws IllegalArgumentException if a rule is unknown, or cannot be switched off
   */
  public QueryOptions withOptimizerRules(List<String> switches) {
    Set<OptimizerRule> disabled =
        OptimizerRule.disabledBy(
            switches,
            reason -> {
              throw new IllegalArgumentException(reason);
            });
    return with(copy -> copy.disabledRules = disabled);
  }

  QuerySettings settings() {
    return new QuerySettings(
        fullCount,
        failOnWarning,
        maxWarningCount,
        maxRuntime,
        memoryLimit,
        profile,
        stream,
        cancellation == null ? null : cancellation.signal(),
        disabledRules);
  }

  private QueryOptions with(Consumer<QueryOptions> change) {
    QueryOptions copy = new QueryOptions();
    copy.fullCount = fullCount;
    copy.failOnWarning = failOnWarning;
    copy.maxWarningCount = maxWarningCount;
    copy.maxRuntime = maxRuntime;
    copy.memoryLimit = memoryLimit;
    copy.profile = profile;
    copy.stream = stream;
    copy.cancellation = cancellation;
    copy.disabledRules = disabledRules;
    change.accept(copy);
    return copy;
  }

  private static void requireNotNegative(boolean negative, String what) {
    if (negative) {
      throw new IllegalArgumentException(what + " must not be negative");
    }
  }
}
