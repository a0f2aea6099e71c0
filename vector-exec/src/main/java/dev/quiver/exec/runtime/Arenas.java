package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Scratch;
import java.lang.ref.SoftReference;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.LinkedBlockingDeque;

/**
 * Arrays for rows that are held until a run ends. They pass from run to run, as zeroing fresh ones
 * and having the garbage collector copy them costs more than filling them. The collector takes idle
 * ones back when memory is short.
 */
public final class Arenas {
  private static final int MOST_IDLE = Runtime.getRuntime().availableProcessors();

  /** Together, idle arenas take at most an eighth of the heap. */
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 8 / MOST_IDLE;

  private static final BlockingDeque<SoftReference<Scratch>> IDLE =
      new LinkedBlockingDeque<>(MOST_IDLE);

  private Arenas() {}

  /** Memory for one thread, which nothing may refer to after the run. */
  public static Scratch lease(ExecutionScope scope) {
    SoftReference<Scratch> idle = IDLE.pollFirst();
    Scratch kept = idle == null ? null : idle.get();
    Scratch arena = kept == null ? new Scratch() : kept;
    scope.onClose(
        () -> {
          arena.releaseKeeping(MOST_BYTES);
          boolean _ = IDLE.offerFirst(new SoftReference<>(arena));
        });
    return arena;
  }
}
