package dev.quiver.store;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How unevenly a path's values occur.
 *
 * @param common the most common scalars other than null, the most common first
 * @param repeatShare the chance that two rows have the same value other than null; 0 if unknown
 */
public record ValueFrequencies(List<Common> common, double repeatShare) {
  public static final ValueFrequencies UNKNOWN = new ValueFrequencies(List.of(), 0);

  private static final int MOST_COMMON = 16;
  private static final int LONGEST_STRING = 256;

  /** A value that a sample has less often may be there by luck. */
  private static final int LEAST_COUNT = 4;

  /** A value, and the share of all rows that have it. */
  public record Common(Value value, double share) {}

  /** Judges by a random sample, nulls included, or by all the values. */
  public static ValueFrequencies of(List<Value> sample, boolean complete) {
    Map<Value, Integer> counts = new LinkedHashMap<>();
    long pairs = 0;
    for (Value value : sample) {
      if (!(value.isNull() || value instanceof ArrayValue || value instanceof ObjectValue)) {
        pairs += counts.merge(value, 1, Integer::sum) - 1;
      }
    }
    // That a sample has only one value does not show that there is no other.
    double size = sample.size() + (complete ? 0 : 0.5);
    List<Common> common = new ArrayList<>();
    counts.forEach(
        (value, count) -> {
          if ((complete || count >= LEAST_COUNT)
              && !(value instanceof StringValue(String text) && text.length() > LONGEST_STRING)) {
            common.add(new Common(value, count / size));
          }
        });
    common.sort(Comparator.comparingDouble(entry -> -entry.share()));
    return new ValueFrequencies(
        List.copyOf(common.subList(0, Math.min(common.size(), MOST_COMMON))),
        pairs == 0 ? 0 : 2.0 * pairs / (size * (size - 1)));
  }

  /** The share of the rows that have the value, if it is a common one; else 0. */
  public double shareOf(Value value) {
    for (Common entry : common) {
      if (ValueOrder.compare(entry.value(), value) == 0) {
        return entry.share();
      }
    }
    return 0;
  }
}
