package dev.quiver.exec.kernel;

import java.lang.foreign.Arena;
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

  /** A warm-up and its compilation take about as long as SIMD saves on so many values. */
  private static final long VALUES_BEFORE_WARMUP = 1 << 28;

  /**
   * The JIT vectorizes most of the scalar arithmetic by itself, so a warm-up repays its cost late.
   */
  private static final long ARITHMETIC_BEFORE_WARMUP = 1L << 31;

  /** After so many lost rounds, the scalar loop is taken to be the faster one here. */
  private static final int ROUND_LIMIT = 64;

  private static final long PAUSE_NANOSECONDS = 5_000_000;
  private static final int CALLS_PER_ROUND = 124;

  @SuppressWarnings("ImmutableEnumChecker") // The state of the JIT is the process's own.
  private final Progress progress = new Progress();

  private static final class Progress {
    volatile @Nullable ScalarLoops settled;

    // Threads may lose each other's counts, which only delays the warm-up.
    long values;
    final AtomicBoolean warmingUp = new AtomicBoolean();
  }

  ScalarLoops choose(int count) {
    ScalarLoops settled = progress.settled;
    if (settled != null) {
      return settled;
    }
    progress.values += count;
    boolean arithmetic = compareTo(ADD) >= 0 && compareTo(SUM) <= 0;
    if (progress.values >= (arithmetic ? ARITHMETIC_BEFORE_WARMUP : VALUES_BEFORE_WARMUP)
        && progress.warmingUp.compareAndSet(false, true)) {
      Thread.ofPlatform().name("quiver-simd-warm-up").daemon().start(this::warmup);
    }
    return LoopDispatch.scalar();
  }

  private void warmup() {
    ScalarLoops fastest = LoopDispatch.fastest();
    progress.settled =
        fastest != LoopDispatch.scalar() && wins(fastest) ? fastest : LoopDispatch.scalar();
  }

  /** Pauses ever longer between rounds, which leaves the cores to the queries and the JIT. */
  private boolean wins(ScalarLoops simd) {
    try (Arena arena = Arena.ofConfined()) {
      SimdWarmup warmup = new SimdWarmup(this, arena);
      long scalar = Long.MAX_VALUE;
      for (int round = 0; round < ROUND_LIMIT; round++) {
        scalar = Math.min(scalar, warmup.time(LoopDispatch.scalar(), CALLS_PER_ROUND));
        if (warmup.time(simd, CALLS_PER_ROUND) < scalar) {
          return true;
        }
        LockSupport.parkNanos(PAUSE_NANOSECONDS * Math.max(0, round - 6));
      }
      return false;
    }
  }
}
