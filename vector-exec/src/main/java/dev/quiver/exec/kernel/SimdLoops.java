package dev.quiver.exec.kernel;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.GE;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.MIN;
import static jdk.incubator.vector.VectorOperators.ULE;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops in the Vector API. Each leaves what does not fill a vector or a word to its scalar
 * twin.
 *
 * <p>The JIT keeps vectors in registers only while it can inline all that touches them and sees
 * constant species and operators. So no vector is passed to a helper here, at the price of some
 * repetition.
 */
final class SimdLoops extends ScalarLoops {
  private static final VectorSpecies<Byte> BYTES = ByteVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Short> SHORTS = ShortVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Long> LONGS = LongVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
  private static final int BYTE_LANES = BYTES.length();
  private static final int SHORT_LANES = SHORTS.length();
  private static final int INT_LANES = INTS.length();
  private static final int LANES = LONGS.length();

  /** Below 512 bits, x86 has no instruction to compress lanes. */
  private static final boolean WIDE = LONGS.vectorBitSize() == 512;

  private static final IntVector LANE_NUMBERS = IntVector.zero(INTS).addIndex(1);

  /**
   * Narrower vectors have no quick way to turn a comparison into bits, and wider ones overflow a
   * word of them.
   */
  static boolean isWorthwhile() {
    return (LANES == 4 || LANES == 8) && BYTE_LANES == 8 * LANES && DOUBLES.length() == LANES;
  }

