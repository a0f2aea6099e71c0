package dev.quiver.exec.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quiver.core.value.ValueHash;
import dev.quiver.core.vector.Bits;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds both twins of each loop to plain Java, on lengths around vectors and words and on extreme
 * values.
 */
class LoopsTest {
  private static final int[] LENGTHS = {0, 1, 7, 8, 9, 31, 63, 64, 65, 127, 128, 129, 300};
  private static final long[] LONGS = {
    Long.MIN_VALUE,
    Long.MIN_VALUE + 1,
    Integer.MIN_VALUE,
    -1,
    0,
    1,
    127,
    128,
    255,
    256,
    32768,
    65535,
    Integer.MAX_VALUE,
    1L << 31,
    (1L << 32) - 1,
    Long.MAX_VALUE
  };
  private static final double[] DOUBLES = {
    -Double.MAX_VALUE,
    -1.5,
    -Double.MIN_VALUE,
    -0.0,
    0.0,
    Double.MIN_VALUE,
    1,
    1e300,
    Double.MAX_VALUE
  };

  private final Random random = new Random(7);

  private static ScalarLoops loops(boolean simd) {
    assumeTrue(!simd || LoopDispatch.fastest() != LoopDispatch.scalar(), "no SIMD here");
    return simd ? LoopDispatch.fastest() : LoopDispatch.scalar();
  }

  private long[] longs(int size) {
    return random.ints(size, 0, LONGS.length).mapToLong(index -> LONGS[index]).toArray();
  }

  private int[] ints(int size) {
    return Arrays.stream(longs(size)).mapToInt(value -> (int) value).toArray();
  }

  private double[] doubles(int size) {
    return random.ints(size, 0, DOUBLES.length).mapToDouble(index -> DOUBLES[index]).toArray();
  }

