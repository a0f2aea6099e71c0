package dev.quiver.store.index;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One index of a collection.
 *
 * @param options what {@link IndexType#normalize} gave
 */
public record IndexDefinition(long id, String name, String type, ObjectValue options) {
  /** The collection property that holds the definitions. */
  public static final String PROPERTY = "indexes";

  public static final IndexDefinition PRIMARY = implied(0, "primary", true, "_key");
  public static final IndexDefinition EDGE = implied(2, "edge", false, "_from", "_to");

  private static IndexDefinition implied(long id, String type, boolean unique, String... fields) {
    return new IndexDefinition(
        id,
        type,
        type,
        ObjectValue.of(
            Shape.of("fields", "unique", "sparse"),
            new ArrayValue(Stream.of(fields).<Value>map(Value::of).toList()),
            Value.of(unique),
            Value.of(false)));
  }

  /** The indexes that were created on a collection, oldest first. */
  public static List<IndexDefinition> of(CollectionSnapshot collection) {
    return collection.properties().attribute(PROPERTY) instanceof ArrayValue stored
        ? stored.elements().stream().map(IndexDefinition::read).toList()
        : List.of();
  }

  /** The primary and edge indexes, and then the created ones. */
  public static List<IndexDefinition> all(CollectionSnapshot collection) {
    List<IndexDefinition> all =
        new ArrayList<>(collection.isEdge() ? List.of(PRIMARY, EDGE) : List.of(PRIMARY));
    all.addAll(of(collection));
    return all;
  }

  private static IndexDefinition read(Value stored) {
    return new IndexDefinition(
        Casts.toLong(stored.attribute("id")),
        Casts.toText(stored.attribute("name")),
        Casts.toText(stored.attribute("type")),
        (ObjectValue) stored.attribute("options"));
  }

  Value stored() {
    return ObjectValue.of(
        Shape.of("id", "name", "type", "options"),
        Value.of(id),
        Value.of(name),
        Value.of(type),
        options);
  }

  /** The description that ArangoDB's HTTP API gives. */
  public ObjectValue describe(String collection) {
    Map<String, Value> description = new LinkedHashMap<>();
    description.put("id", Value.of(collection + "/" + id));
    description.put("name", Value.of(name));
    description.put("type", Value.of(type));
    description.putAll(options.toMap());
    return ObjectValue.of(description);
  }

  public List<IndexedField> fields() {
    return fields("fields");
  }

  /** The paths that an option lists; none if it is absent. */
  public List<IndexedField> fields(String option) {
    return options.attribute(option) instanceof ArrayValue paths
        ? paths.elements().stream().map(path -> IndexedField.parse(Casts.toText(path))).toList()
        : List.of();
  }

  /** Whether a boolean option is set. */
  public boolean is(String option) {
    return Casts.toBoolean(options.attribute(option));
  }
}
