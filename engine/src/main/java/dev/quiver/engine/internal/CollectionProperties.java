package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.CollectionSnapshot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a collection's properties, and fills in their defaults. */
public final class CollectionProperties {
  static final String SCHEMA = "schema";
  static final String COMPUTED_VALUES = "computedValues";
  private static final String KEY_OPTIONS = "keyOptions";
  private static final String WAIT_FOR_SYNC = "waitForSync";
  private static final String CACHE_ENABLED = "cacheEnabled";
  private static final List<String> NAMES =
      List.of(WAIT_FOR_SYNC, KEY_OPTIONS, SCHEMA, COMPUTED_VALUES, CACHE_ENABLED);

  /** What ArangoDB takes or reports besides, mostly about clusters. */
  private static final Set<String> WITHOUT_EFFECT =
      Set.of(
          "name",
          "type",
          "id",
          "globallyUniqueId",
          "isSystem",
          "status",
          "statusString",
          "numberOfShards",
          "shardKeys",
          "replicationFactor",
          "minReplicationFactor",
          "writeConcern",
          "shardingStrategy",
          "distributeShardsLike",
          "isSmart",
          "isDisjoint",
          "isSmartChild",
          "smartGraphAttribute",
          "smartJoinAttribute",
          "syncByRevision",
          "usesRevisionsAsDocumentIds",
          "internalValidatorType");

  private CollectionProperties() {}

  /** Whether {@link #change} stores the property. */
  public static boolean isKept(String name) {
    return NAMES.contains(name);
  }

  /**
   * The stored properties with those of the changes in their place; a null restores the default.
   */
  public static ObjectValue change(ObjectValue stored, Value changes, Engine engine) {
    if (!(changes instanceof ObjectValue given)) {
      throw invalid("a collection's properties must be an object");
    }
    Map<String, Value> properties = stored.toMap();
    given
        .toMap()
        .forEach(
            (name, value) -> {
              if (isKept(name)) {
                properties.put(name, value.isNull() ? value : checked(name, value, engine));
              } else if (!WITHOUT_EFFECT.contains(name)) {
                throw invalid(
                    "a collection has no property '"
                        + name
                        + "'; it has "
                        + String.join(", ", NAMES));
              }
            });
    properties.values().removeIf(Value::isNull);
    return ObjectValue.of(properties);
  }

  /**
   * As {@link #change}, for a collection that exists: its {@code keyOptions} can only be repeated.
   */
  public static ObjectValue alter(ObjectValue stored, Value changes, Engine engine) {
    if (changes instanceof ObjectValue given && given.has(KEY_OPTIONS)) {
      if (!ValueOrder.equal(keyOptions(given), keyOptions(stored))) {
        throw invalid("keyOptions cannot change once a collection exists");
      }
      Map<String, Value> rest = given.toMap();
      rest.remove(KEY_OPTIONS);
      return change(stored, ObjectValue.of(rest), engine);
    }
    return change(stored, changes, engine);
  }

  /**
   * The properties under which documents are stored as they come: with their keys, unchecked and
   * unchanged.
   */
  public static ObjectValue forRestoring(ObjectValue properties) {
    Map<String, Value> options =
        properties.attribute(KEY_OPTIONS) instanceof ObjectValue given
            ? given.toMap()
            : new LinkedHashMap<>();
    options.put("allowUserKeys", Value.of(true));
    return ObjectValue.of(Map.of(KEY_OPTIONS, ObjectValue.of(options)));
  }

  /** All properties, as ArangoDB reports them. */
  public static ObjectValue describe(CollectionSnapshot collection) {
    ObjectValue stored = collection.properties();
    Map<String, Value> keys = keyOptions(stored).toMap();
    if (!Casts.toText(stored.attribute(KEY_OPTIONS).attribute("type")).equalsIgnoreCase("uuid")) {
      keys.put("lastValue", Value.of(collection.lastKey()));
    }
    return ObjectValue.of(
        new Shape(NAMES),
        Value.of(Casts.toBoolean(stored.attribute(WAIT_FOR_SYNC))),
        ObjectValue.of(keys),
        stored.attribute(SCHEMA),
        stored.attribute(COMPUTED_VALUES),
        Value.of(Casts.toBoolean(stored.attribute(CACHE_ENABLED))));
  }

  private static ObjectValue keyOptions(ObjectValue properties) {
    Map<String, Value> options = new LinkedHashMap<>();
    options.put("allowUserKeys", Value.of(true));
    options.put("type", Value.of("traditional"));
    if (properties.attribute(KEY_OPTIONS) instanceof ObjectValue given) {
      if (given.attribute("type").equals(Value.of("autoincrement"))) {
        options.put("offset", Value.of(0));
        options.put("increment", Value.of(1));
      }
      given
          .toMap()
          .forEach(
              (name, value) -> {
                if (!value.isNull() && !name.equals("lastValue")) {
                  options.put(name, value);
                }
              });
    }
    return ObjectValue.of(options);
  }

  private static Value checked(String name, Value value, Engine engine) {
    return switch (name) {
      case SCHEMA -> SchemaRule.normalize(value);
      case COMPUTED_VALUES -> ComputedValues.normalize(value, engine);
      default -> {
        boolean object = name.equals(KEY_OPTIONS);
        if (object ? value instanceof ObjectValue : value instanceof BooleanValue) {
          yield value;
        }
        throw invalid(name + " must be " + (object ? "an object" : "true or false"));
      }
    };
  }

  /** What the properties do to each document that is written. */
  static BeforeWriteHook hook(ObjectValue properties, Engine engine) {
    BeforeWriteHook schema = SchemaRule.of(properties.attribute(SCHEMA));
    return properties.attribute(COMPUTED_VALUES) instanceof ArrayValue definitions
        ? new ComputedValues(definitions.elements(), engine, schema)
        : schema;
  }

  static AqlException invalid(String reason) {
    return new AqlException(ErrorCode.BAD_PARAMETER, reason);
  }
}