  private static void check(int size, Consumer<long[]> loop, IntPredicate expected) {
    long[] wanted = new long[Bits.words(size)];
    IntStream.range(0, size).filter(expected).forEach(row -> Bits.set(wanted, row));
    long[] mask = new long[wanted.length];
    Arrays.fill(mask, 0x5A5A5A5A5A5A5A5AL);
    loop.accept(mask);
    assertThat(mask).isEqualTo(wanted);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ranges(boolean simd) {
    ScalarLoops loops = loops(simd);
    for (int size : LENGTHS) {
      for (int attempt = 0; attempt < 8; attempt++) {
        long[] longs = longs(size);
        int[] ints = ints(size);
        double[] doubles = doubles(size);
        long[] a = Arrays.stream(longs(2)).sorted().toArray();
        int[] b = Arrays.stream(ints(2)).sorted().toArray();
        double[] c = Arrays.stream(doubles(2)).sorted().toArray();
        check(
            size,
            mask -> loops.between(longs, 0, size, a[0], a[1], mask),
            row -> longs[row] >= a[0] && longs[row] <= a[1]);
        check(
            size,
            mask -> loops.between(ints, 0, size, b[0], b[1], mask),
            row -> ints[row] >= b[0] && ints[row] <= b[1]);
        IntPredicate inside = row -> doubles[row] >= c[0] && doubles[row] <= c[1];
        check(size, mask -> loops.between(doubles, 0, size, c[0], c[1], mask), inside);
        try (Arena arena = Arena.ofConfined()) {
          check(
              size,
              mask ->
                  PackedColumnFilters.betweenDoubles(
                      loops,
                      arena.allocateFrom(ValueLayout.JAVA_DOUBLE, doubles),
                      size,
                      c[0],
                      c[1],
                      mask),
              inside);
          for (int width : new int[] {1, 2, 4, 8}) {
            MemorySegment data = arena.allocate((long) width * size);
            for (int row = 0; row < size; row++) {
              MemorySegment.copy(
                  MemorySegment.ofArray(longs), 8L * row, data, (long) width * row, width);
            }
            long bits = -1L >>> (64 - 8 * width);
            check(
                size,
                mask -> PackedColumnFilters.between(loops, data, width, size, a[0], a[1], mask),
                row -> (longs[row] & bits) >= a[0] && (longs[row] & bits) <= a[1]);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void comparisons(boolean simd) {
    ScalarLoops loops = loops(simd);
    for (int size : LENGTHS) {
      long[][] a = {longs(size), longs(size)};
      int[][] b = {ints(size), ints(size)};
      double[][] c = {doubles(size), doubles(size)};
      for (boolean equal : new boolean[] {false, true}) {
        check(
            size,
            mask -> loops.compare(a[0], a[1], equal, 0, size, mask),
            row -> equal ? a[0][row] == a[1][row] : a[0][row] < a[1][row]);
        check(
            size,
            mask -> loops.compare(b[0], b[1], equal, 0, size, mask),
            row -> equal ? b[0][row] == b[1][row] : b[0][row] < b[1][row]);
        check(
            size,
            mask -> loops.compare(c[0], c[1], equal, 0, size, mask),
            row -> equal ? c[0][row] == c[1][row] : c[0][row] < c[1][row]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void selectionAndHashing(boolean simd) {
    ScalarLoops loops = loops(simd);
    for (int size : LENGTHS) {
      for (double share : new double[] {0, 0.02, 0.5, 1}) {
        int[] wanted = IntStream.range(0, size).filter(_ -> random.nextDouble() < share).toArray();
        long[] mask = new long[Bits.words(size)];
        Arrays.stream(wanted).forEach(row -> Bits.set(mask, row));
        int[] rows = new int[size];
        assertThat(Arrays.copyOf(rows, loops.select(mask, 0, size, rows, 0))).isEqualTo(wanted);
      }
      long[] values = longs(size);
      long[] hashes = new long[size];
      loops.hash(values, 0, size, hashes);
      assertThat(hashes).isEqualTo(Arrays.stream(values).map(ValueHash::of).toArray());
    }
  }

  private interface Operation {
    boolean run(double[] left, double[] right, int from, int end, double[] results);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void arithmetic(boolean simd) {
    ScalarLoops loops = loops(simd);
    Map<Operation, DoubleBinaryOperator> operations =
        Map.of(
            loops::add,
            (a, b) -> a + b,
            loops::subtract,
            (a, b) -> a - b,
            loops::multiply,
            (a, b) -> a * b,
            loops::divide,
            (a, b) -> a / b);
    operations.forEach(
        (operation, definition) -> {
          for (int size : LENGTHS) {
            for (double[] right :
                List.of(doubles(size), random.doubles(size, 0.999, 1).toArray())) {
              double[] left = doubles(size);
              double[] wanted =
                  IntStream.range(0, size)
                      .mapToDouble(row -> definition.applyAsDouble(left[row], right[row]))
                      .toArray();
              double[] results = new double[size];
              assertThat(operation.run(left, right, 0, size, results))
                  .isEqualTo(Arrays.stream(wanted).allMatch(Double::isFinite));
              assertThat(Arrays.equals(results, wanted)).isTrue();
            }
          }
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reductions(boolean simd) {
    ScalarLoops loops = loops(simd);
    for (int size : LENGTHS) {
      double[] a = random.doubles(size + 3, -9, 9).toArray();
      double[] b = random.doubles(size + 1, -9, 9).toArray();
      assertThat(loops.sum(a, 3, size + 3))
          .isCloseTo(Arrays.stream(a, 3, size + 3).sum(), within(1e-9));
      assertThat(loops.min(a, 3, size + 3))
          .isEqualTo(Arrays.stream(a, 3, size + 3).min().orElse(Double.POSITIVE_INFINITY));
      assertThat(loops.max(a, 3, size + 3))
          .isEqualTo(Arrays.stream(a, 3, size + 3).max().orElse(Double.NEGATIVE_INFINITY));
      assertThat(loops.dot(a, 3, b, 1, size))
          .isCloseTo(
              IntStream.range(0, size).mapToDouble(i -> a[i + 3] * b[i + 1]).sum(), within(1e-9));
      assertThat(loops.manhattan(a, 3, b, 1, size))
          .isCloseTo(
              IntStream.range(0, size).mapToDouble(i -> Math.abs(a[i + 3] - b[i + 1])).sum(),
              within(1e-9));
      assertThat(loops.squaredDistance(a, 3, b, 1, size))
          .isCloseTo(
              IntStream.range(0, size).mapToDouble(i -> Math.pow(a[i + 3] - b[i + 1], 2)).sum(),
              within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void search(boolean simd) {
    ScalarLoops loops = loops(simd);
    for (int size : LENGTHS) {
      for (int length = 1; length < 9; length++) {
        String text = letters(size);
        String needle = letters(length);
        int end = random.nextBoolean() ? size : random.nextInt(size + 1);
        int from = random.nextInt(end + 1);
        assertThat(loops.indexOf(text.getBytes(UTF_8), from, end, needle.getBytes(UTF_8)))
            .isEqualTo(text.indexOf(needle, from, end));
      }
    }
  }

  private String letters(int length) {
    return new String(random.ints(length, 'a', 'c').toArray(), 0, length);
  }
}
