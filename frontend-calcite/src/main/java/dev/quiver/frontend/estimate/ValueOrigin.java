package dev.quiver.frontend.estimate;

import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.PathStatistics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a value. Only {@code array} is certain; the rest serves estimates.
 *
 * @param collection the collection from which the value is read, at {@code path}
 * @param length the likely length, if the value is an array that the query makes
 * @param parts an object's attributes, or under {@link CollectionSnapshot#ELEMENTS} the elements
 */
public record ValueOrigin(
    @Nullable CollectionSnapshot collection,
    List<String> path,
    boolean array,
    @Nullable DoubleSupplier length,
    Map<String, ValueOrigin> parts) {
  public static final ValueOrigin UNKNOWN = new ValueOrigin(null, List.of(), false, null, Map.of());

  /** A document of the collection. */
  public static ValueOrigin document(CollectionSnapshot collection) {
    return new ValueOrigin(collection, List.of(), false, null, Map.of());
  }

  /** Something that is surely an array. */
  public static ValueOrigin arrayOf(ValueOrigin element, @Nullable DoubleSupplier length) {
    return new ValueOrigin(
        null, List.of(), true, length, Map.of(CollectionSnapshot.ELEMENTS, element));
  }

  public ValueOrigin element() {
    return attribute(CollectionSnapshot.ELEMENTS);
  }

  ValueOrigin attribute(String name) {
    if (collection == null) {
      return parts.getOrDefault(name, UNKNOWN);
    }
    List<String> longer = new ArrayList<>(path);
    longer.add(name);
    return new ValueOrigin(collection, longer, false, null, Map.of());
  }

  @Nullable PathStatistics statistics() {
    return collection == null || path.isEmpty() ? null : collection.statistics(path);
  }

  /** Whether each document has a value of its own here. */
  public boolean identifies() {
    return collection != null
        && (path.isEmpty() || path.equals(List.of("_key")) || path.equals(List.of("_id")));
  }

  /** The same, for a value that may come from elsewhere too. */
  public ValueOrigin uncertain() {
    Map<String, ValueOrigin> guesses = new HashMap<>();
    parts.forEach((name, part) -> guesses.put(name, part.uncertain()));
    return new ValueOrigin(collection, path, false, length, guesses);
  }
}
