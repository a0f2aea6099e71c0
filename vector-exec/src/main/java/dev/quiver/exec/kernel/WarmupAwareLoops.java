package dev.quiver.exec.kernel;

/**
 * Gives each call to the scalar loop or to its SIMD twin, as that loop's {@link SimdWarmupState}
 * decides.
 */
final class WarmupAwareLoops extends ScalarLoops {
  @Override
  public void between(long[] values, int from, int end, long least, long greatest, long[] mask) {
    SimdWarmupState.BETWEEN_LONGS
        .choose(end - from)
        .between(values, from, end, least, greatest, mask);
  }

  @Override
  public void between(int[] values, int from, int end, int least, int greatest, long[] mask) {
    SimdWarmupState.BETWEEN_INTS
        .choose(end - from)
        .between(values, from, end, least, greatest, mask);
  }

  @Override
  public void between(
      double[] values, int from, int end, double least, double greatest, long[] mask) {
    SimdWarmupState.BETWEEN_DOUBLES
        .choose(end - from)
        .between(values, from, end, least, greatest, mask);
  }

  @Override
  void betweenBytes(long address, int from, int end, long least, long greatest, long[] mask) {
    SimdWarmupState.STORED_BYTES
        .choose(end - from)
        .betweenBytes(address, from, end, least, greatest, mask);
  }

  @Override
  void betweenShorts(long address, int from, int end, long least, long greatest, long[] mask) {
    SimdWarmupState.STORED_SHORTS
        .choose(end - from)
        .betweenShorts(address, from, end, least, greatest, mask);
  }

  @Override
  void betweenInts(long address, int from, int end, long least, long greatest, long[] mask) {
    SimdWarmupState.STORED_INTS
        .choose(end - from)
        .betweenInts(address, from, end, least, greatest, mask);
  }

  @Override
  void betweenLongs(long address, int from, int end, long least, long greatest, long[] mask) {
    SimdWarmupState.STORED_LONGS
        .choose(end - from)
        .betweenLongs(address, from, end, least, greatest, mask);
  }

  @Override
  void betweenDoubles(long address, int from, int end, double least, double greatest, long[] mask) {
    SimdWarmupState.STORED_DOUBLES
        .choose(end - from)
        .betweenDoubles(address, from, end, least, greatest, mask);
  }

  @Override
  public void compare(long[] left, long[] right, boolean equality, int from, int end, long[] mask) {
    SimdWarmupState.COMPARE_LONGS
        .choose(end - from)
        .compare(left, right, equality, from, end, mask);
  }

  @Override
  public void compare(
      double[] left, double[] right, boolean equality, int from, int end, long[] mask) {
    SimdWarmupState.COMPARE_DOUBLES
        .choose(end - from)
        .compare(left, right, equality, from, end, mask);
  }

  @Override
  public void compare(int[] left, int[] right, boolean equality, int from, int end, long[] mask) {
    SimdWarmupState.COMPARE_INTS.choose(end - from).compare(left, right, equality, from, end, mask);
  }

  @Override
  public int select(long[] mask, int from, int end, int[] rows, int count) {
    return SimdWarmupState.SELECT.choose(end - from).select(mask, from, end, rows, count);
  }

  @Override
  public boolean add(double[] left, double[] right, int from, int end, double[] results) {
    return SimdWarmupState.ADD.choose(end - from).add(left, right, from, end, results);
  }

  @Override
  public boolean subtract(double[] left, double[] right, int from, int end, double[] results) {
    return SimdWarmupState.SUBTRACT.choose(end - from).subtract(left, right, from, end, results);
  }

  @Override
  public boolean multiply(double[] left, double[] right, int from, int end, double[] results) {
    return SimdWarmupState.MULTIPLY.choose(end - from).multiply(left, right, from, end, results);
  }

  @Override
  public boolean divide(double[] left, double[] right, int from, int end, double[] results) {
    return SimdWarmupState.DIVIDE.choose(end - from).divide(left, right, from, end, results);
  }

  @Override
  public double sum(double[] values, int from, int end) {
    return SimdWarmupState.SUM.choose(end - from).sum(values, from, end);
  }

  @Override
  public double min(double[] values, int from, int end) {
    return SimdWarmupState.MIN.choose(end - from).min(values, from, end);
  }

  @Override
  public double max(double[] values, int from, int end) {
    return SimdWarmupState.MAX.choose(end - from).max(values, from, end);
  }

  @Override
  public long partition(
      double[] values, int from, int end, double pivot, double[] above, long counts) {
    return SimdWarmupState.PARTITION
        .choose(end - from)
        .partition(values, from, end, pivot, above, counts);
  }

  @Override
  public double dot(double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    return SimdWarmupState.DOT.choose(length).dot(left, leftFrom, right, rightFrom, length);
  }

  @Override
  public double manhattan(double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    return SimdWarmupState.MANHATTAN
        .choose(length)
        .manhattan(left, leftFrom, right, rightFrom, length);
  }

  @Override
  public double squaredDistance(
      double[] left, int leftFrom, double[] right, int rightFrom, int length) {
    return SimdWarmupState.SQUARED_DISTANCE
        .choose(length)
        .squaredDistance(left, leftFrom, right, rightFrom, length);
  }

  @Override
  public int indexOf(byte[] text, int from, int end, byte[] needle) {
    return SimdWarmupState.INDEX_OF.choose(end - from).indexOf(text, from, end, needle);
  }
}
