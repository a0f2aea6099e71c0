package dev.quiver.exec.kernel;

import java.util.List;
import org.slf4j.LoggerFactory;

/** The one place that chooses between SIMD and scalar loops. */
public final class LoopDispatch {
  private static final ScalarLoops SCALAR = new ScalarLoops();
  private static final ScalarLoops WARMING = new WarmupAwareLoops();

  /** Shorter runs fill no word of a mask. */
  private static final int SHORTEST_RUN = 64;

  private static volatile Runnable moduleLoader = () -> {};

  private LoopDispatch() {}

  /**
   * The loops for a run of this many values; see {@link SimdWarmupState} for when they are SIMD.
   */
  public static ScalarLoops forSize(int size) {
    return size < SHORTEST_RUN ? SCALAR : WARMING;
  }

  /** Gives what makes the Vector API's module visible, to be run when SIMD is first wanted. */
  public static void setModuleLoader(Runnable loader) {
    moduleLoader = loader;
  }

  /** Tells that a scan of so many rows begins. */
  public static void expect(long rows) {
    SimdWarmupState.expect(rows);
  }

  /**
   * A step for each loop that has not yet switched to SIMD. It takes several such passes to switch
   * all.
   */
  public static List<Runnable> warmUpSteps() {
    return SimdWarmupState.steps();
  }

  /** Whether this thread has run a SIMD loop since it last asked. */
  public static boolean takeSimdUse() {
    return SimdWarmupState.takeUse();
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
      moduleLoader.run();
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
