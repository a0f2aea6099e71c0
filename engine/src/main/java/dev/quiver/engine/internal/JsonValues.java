package dev.quiver.engine.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.ValueMeter;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Vectors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Converts between AQL values and the caller's objects. */
public final class JsonValues {
  /** What a Jackson object node takes with its map, and what each attribute adds to that. */
  private static final int OBJECT_NODE_BYTES = 160;

  private static final int ATTRIBUTE_BYTES = 48;

  private JsonValues() {}

  /** Takes a quarter of a second to load, which plain values and nodes do without. */
  private static final class Mapper {
    static final ObjectMapper INSTANCE =
        new ObjectMapper()
            .registerModules(modules())
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** Leaves out those that cannot be loaded, such as the one that ArangoDB's driver brings. */
    private static List<com.fasterxml.jackson.databind.Module> modules() {
      List<com.fasterxml.jackson.databind.Module> modules = new ArrayList<>();
      ServiceLoader.load(com.fasterxml.jackson.databind.Module.class).stream()
          .forEach(
              provider -> {
                try {
                  modules.add(provider.get());
                } catch (ServiceConfigurationError unusable) {
                  System.getLogger("dev.quiver")
                      .log(System.Logger.Level.DEBUG, "skipping a Jackson module", unusable);
                }
              });
      return modules;
    }
  }

  public static Map<String, Value> ofAll(Map<String, ? extends @Nullable Object> objects) {
    Map<String, Value> values = HashMap.newHashMap(objects.size());
    objects.forEach((name, object) -> values.put(name, of(object)));
    return values;
  }

  public static Value of(@Nullable Object object) {
    return switch (object) {
      case null -> Value.NULL;
      case Value value -> value;
      case String text -> Value.of(text);
      case Boolean truth -> Value.of(truth.booleanValue());
      case Integer _, Long _ -> Value.of(((Number) object).longValue());
      case Double number -> Value.of(number.doubleValue());
      default -> convert(object);
    };
  }

  private static Value convert(Object object) {
    try (JsonParser parser =
        (object instanceof JsonNode node ? node : Mapper.INSTANCE.<JsonNode>valueToTree(object))
            .traverse()) {
      parser.nextToken();
      return Json.read(parser);
    } catch (IOException | IllegalArgumentException e) {
      throw new AqlException(
          ErrorCode.BIND_PARAMETER_TYPE,
          "a " + object.getClass().getName() + " cannot be written as JSON: " + e.getMessage(),
          null,
          e);
    }
  }

  /** A whole number becomes an integer node, of the type that Jackson's parser would choose. */
  public static JsonNode toNode(Value value) {
    try (ValueMeter meter = new ValueMeter()) {
      return toNode(value, meter);
    }
  }

  /** As {@link #toNode(Value)}, on the given meter. */
  public static JsonNode toNode(Value value, ValueMeter meter) {
    meter.add(
        switch (value) {
          case ArrayValue array ->
              2L * Vectors.BYTES_PER_VALUE + (long) Integer.BYTES * array.size();
          case ObjectValue object -> OBJECT_NODE_BYTES + (long) ATTRIBUTE_BYTES * object.size();
          default -> Vectors.footprint(value);
        });
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    return switch (value) {
      case NullValue _ -> nodes.nullNode();
      case BooleanValue(boolean truth) -> nodes.booleanNode(truth);
      case DoubleValue(double number)
          when !DoubleValue.isLong(number)
              || Math.abs(number) > (double) NumberValue.EXACT_INTEGER_LIMIT ->
          nodes.numberNode(number);
      case NumberValue number ->
          number.asLong() == (int) number.asLong()
              ? nodes.numberNode((int) number.asLong())
              : nodes.numberNode(number.asLong());
      case StringValue(String text) -> nodes.textNode(text);
      case ArrayValue array -> {
        ArrayNode node = nodes.arrayNode(array.size());
        array.elements().forEach(element -> node.add(toNode(element, meter)));
        yield node;
      }
      case ObjectValue object -> {
        ObjectNode node = nodes.objectNode();
        for (int index = 0; index < object.size(); index++) {
          node.set(object.name(index), toNode(object.value(index), meter));
        }
        yield node;
      }
    };
  }

  /** As {@link #bind(JsonNode, Class)}. */
  public static <T extends @Nullable Object> T bind(Value value, Class<T> type) {
    return bind(toNode(value), type);
  }

  /** Attributes that the type lacks, such as {@code _rev}, are ignored. */
  public static <T extends @Nullable Object> T bind(JsonNode node, Class<T> type) {
    return Mapper.INSTANCE.convertValue(node, type);
  }
}
