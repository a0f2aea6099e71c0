package dev.quiver.spark.stage;

import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import dev.quiver.store.Snapshot;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Shows the planner a snapshot of samples as if it held the whole collections. */
final class Estimates {
  private Estimates() {}

  static Snapshot scale(Snapshot samples, Map<String, Long> counts) {
    Map<String, CollectionSnapshot> scaled = new HashMap<>();
    counts.forEach((name, count) -> scaled.put(name, scale(samples.collection(name), count)));
    return view(
        Snapshot.class,
        samples,
        (method, arguments) ->
            method.equals("collection") || method.equals("findCollection")
                ? scaled.get((String) arguments[0])
                : null);
  }

  @SuppressWarnings("unchecked") // The argument of statistics() is a list of strings.
  private static CollectionSnapshot scale(CollectionSnapshot sample, long count) {
    double factor = (double) count / (double) Math.max(1, sample.count());
    return view(
        CollectionSnapshot.class,
        sample,
        (method, arguments) ->
            switch (method) {
              case "count" -> count;
              case "statistics" -> scale(sample.statistics((List<String>) arguments[0]), factor);
              default -> null;
            });
  }

  /**
   * Of {@code all} equally frequent values, a sample of {@code n} has {@code all * (1 -
   * e^(-n/all))}.
   */
  private static PathStatistics scale(PathStatistics sample, double factor) {
    double present = (double) sample.count() * (1 - sample.nullShare());
    double low = sample.distinct();
    double high = Math.max(low, present * factor);
    while (high > low * 1.01 + 1) {
      double middle = (low + high) / 2;
      if (-middle * Math.expm1(-present / middle) < sample.distinct()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new PathStatistics(
        Math.round((double) sample.count() * factor),
        low,
        sample.least(),
        sample.greatest(),
        sample.nullShare(),
        sample.types(),
        sample.averageLength(),
        sample.frequencies());
  }

  /** The target, but for the methods to which the function has an answer. */
  private static <T> T view(
      Class<T> type, T target, BiFunction<String, Object[], @Nullable Object> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (_, method, arguments) -> {
              Object answer = answers.apply(method.getName(), arguments);
              try {
                return answer != null ? answer : method.invoke(target, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
