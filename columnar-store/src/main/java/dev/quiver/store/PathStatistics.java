package dev.quiver.store;

import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueType;
import java.util.Set;

/**
 * Estimates about the values at one path, partly from a sample: good for costs, never for answers.
 *
 * @param count the number of documents, or of elements for a path within an array
 * @param distinct the number of different values other than null
 * @param least the least scalar other than null, or null if there is none
 * @param nullShare the share of null and missing values, from 0 to 1
 * @param averageLength the mean length of those values that are arrays
 */
public record PathStatistics(
    long count,
    double distinct,
    Value least,
    Value greatest,
    double nullShare,
    Set<ValueType> types,
    double averageLength,
    ValueFrequencies frequencies) {
  /**
   * The share of the rows that equal the value. Those that are not common share the rest evenly.
   */
  public double shareOf(Value value) {
    double share = value.isNull() ? nullShare : frequencies.shareOf(value);
    if (share > 0 || value.isNull()) {
      return share;
    }
    double rest = 1 - nullShare;
    for (ValueFrequencies.Common entry : frequencies.common()) {
      rest -= entry.share();
    }
    return Math.max(0, rest) / Math.max(1, distinct - frequencies.common().size());
  }
}
