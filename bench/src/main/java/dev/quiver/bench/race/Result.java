package dev.quiver.bench.race;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** One query's times in a race, with each peer's by its name. */
record Result(Workload.Query query, Timing quiver, Map<String, Timing> peers) {
  static final String TABLE_HEAD =
      """
      | Query | First run, ms | Peer's | Ratio | Warm, ms | Peer's | Ratio | Faster peer, warm |
      |---|--:|--:|--:|--:|--:|--:|---|\
      """;

  double firstRatio() {
    return quiver.first() / fastest(Timing::first).getValue().first();
  }

  double warmRatio() {
    return quiver.warm() / fastest(Timing::warm).getValue().warm();
  }

  String tableRow() {
    return String.format(
        Locale.ROOT,
        "| %s | %.0f | %.0f | %.2f | %.1f | %.1f | %.2f | %s |",
        query.name(),
        quiver.first(),
        fastest(Timing::first).getValue().first(),
        firstRatio(),
        quiver.warm(),
        fastest(Timing::warm).getValue().warm(),
        warmRatio(),
        fastest(Timing::warm).getKey());
  }

  static double geometricMean(List<Result> results, ToDoubleFunction<Result> ratio) {
    return Math.exp(
        results.stream().mapToDouble(ratio).map(Math::log).average().orElse(Double.NaN));
  }

  private Map.Entry<String, Timing> fastest(ToDoubleFunction<Timing> time) {
    return Collections.min(
        peers.entrySet(), Map.Entry.comparingByValue(Comparator.comparingDouble(time)));
  }
}
