package dev.quiver.bench.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.PackedColumnFilters;
import dev.quiver.exec.kernel.ScalarLoops;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each SIMD loop beside its scalar twin, on one batch that is in the cache. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@Fork(1)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 1, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 2, time = 100, timeUnit = TimeUnit.MILLISECONDS)
public class LoopBenchmark {
  private static final int SIZE = 2048;

  /**
   * Inputs that steer branches take turns, as a processor learns the branches of a single batch by
   * heart.
   */
  private static final int TURNS = 64;

  @Param({"false", "true"})
  public boolean simd;

  private final Random random = new Random(1);
  private final long[] longs = random.longs(SIZE, 0, 1000).toArray();
  private final long[] otherLongs = random.longs(SIZE, 0, 1000).toArray();
  private final int[] ints = random.ints(SIZE, 0, 1000).toArray();
  private final int[] otherInts = random.ints(SIZE, 0, 1000).toArray();
  private final double[] doubles = random.doubles(SIZE, 1, 1000).toArray();
  private final double[] otherDoubles = random.doubles(SIZE, 1, 1000).toArray();
  private final MemorySegment stored =
      Arena.ofAuto().allocateFrom(ValueLayout.JAVA_DOUBLE, doubles);
  private final long[][] masks =
      Stream.generate(() -> random.longs(SIZE / 64).toArray()).limit(TURNS).toArray(long[][]::new);
  private final byte[] text =
      new String(random.ints(16 * SIZE, 'a', 'z' + 1).toArray(), 0, 16 * SIZE).getBytes(UTF_8);
  private final byte[] needle = "quiver".getBytes(UTF_8);
  private final long[] mask = new long[SIZE / 64];
  private final int[] rows = new int[SIZE];

  private final double[] results = new double[SIZE];
  private final double[] spare = new double[SIZE];
  private ScalarLoops loops = LoopDispatch.scalar();
  private int turn;

  @Setup
  public void choose() {
    loops = simd ? LoopDispatch.fastest() : LoopDispatch.scalar();
  }

  @Benchmark
  public void betweenStoredBytes() {
    PackedColumnFilters.between(loops, stored, 1, SIZE, 50, 150, mask);
  }

  @Benchmark
  public void betweenStoredShorts() {
    PackedColumnFilters.between(loops, stored, 2, SIZE, 5000, 40_000, mask);
  }

  @Benchmark
  public void betweenStoredInts() {
    PackedColumnFilters.between(loops, stored, 4, SIZE, 5000, 1 << 30, mask);
  }

  @Benchmark
  public void betweenStoredLongs() {
    PackedColumnFilters.between(loops, stored, 8, SIZE, 0, 0x4080L << 48, mask);
  }

  @Benchmark
  public void betweenStoredDoubles() {
    PackedColumnFilters.betweenDoubles(loops, stored, SIZE, 250, 750, mask);
  }

  @Benchmark
  public void betweenInts() {
    loops.between(ints, 0, SIZE, 250, 750, mask);
  }

  @Benchmark
  public void betweenLongs() {
    loops.between(longs, 0, SIZE, 250, 750, mask);
  }

  @Benchmark
  public void betweenDoubles() {
    loops.between(doubles, 0, SIZE, 250, 750, mask);
  }

  @Benchmark
  public void compareInts() {
    loops.compare(ints, otherInts, false, 0, SIZE, mask);
  }

  @Benchmark
  public void compareLongs() {
    loops.compare(longs, otherLongs, false, 0, SIZE, mask);
  }

  @Benchmark
  public void compareDoubles() {
    loops.compare(doubles, otherDoubles, false, 0, SIZE, mask);
  }

  @Benchmark
  public int select() {
    return loops.select(masks[turn++ & (TURNS - 1)], 0, SIZE, rows, 0);
  }

  @Benchmark
  public boolean add() {
    return loops.add(doubles, otherDoubles, 0, SIZE, results);
  }

  @Benchmark
  public boolean subtract() {
    return loops.subtract(doubles, otherDoubles, 0, SIZE, results);
  }

  @Benchmark
  public boolean multiply() {
    return loops.multiply(doubles, otherDoubles, 0, SIZE, results);
  }

  @Benchmark
  public boolean divide() {
    return loops.divide(doubles, otherDoubles, 0, SIZE, results);
  }

  @Benchmark
  public double sum() {
    return loops.sum(doubles, 0, SIZE);
  }

  @Benchmark
  public double min() {
    return loops.min(doubles, 0, SIZE);
  }

  @Benchmark
  public double max() {
    return loops.max(doubles, 0, SIZE);
  }

  @Benchmark
  public double dot() {
    return loops.dot(doubles, 0, otherDoubles, 0, SIZE);
  }

  @Benchmark
  public double manhattan() {
    return loops.manhattan(doubles, 0, otherDoubles, 0, SIZE);
  }

  @Benchmark
  public double squaredDistance() {
    return loops.squaredDistance(doubles, 0, otherDoubles, 0, SIZE);
  }

  @Benchmark
  public int indexOf() {
    return loops.indexOf(text, 0, text.length, needle);
  }

  @Benchmark
  public long partition() {
    System.arraycopy(doubles, 0, results, 0, SIZE);
    return loops.partition(results, 0, SIZE, 500, spare, 0);
  }
}
