package dev.quiver.exec.kernel;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Whether one SIMD loop is ready for use.
 *
 * <p>Until the optimizing JIT has compiled it, a loop in the Vector API is ten to a hundred times
 * slower than its twin, and so it is again whenever it takes a branch for the first time. Hence a
 * loop runs scalar until it has had enough values to deserve better. A thread of its own then runs
 * it on small samples that take every branch, and switches over once it wins.
 */
enum SimdWarmupState {
  BETWEEN_INTS,
  BETWEEN_LONGS,
  BETWEEN_DOUBLES,
  STORED_BYTES,
  STORED_SHORTS,
  STORED_INTS,
  STORED_LONGS,
  STORED_DOUBLES,
  COMPARE_INTS,
  COMPARE_LONGS,
  COMPARE_DOUBLES,
  SELECT,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,

  SUM,
  MIN,
  MAX,
  PARTITION,
  DOT,
  MANHATTAN,
  SQUARED_DISTANCE,
  INDEX_OF;

  /** Whether a loop waits for its warm-up before it uses SIMD. Tests are too small to wait. */
  private static final boolean WARM_UP = !"false".equals(System.getProperty("quiver.simd.warmUp"));

  /**
   * Loading the Vector API and compiling a loop take about half a second of a core, and SIMD then
   * saves a nanosecond a value. Started for one scan of 100 million values, it made that query a
   * third slower.
   */
  private static final long VALUES_BEFORE_WARMUP = 1 << 28;

  /**
   * The JIT vectorizes most of the scalar arithmetic by itself, so a warm-up repays its cost late.
   */
  private static final long ARITHMETIC_BEFORE_WARMUP = 1L << 31;

  /** After so many lost rounds, the scalar loop is taken to be the faster one here. */
  private static final int ROUND_LIMIT = 64;

  /** So many rounds call a loop often enough for the JIT to take it up. */
  private static final int EAGER_ROUNDS = 6;

  private static final long PAUSE_NANOSECONDS = 5_000_000;
  private static final int CALLS_PER_ROUND = 124;

  private static final ThreadLocal<boolean[]> USED = ThreadLocal.withInitial(() -> new boolean[1]);

  /** Uses are recorded only once someone has asked for them. */
  private static volatile boolean observed;

  /** The rows of the largest scan so far, which count for every loop that is called. */
  private static volatile long expected;

  @SuppressWarnings("ImmutableEnumChecker") // The state of the JIT is the process's own.
  private final Progress progress = new Progress();

  private static final class Progress {
    volatile @Nullable ScalarLoops settled;

    // Threads may lose each other's counts, which only delays the warm-up.
    long values;

    final AtomicBoolean warmingUp = new AtomicBoolean();
  }

  static void expect(long rows) {
    if (rows > expected) {
      expected = rows;
    }
  }

  static boolean takeUse() {
    observed = true;
    boolean[] used = USED.get();
    boolean any = used[0];
    used[0] = false;
    return any;
  }

  /**
   * A few rounds for each loop that is not settled, after which the JIT needs time to compile it.
   */
  static List<Runnable> steps() {
    return Arrays.stream(values())
        .filter(loop -> loop.progress.settled == null)
        .<Runnable>map(loop -> () -> loop.compete(EAGER_ROUNDS))
        .toList();
  }

  ScalarLoops choose(int count) {
    ScalarLoops settled = WARM_UP ? progress.settled : LoopDispatch.fastest();
    if (settled != null) {
      if (observed && settled != LoopDispatch.scalar()) {
        USED.get()[0] = true;
      }
      return settled;
    }
    progress.values += count;
    boolean arithmetic = compareTo(ADD) >= 0 && compareTo(SUM) <= 0;
    if (progress.values + expected >= (arithmetic ? ARITHMETIC_BEFORE_WARMUP : VALUES_BEFORE_WARMUP)
        && progress.warmingUp.compareAndSet(false, true)) {
      Thread.ofPlatform().name("quiver-simd-warm-up").daemon().start(this::settle);
    }
    return LoopDispatch.scalar();
  }

  private void settle() {
    compete(ROUND_LIMIT);
    if (progress.settled == null) {
      progress.settled = LoopDispatch.scalar();
    }
  }

  /**
   * Switches to SIMD if that wins a round. Pauses ever longer between rounds, which leaves the
   * cores to the queries and the JIT.
   */
  private void compete(int rounds) {
    ScalarLoops simd = LoopDispatch.fastest();
    try (Arena arena = Arena.ofConfined()) {
      SimdWarmup warmup = new SimdWarmup(this, arena);
      long scalar = Long.MAX_VALUE;
      for (int round = 0; round < rounds && progress.settled == null; round++) {
        scalar = Math.min(scalar, warmup.time(LoopDispatch.scalar(), CALLS_PER_ROUND));
        if (simd == LoopDispatch.scalar() || warmup.time(simd, CALLS_PER_ROUND) < scalar) {
          progress.settled = simd;
        } else {
          LockSupport.parkNanos(PAUSE_NANOSECONDS * Math.max(0, round - EAGER_ROUNDS));
        }
      }
    }
  }
}
