package dev.quiver.store.state;

/**
 * A sketch of how many different hashes it has seen, good to about 2%. Sketches of parts merge into
 * that of the whole. The method is that of Flajolet, Fusy, Gandouet and Meunier.
 */
final class HyperLogLog {
  private static final int BITS = 11;

  /** For each value of the hash's first bits, the longest run of zeros that followed, plus one. */
  private final byte[] registers = new byte[1 << BITS];

  void add(long hash) {
    int register = (int) (hash >>> (Long.SIZE - BITS));
    int rank = Long.numberOfLeadingZeros(hash << BITS | 1) + 1;
    if (rank > registers[register]) {
      registers[register] = (byte) rank;
    }
  }

  void addAll(HyperLogLog other) {
    for (int register = 0; register < registers.length; register++) {
      registers[register] = (byte) Math.max(registers[register], other.registers[register]);
    }
  }

  double estimate() {
    double size = registers.length;
    double sum = 0;
    int empty = 0;
    for (byte rank : registers) {
      sum += Math.scalb(1.0, -rank);
      empty += rank == 0 ? 1 : 0;
    }
    double estimate = 0.7213 / (1 + 1.079 / size) * size * size / sum;
    // While many registers are empty, their number tells more.
    return estimate < 2.5 * size && empty > 0 ? size * Math.log(size / empty) : estimate;
  }
}
