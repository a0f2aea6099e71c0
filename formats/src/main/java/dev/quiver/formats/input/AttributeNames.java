package dev.quiver.formats.input;

import java.util.HashSet;
import java.util.Set;

/** Some top-level attributes of a file by name, or all that it may have. */
public record AttributeNames(boolean all, Set<String> names) {
  public static final AttributeNames ALL = new AttributeNames(true, Set.of());
  public static final AttributeNames NONE = new AttributeNames(false, Set.of());

  public boolean contains(String name) {
    return all || names.contains(name);
  }

  public boolean containsAll(AttributeNames others) {
    return all || (!others.all && names.containsAll(others.names));
  }

  public AttributeNames union(AttributeNames others) {
    Set<String> both = new HashSet<>(names);
    both.addAll(others.names);
    return new AttributeNames(all || others.all, both);
  }
}
