package dev.quiver.exec.aggregate.state;

import dev.quiver.core.value.Collation;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.vector.StringVector;
import java.util.Arrays;

/**
 * The first 16 bytes of each group's best string. Most strings lose at their first byte that
 * differs, where ASCII's weights alone decide, and two words tell that without a branch.
 */
final class StringPrefixCache {
  private static final int LENGTH = 2 * Long.BYTES;

  /** Padded with zeros, which have no weight. */
  private byte[] heads = new byte[0];

  /** Any string that the group's best is known to equal or beat. */
  void set(int group, StringVector strings, int row) {
    int start = strings.starts()[row];
    Arrays.fill(heads, group * LENGTH, (group + 1) * LENGTH, (byte) 0);
    System.arraycopy(
        strings.bytes(),
        start,
        heads,
        group * LENGTH,
        Math.min(LENGTH, strings.ends()[row] - start));
  }

  /** Writes the rows that do not plainly lose, and gives their number. */
  int select(GroupIds groups, StringVector strings, int sign, int[] rows) {
    if (groups.groupCount * LENGTH > heads.length) {
      heads = Arrays.copyOf(heads, 2 * groups.groupCount * LENGTH);
    }
    byte[] bytes = strings.bytes();
    int count = 0;
    for (int row = 0; row < groups.size; row++) {
      int start = strings.starts()[row];
      int head = groups.ids[row] * LENGTH;
      rows[count] = row;
      if (start > bytes.length - LENGTH) {
        count++;
        continue;
      }
      int first =
          Long.numberOfTrailingZeros(SwarBytes.at(bytes, start) ^ SwarBytes.at(heads, head));
      int second =
          Long.numberOfTrailingZeros(
              SwarBytes.at(bytes, start + Long.BYTES) ^ SwarBytes.at(heads, head + Long.BYTES));
      int index = Math.min(LENGTH - 1, (first + (second & -(first >>> 6))) >>> 3);
      int weight = Collation.weight(bytes[start + index]);
      int best = Collation.weight(heads[head + index]);
      count +=
          ~(sign * (weight - best) & -(weight * best) & (start + index - strings.ends()[row]))
              >>> 31;
    }
    return count;
  }

  long footprint() {
    return heads.length;
  }
}
