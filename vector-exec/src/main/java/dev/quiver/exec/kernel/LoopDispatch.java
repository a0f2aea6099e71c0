package dev.quiver.exec.kernel;

import org.slf4j.LoggerFactory;

/** The one place that chooses between SIMD and scalar loops. */
public final class LoopDispatch {
  private static final ScalarLoops SCALAR = new ScalarLoops();
  private static final ScalarLoops WARMING = new WarmupAwareLoops();

  /** Shorter runs fill no word of a mask. */
  private static final int SHORTEST_RUN = 64;

  /** Whether a loop waits for its warm-up before it uses SIMD. Tests are too small to wait. */
  private static final boolean WARM_UP = !"false".equals(System.getProperty("quiver.simd.warmUp"));

  private LoopDispatch() {}

  /**
   * The loops for a run of this many values; see {@link SimdWarmupState} for when they are SIMD.
   */
  public static ScalarLoops forSize(int size) {
    return size < SHORTEST_RUN ? SCALAR : WARM_UP ? WARMING : Chosen.LOOPS;
  }

  public static ScalarLoops scalar() {
    return SCALAR;
  }

  /**
   * The SIMD loops, unless the JVM or the processor lacks them, or the property {@code quiver.simd}
   * is false.
   */
  public static ScalarLoops fastest() {
    return Chosen.LOOPS;
  }

  private static final class Chosen {
    static final ScalarLoops LOOPS = choose();

    private static ScalarLoops choose() {
      if ("false".equals(System.getProperty("quiver.simd"))) {
        return SCALAR;
      }
      try {
        return SimdLoops.orElse(SCALAR);
      } catch (NoClassDefFoundError _) {
        LoggerFactory.getLogger(LoopDispatch.class)
            .warn(
                "Running without SIMD; start Java with --add-modules jdk.incubator.vector to use"
                    + " it.");
        return SCALAR;
      }
    }
  }
}
