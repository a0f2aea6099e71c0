package dev.quiver.exec.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
import java.util.Arrays;

/**
 * Calls one loop on samples that take all its branches: with and without a tail, a match, an empty
 * word, an overflow.
 */
final class SimdWarmup {
  private static final int SIZE = 256;

  private final SimdWarmupState loop;
  private final long address;
  private final int[] ints = new int[SIZE];
  private final long[] longs = new long[SIZE];
  private final double[] ones = new double[SIZE];
  private final double[] huge = new double[SIZE];
  private final double[] results = new double[SIZE];
  private final long[] mask = {-1, 0, -9, 1};
  private final byte[] text =
      ("..axbxc.." + ".".repeat(SIZE) + "aabbc" + ".".repeat(SIZE / 2)).getBytes(UTF_8);
  private final byte[] needle = "aabbc".getBytes(UTF_8);

  SimdWarmup(SimdWarmupState loop, Arena arena) {
    this.loop = loop;
    address = arena.allocate((long) Long.BYTES * SIZE).address();
    Arrays.fill(ones, 1);
    Arrays.fill(huge, Double.MAX_VALUE);
    huge[0] = 0;
  }

  /** Gives the nanoseconds that the calls took. */
  long time(ScalarLoops loops, int calls) {
    long started = System.nanoTime();
    for (int turn = 0; turn < calls; turn++) {
      run(loops, turn);
    }
    return System.nanoTime() - started;
  }

  private void run(ScalarLoops loops, int turn) {
    int end = turn % 16 == 1 ? 3 : turn % 4 == 0 ? SIZE - 59 : SIZE;
    boolean odd = turn % 3 == 0;
    double[] operand = turn % 31 == 2 ? huge : ones;
    double[] other = turn % 62 == 2 ? huge : ones;
    switch (loop) {
      case BETWEEN_INTS -> loops.between(ints, 0, end, 0, turn, mask);
      case BETWEEN_LONGS -> loops.between(longs, 0, end, 0, turn, mask);
      case BETWEEN_DOUBLES -> loops.between(ones, 0, end, 0, turn, mask);
      case STORED_BYTES -> loops.betweenBytes(address, 0, end, 0, turn, mask);
      case STORED_SHORTS -> loops.betweenShorts(address, 0, end, 0, turn, mask);
      case STORED_INTS -> loops.betweenInts(address, 0, end, 0, turn, mask);
      case STORED_LONGS -> loops.betweenLongs(address, 0, end, 0, turn, mask);
      case STORED_DOUBLES -> loops.betweenDoubles(address, 0, end, 0, turn, mask);
      case COMPARE_INTS -> loops.compare(ints, ints, odd, 0, end, mask);
      case COMPARE_LONGS -> loops.compare(longs, longs, odd, 0, end, mask);
      case COMPARE_DOUBLES -> loops.compare(ones, ones, odd, 0, end, mask);
      case SELECT -> loops.select(mask, 0, end, ints, 0);
      case ADD -> loops.add(operand, other, 0, end, results);
      case SUBTRACT -> loops.subtract(operand, other, 0, end, results);
      case MULTIPLY -> loops.multiply(operand, other, 0, end, results);
      case DIVIDE -> loops.divide(operand, other, 0, end, results);

      case SUM -> loops.sum(ones, 0, end);
      case MIN -> loops.min(ones, 0, end);
      case MAX -> loops.max(ones, 0, end);
      case PARTITION -> loops.partition(ones, 0, end, turn % 3, results, 0);
      case DOT -> loops.dot(ones, 0, ones, 0, end);
      case MANHATTAN -> loops.manhattan(ones, 0, ones, 0, end);
      case SQUARED_DISTANCE -> loops.squaredDistance(ones, 0, ones, 0, end);
      case INDEX_OF ->
          loops.indexOf(text, turn % 8 == 7 ? SIZE + 12 : 0, odd ? end : text.length, needle);
    }
  }
}
