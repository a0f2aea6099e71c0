package dev.quiver.formats.input;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * How the documents of a file are changed on their way in. Attributes go by their names in the
 * file.
 *
 * @param copies for {@code _key}, {@code _from} or {@code _to}, the attribute that gives its value
 * @param prefixes for {@code _from} or {@code _to}, the collection of a value that names none
 */
public record Mapping(
    Map<String, AttributeType> types,
    Map<String, String> copies,
    Map<String, String> renames,
    Set<String> removed,
    Map<String, String> prefixes) {
  public static final Mapping NONE = new Mapping(Map.of(), Map.of(), Map.of(), Set.of(), Map.of());

  /** The attributes that identify documents, and so are always strings. */
  public static final List<String> IDENTIFIERS = List.of("_key", "_from", "_to");

  /** Whether it leaves documents as they are. */
  public boolean isEmpty() {
    return types.isEmpty()
        && copies.isEmpty()
        && renames.isEmpty()
        && removed.isEmpty()
        && prefixes.isEmpty();
  }

  /** The attributes that this mapping expects the file to have. */
  public Set<String> sources() {
    Set<String> names = new TreeSet<>(types.keySet());
    names.addAll(copies.values());
    names.addAll(renames.keySet());
    names.addAll(removed);
    return names;
  }

  /** Whether the attribute ends up as one of the {@link #IDENTIFIERS}. */
  public boolean isIdentifier(String name) {
    return IDENTIFIERS.contains(renames.getOrDefault(name, name));
  }
}
