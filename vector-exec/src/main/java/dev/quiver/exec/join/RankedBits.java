package dev.quiver.exec.join;

/** A bitmap that tells at once how many bits are set before any position. */
final class RankedBits {
  private final long[] words;
  private final int[] before;

  RankedBits(long[] words) {
    this.words = words;
    before = new int[words.length + 1];
    for (int word = 0; word < words.length; word++) {
      before[word + 1] = before[word] + Long.bitCount(words[word]);
    }
  }

  int count() {
    return before[words.length];
  }

  int rank(int bit) {
    return before[bit >>> 6] + Long.bitCount(words[bit >>> 6] & ((1L << bit) - 1));
  }
}
