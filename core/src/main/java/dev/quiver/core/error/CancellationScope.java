package dev.quiver.core.error;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets code that knows no query, such as the comparison of two values or a planner's rule, be
 * stopped. A query runs its threads within a scope; such code reports its work by {@link #poll},
 * and every so often the scope's check runs, which throws if the query is cancelled or overdue.
 */
public final class CancellationScope {
  /** A check may read the clock, which costs about as much as ten steps. */
  private static final int STEPS_PER_CHECK = 4096;

  private static final ThreadLocal<@Nullable CancellationScope> CURRENT = new ThreadLocal<>();

  private final Runnable check;
  private long steps;

  private CancellationScope(Runnable check) {
    this.check = check;
  }

  /** Does the work under the check, and under those of the scopes that this thread is in. */
  public static <T> T call(Runnable check, Supplier<T> work) {
    CancellationScope outer = CURRENT.get();
    CURRENT.set(
        new CancellationScope(
            outer == null
                ? check
                : () -> {
                  check.run();
                  outer.check.run();
                }));
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** As {@link #call}, for work without a result. */
  public static void run(Runnable check, Runnable work) {
    boolean _ =
        call(
            check,
            () -> {
              work.run();
              return true;
            });
  }

  /** This thread's check, for the threads that work for it. It does nothing outside a scope. */
  public static Runnable currentCheck() {
    CancellationScope scope = CURRENT.get();
    return scope == null ? () -> {} : scope.check;
  }

  /** Reports steps of work, each about that of visiting one value. Does nothing outside a scope. */
  public static void poll(long count) {
    CancellationScope scope = CURRENT.get();
    if (scope != null) {
      scope.steps += count;
      if (scope.steps >= STEPS_PER_CHECK) {
        scope.steps = 0;
        scope.check.run();
      }
    }
  }
}
