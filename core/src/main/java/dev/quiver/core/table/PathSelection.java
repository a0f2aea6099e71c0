package dev.quiver.core.table;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a value that a query reads. For {@code e.items[*].price} it is, within {@code
 * items}, the attribute {@code price} of the elements.
 *
 * @param whole whether all of the value is read, so that the other components mean nothing
 * @param attributes what is read of an object's attributes
 * @param elements what is read of an array's elements, if anything
 */
public record PathSelection(
    boolean whole, Map<String, PathSelection> attributes, @Nullable PathSelection elements) {
  public static final PathSelection ALL = new PathSelection(true, Map.of(), null);

  /** Only that the value is there, as for an element that a loop counts. */
  public static final PathSelection NOTHING = new PathSelection(false, Map.of(), null);

  /** This selection, seen from an object that has the value as an attribute. */
  public PathSelection within(String name) {
    return new PathSelection(false, Map.of(name, this), null);
  }

  /** This selection, seen from an array that has the value as an element. */
  public PathSelection withinArray() {
    return new PathSelection(false, Map.of(), this);
  }

  /** What is read of an attribute; null if it is not read. */
  public @Nullable PathSelection attribute(String name) {
    return whole ? ALL : attributes.get(name);
  }

  /** What is read of an array's elements. */
  public PathSelection element() {
    return whole ? ALL : Objects.requireNonNullElse(elements, NOTHING);
  }

  public PathSelection union(PathSelection other) {
    if (whole || other.whole) {
      return ALL;
    }
    Map<String, PathSelection> both = new LinkedHashMap<>(attributes);
    other.attributes.forEach((name, part) -> both.merge(name, part, PathSelection::union));
    return new PathSelection(
        false,
        both,
        elements == null && other.elements == null ? null : element().union(other.element()));
  }

  /** The selected paths under a name, as a query would spell them. */
  public Stream<String> paths(String name) {
    if (attributes.isEmpty() && (elements == null || elements.whole)) {
      return Stream.of(name);
    }
    return Stream.concat(
        attributes.entrySet().stream()
            .flatMap(part -> part.getValue().paths(name + "." + part.getKey())),
        elements == null ? Stream.empty() : elements.paths(name + "[*]"));
  }
}