  @Override
  public void between(long[] values, int from, int end, long least, long greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += LANES) {
        word |=
            LongVector.fromArray(LONGS, values, first + lane)
                    .sub(least)
                    .compare(ULE, greatest - least)
                    .toLong()
                << lane;
      }
      mask[first >>> 6] = word;
    }
    super.between(values, first, end, least, greatest, mask);
  }

  @Override
  public void between(int[] values, int from, int end, int least, int greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += INT_LANES) {
        word |=
            IntVector.fromArray(INTS, values, first + lane)
                    .sub(least)
                    .compare(ULE, greatest - least)
                    .toLong()
                << lane;
      }
      mask[first >>> 6] = word;
    }
    super.between(values, first, end, least, greatest, mask);
  }

  @Override
  public void between(
      double[] values, int from, int end, double least, double greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += LANES) {
        DoubleVector vector = DoubleVector.fromArray(DOUBLES, values, first + lane);
        word |= vector.compare(GE, least).and(vector.compare(LE, greatest)).toLong() << lane;
      }
      mask[first >>> 6] = word;
    }
    super.between(values, first, end, least, greatest, mask);
  }

  @Override
  void betweenBytes(long address, int from, int end, long least, long greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += BYTE_LANES) {
        word |=
            ByteVector.fromMemorySegment(
                        BYTES, PackedColumnFilters.MEMORY, address + first + lane, LITTLE_ENDIAN)
                    .sub((byte) least)
                    .compare(ULE, (byte) (greatest - least))
                    .toLong()
                << lane;
      }
      mask[first >>> 6] = word;
    }
    super.betweenBytes(address, first, end, least, greatest, mask);
  }

  @Override
  void betweenShorts(long address, int from, int end, long least, long greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += SHORT_LANES) {
        word |=
            ShortVector.fromMemorySegment(
                        SHORTS,
                        PackedColumnFilters.MEMORY,
                        address + 2L * (first + lane),
                        LITTLE_ENDIAN)
                    .sub((short) least)
                    .compare(ULE, (short) (greatest - least))
                    .toLong()
                << lane;
      }
      mask[first >>> 6] = word;
    }
    super.betweenShorts(address, first, end, least, greatest, mask);
  }

  @Override
  void betweenInts(long address, int from, int end, long least, long greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += INT_LANES) {
        word |=
            IntVector.fromMemorySegment(
                        INTS,
                        PackedColumnFilters.MEMORY,
                        address + 4L * (first + lane),
                        LITTLE_ENDIAN)
                    .sub((int) least)
                    .compare(ULE, (int) (greatest - least))
                    .toLong()
                << lane;
      }
      mask[first >>> 6] = word;
    }
    super.betweenInts(address, first, end, least, greatest, mask);
  }

  @Override
  void betweenLongs(long address, int from, int end, long least, long greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += LANES) {
        word |=
            LongVector.fromMemorySegment(
                        LONGS,
                        PackedColumnFilters.MEMORY,
                        address + 8L * (first + lane),
                        LITTLE_ENDIAN)
                    .sub(least)
                    .compare(ULE, greatest - least)
                    .toLong()
                << lane;
      }
      mask[first >>> 6] = word;
    }
    super.betweenLongs(address, first, end, least, greatest, mask);
  }

  @Override
  void betweenDoubles(long address, int from, int end, double least, double greatest, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += LANES) {
        DoubleVector vector =
            DoubleVector.fromMemorySegment(
                DOUBLES, PackedColumnFilters.MEMORY, address + 8L * (first + lane), LITTLE_ENDIAN);
        word |= vector.compare(GE, least).and(vector.compare(LE, greatest)).toLong() << lane;
      }
      mask[first >>> 6] = word;
    }
    super.betweenDoubles(address, first, end, least, greatest, mask);
  }

  @Override
  public void compare(long[] left, long[] right, boolean equality, int from, int end, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += LANES) {
        LongVector a = LongVector.fromArray(LONGS, left, first + lane);
        LongVector b = LongVector.fromArray(LONGS, right, first + lane);
        word |= (equality ? a.eq(b).toLong() : a.lt(b).toLong()) << lane;
      }
      mask[first >>> 6] = word;
    }
    super.compare(left, right, equality, first, end, mask);
  }

  @Override
  public void compare(
      double[] left, double[] right, boolean equality, int from, int end, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += LANES) {
        DoubleVector a = DoubleVector.fromArray(DOUBLES, left, first + lane);
        DoubleVector b = DoubleVector.fromArray(DOUBLES, right, first + lane);
        word |= (equality ? a.eq(b).toLong() : a.lt(b).toLong()) << lane;
      }
      mask[first >>> 6] = word;
    }
    super.compare(left, right, equality, first, end, mask);
  }

  @Override
  public void compare(int[] left, int[] right, boolean equality, int from, int end, long[] mask) {
    int first = from;
    for (; first <= end - 64; first += 64) {
      long word = 0;
      for (int lane = 0; lane < 64; lane += INT_LANES) {
        IntVector a = IntVector.fromArray(INTS, left, first + lane);
        IntVector b = IntVector.fromArray(INTS, right, first + lane);
        word |= (equality ? a.eq(b).toLong() : a.lt(b).toLong()) << lane;
      }
      mask[first >>> 6] = word;
    }
    super.compare(left, right, equality, first, end, mask);
  }

  @Override
  public int select(long[] mask, int from, int end, int[] rows, int count) {
    int first = from;
    int next = count;
    for (; WIDE && first <= end - 64; first += 64) {
      long word = mask[first >>> 6];
      for (int lane = 0; word != 0 && lane < 64; lane += INT_LANES) {
        long bits = (word >>> lane) & 0xFFFF;
        LANE_NUMBERS
            .add(first + lane)
            .compress(VectorMask.fromLong(INTS, bits))
            .intoArray(rows, next);
        next += Long.bitCount(bits);
      }
    }
    return super.select(mask, first, end, rows, next);
  }

  // A sum of results is finite only if they all are. One that overflows of itself is settled by a
  // second look.
  @Override
  public boolean add(double[] left, double[] right, int from, int end, double[] results) {
    DoubleVector total = DoubleVector.zero(DOUBLES);
    int row = from;
    for (; row <= end - LANES; row += LANES) {
      DoubleVector result =
          DoubleVector.fromArray(DOUBLES, left, row)
              .add(DoubleVector.fromArray(DOUBLES, right, row));
      result.intoArray(results, row);
      total = total.add(result);
    }
    boolean finite = Double.isFinite(total.reduceLanes(ADD)) || areFinite(results, from, row);
    return super.add(left, right, row, end, results) && finite;
  }

  @Override
  public boolean subtract(double[] left, double[] right, int from, int end, double[] results) {
    DoubleVector total = DoubleVector.zero(DOUBLES);
    int row = from;
    for (; row <= end - LANES; row += LANES) {
      DoubleVector result =
          DoubleVector.fromArray(DOUBLES, left, row)
              .sub(DoubleVector.fromArray(DOUBLES, right, row));
      result.intoArray(results, row);
      total = total.add(result);
    }
    boolean finite = Double.isFinite(total.reduceLanes(ADD)) || areFinite(results, from, row);
    return super.subtract(left, right, row, end, results) && finite;
  }

  @Override
  public boolean multiply(double[] left, double[] right, int from, int end, double[] results) {
    DoubleVector total = DoubleVector.zero(DOUBLES);
    int row = from;
    for (; row <= end - LANES; row += LANES) {
      DoubleVector result =
          DoubleVector.fromArray(DOUBLES, left, row)
              .mul(DoubleVector.fromArray(DOUBLES, right, row));
      result.intoArray(results, row);
      total = total.add(result);
    }
    boolean finite = Double.isFinite(total.reduceLanes(ADD)) || areFinite(results, from, row);
    return super.multiply(left, right, row, end, results) && finite;
  }

  @Override
  public boolean divide(double[] left, double[] right, int from, int end, double[] results) {
    DoubleVector total = DoubleVector.zero(DOUBLES);
    int row = from;
    for (; row <= end - LANES; row += LANES) {
      DoubleVector result =
          DoubleVector.fromArray(DOUBLES, left, row)
              .div(DoubleVector.fromArray(DOUBLES, right, row));
      result.intoArray(results, row);
      total = total.add(result);
    }
    boolean finite = Double.isFinite(total.reduceLanes(ADD)) || areFinite(results, from, row);
    return super.divide(left, right, row, end, results) && finite;
  }

  @Override
  public double sum(double[] values, int from, int end) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    int row = from;
    for (; row <= end - LANES; row += LANES) {
      sum = sum.add(DoubleVector.fromArray(DOUBLES, values, row));
    }
    return sum.reduceLanes(ADD) + super.sum(values, row, end);
  }

  @Override
  public double min(double[] values, int from, int end) {
    DoubleVector least = DoubleVector.broadcast(DOUBLES, Double.POSITIVE_INFINITY);
    int row = from;
    for (; row <= end - 2 * LANES; row += 2 * LANES) {
      DoubleVector first = DoubleVector.fromArray(DOUBLES, values, row);
      DoubleVector second = DoubleVector.fromArray(DOUBLES, values, row + LANES);
      // There is no NaN here, whose handling makes Java's own minimum several instructions.
      DoubleVector lesser = first.blend(second, second.lt(first));
      least = least.blend(lesser, lesser.lt(least));
    }
    return Math.min(least.reduceLanes(MIN), super.min(values, row, end));
  }

  @Override
  public double max(double[] values, int from, int end) {
    DoubleVector greatest = DoubleVector.broadcast(DOUBLES, Double.NEGATIVE_INFINITY);
    int row = from;
    for (; row <= end - 2 * LANES; row += 2 * LANES) {
      DoubleVector first = DoubleVector.fromArray(DOUBLES, values, row);
      DoubleVector second = DoubleVector.fromArray(DOUBLES, values, row + LANES);
      DoubleVector greater = first.blend(second, first.lt(second));
      greatest = greatest.blend(greater, greatest.lt(greater));
    }
    return Math.max(greatest.reduceLanes(MAX), super.max(values, row, end));
  }

  @Override
  public long partition(
      double[] values, int from, int end, double pivot, double[] above, long counts) {
    int less = (int) counts;
    int greater = (int) (counts >>> 32);
    int row = from;
    for (; WIDE && row <= end - LANES; row += LANES) {
      DoubleVector vector = DoubleVector.fromArray(DOUBLES, values, row);
      VectorMask<Double> lower = vector.lt(pivot);
      VectorMask<Double> higher = vector.compare(GT, pivot);
      vector.compress(lower).intoArray(values, less);
      vector.compress(higher).intoArray(above, greater);
      less += lower.trueCount();
      greater += higher.trueCount();
    }
    return super.partition(values, row, end, pivot, above, ((long) greater << 32) | less);
  }

  @Override
  public double dot(double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    int index = 0;
    for (; index <= length - LANES; index += LANES) {
      sum =
          sum.add(
              DoubleVector.fromArray(DOUBLES, left, leftFrom + index)
                  .mul(DoubleVector.fromArray(DOUBLES, right, rightFrom + index)));
    }
    return sum.reduceLanes(ADD)
        + super.dot(left, leftFrom + index, right, rightFrom + index, length - index);
  }

  @Override
  public double manhattan(double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    int index = 0;
    for (; index <= length - LANES; index += LANES) {
      sum =
          sum.add(
              DoubleVector.fromArray(DOUBLES, left, leftFrom + index)
                  .sub(DoubleVector.fromArray(DOUBLES, right, rightFrom + index))
                  .abs());
    }
    return sum.reduceLanes(ADD)
        + super.manhattan(left, leftFrom + index, right, rightFrom + index, length - index);
  }

  @Override
  public double squaredDistance(
      double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    int index = 0;
    for (; index <= length - LANES; index += LANES) {
      DoubleVector difference =
          DoubleVector.fromArray(DOUBLES, left, leftFrom + index)
              .sub(DoubleVector.fromArray(DOUBLES, right, rightFrom + index));
      sum = sum.add(difference.mul(difference));
    }
    return sum.reduceLanes(ADD)
        + super.squaredDistance(left, leftFrom + index, right, rightFrom + index, length - index);
  }

  /**
   * Looks for the needle's first, middle and last bytes at once, which leaves few places to check.
   */
  @Override
  public int indexOf(byte[] text, int from, int end, byte[] needle) {
    int last = needle.length - 1;
    int middle = needle.length / 2;
    // A load may pass the range's end, though not the array's, so that short strings take one step.
    int stop = Math.min(end, text.length - BYTE_LANES + 1) - last;
    int position = from;
    for (; position < stop; position += BYTE_LANES) {
      long candidates =
          ByteVector.fromArray(BYTES, text, position)
              .eq(needle[0])
              .and(ByteVector.fromArray(BYTES, text, position + middle).eq(needle[middle]))
              .and(ByteVector.fromArray(BYTES, text, position + last).eq(needle[last]))
              .toLong();
      for (; candidates != 0; candidates &= candidates - 1) {
        int place = position + Long.numberOfTrailingZeros(candidates);
        if (place + last < end && liesAt(text, place, needle)) {
          return place;
        }
      }
    }
    return super.indexOf(text, position, end, needle);
  }

  /**
   * These loops if they are worthwhile. Its type keeps the verifier from loading this class with
   * its caller.
   */
  static ScalarLoops orElse(ScalarLoops scalar) {
    return isWorthwhile() ? new SimdLoops() : scalar;
  }
}
