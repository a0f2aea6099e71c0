package dev.quiver.bench.kernel;

import dev.quiver.core.vector.Bits;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.PackedColumnFilters;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A filter over stored values that no cache holds, beside the speed at which one thread can read
 * them at all.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@Fork(1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 1, time = 1200, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class BandwidthBenchmark {
  private static final int BYTES = 1 << 30;
  private static final int BATCH = 2048;

  private final MemorySegment data = Arena.global().allocate(BYTES, 64).fill((byte) 7);
  private final long[] mask = new long[BATCH / 64];

  /** One load from each cache line. */
  @Benchmark
  public long read() {
    long sum = 0;
    for (int line = 0; line < BYTES / 64; line++) {
      sum += data.getAtIndex(ValueLayout.JAVA_LONG, 8L * line);
    }
    return sum;
  }

  @Benchmark
  public long scanShorts() {
    return scan(Short.BYTES);
  }

  @Benchmark
  public long scanLongs() {
    return scan(Long.BYTES);
  }

  private long scan(int width) {
    long passed = 0;
    for (long offset = 0; offset < BYTES; offset += (long) width * BATCH) {
      PackedColumnFilters.between(
          LoopDispatch.fastest(), data.asSlice(offset), width, BATCH, 5, 5000, mask);
      passed += Bits.count(mask, BATCH);
    }
    return passed;
  }
}
