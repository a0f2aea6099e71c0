package dev.quiver.engine.internal;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Counts the queries and imports that run in this process, so that the warm-up gives way to them.
 */
public final class Foreground {
  /** A pause between two queries of one series is no reason to compete with the second. */
  private static final long QUIET_NANOSECONDS = 300_000_000;

  private static final AtomicInteger RUNNING = new AtomicInteger();

  private static volatile @Nullable Engine background;
  private static volatile CancelSignal backgroundStep = new CancelSignal();
  private static volatile long lastEnd = System.nanoTime() - QUIET_NANOSECONDS;

  private Foreground() {}

  /** Work that counts until it is closed. */
  public interface Work extends AutoCloseable {
    @Override
    void close();
  }

  /** Counts work on this engine, and cancels the warm-up's current step. */
  public static Work enter(Engine engine) {
    if (engine == background) {
      return () -> {};
    }
    RUNNING.incrementAndGet();
    backgroundStep.raise();
    return () -> {
      lastEnd = System.nanoTime();
      RUNNING.decrementAndGet();
    };
  }

  /** Names the one engine whose work does not count. */
  public static void setBackground(@Nullable Engine engine) {
    background = engine;
  }

  /** A signal that the next foreground work raises; null if there is or just was some. */
  public static @Nullable CancelSignal whileIdle() {
    CancelSignal step = new CancelSignal();
    backgroundStep = step;
    return RUNNING.get() == 0 && System.nanoTime() - lastEnd >= QUIET_NANOSECONDS ? step : null;
  }
}
