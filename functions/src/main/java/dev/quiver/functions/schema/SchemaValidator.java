package dev.quiver.functions.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.PreparedArgumentCache;
import dev.quiver.functions.text.Regex;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.PatternSyntaxException;

/**
 * Checks documents against the draft 4 {@code rule} of a collection's schema. Safe for many
 * threads.
 */
public final class SchemaValidator {
  private static final List<String> SYSTEM_ATTRIBUTES =
      List.of("_key", "_id", "_rev", "_from", "_to");
  private static final long BYTES_PER_CHARACTER = 50;
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** The schema of rules, which the library carries in its jar. */
  private static final Schema DRAFT =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_4)
          .getSchema(SchemaLocation.of(SpecificationVersion.DRAFT_4.getDialectId()));

  /** Loads nothing that a rule refers to, and runs patterns under the engine's step limit. */
  private static final SchemaRegistry RULES =
      SchemaRegistry.withDefaultDialect(
          SpecificationVersion.DRAFT_4,
          registry ->
              registry
                  .schemaCacheEnabled(false)
                  .schemaLoader(loader -> loader.fetchRemoteResources(false).block(_ -> true))
                  .schemaRegistryConfig(
                      SchemaRegistryConfig.builder()
                          .locale(Locale.ENGLISH)
                          .regularExpressionFactory(source -> Regex.of(source, false)::test)
                          .build()));

  private static final PreparedArgumentCache<Value, SchemaValidator> COMPILED =
      new PreparedArgumentCache<>(
          SchemaValidator::new, (schema, _) -> BYTES_PER_CHARACTER * Json.write(schema).length());

  private final Schema rule;
  private final String message;

  private SchemaValidator(Value schema) {
    if (!(schema.attribute("rule") instanceof ObjectValue)) {
      throw invalid("its rule must be an object");
    }
    JsonNode node = toNode(schema.attribute("rule"));
    DRAFT.validate(node).stream()
        .findFirst()
        .ifPresent(
            problem -> {
              throw invalid(problem.toString());
            });
    rule =
        guarded(
            () -> {
              Schema compiled = RULES.getSchema(node);
              compiled.initializeValidators();
              return compiled;
            });
    message = Casts.toText(schema.attribute("message"));
  }

  /**
   * The validator for an object with a {@code rule} and perhaps a {@code message}, or error 1621.
   * Its {@code level} is the caller's to heed.
   */
  public static SchemaValidator of(Value schema) {
    return COMPILED.get(schema);
  }

  /**
   * Why the document is invalid, if it is: the schema's message, or else the first fault. System
   * attributes are not looked at.
   */
  public Optional<String> violation(ObjectValue document) {
    JsonNode node = ((ObjectNode) toNode(document)).remove(SYSTEM_ATTRIBUTES);
    return guarded(() -> rule.validate(node)).stream()
        .findFirst()
        .map(fault -> message.isEmpty() ? "Schema validation failed: " + fault : message);
  }

  private static <T> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (SchemaException | PatternSyntaxException e) {
      throw invalid(String.valueOf(e.getMessage()));
    } catch (StackOverflowError _) {
      throw invalid("its references go round in a circle");
    }
  }

  private static AqlException invalid(String problem) {
    return new AqlException(ErrorCode.VALIDATION_BAD_PARAMETER, "invalid schema: " + problem);
  }

  private static JsonNode toNode(Value value) {
    CancellationScope.poll(1);
    return switch (value) {
      case NullValue _ -> NODES.nullNode();
      case BooleanValue(boolean truth) -> NODES.booleanNode(truth);
      case NumberValue number ->
          number instanceof DoubleValue(double real) && !DoubleValue.isLong(real)
              ? NODES.numberNode(real)
              : NODES.numberNode(number.asLong());
      case StringValue(String text) -> NODES.textNode(text);
      case ArrayValue array -> {
        ArrayNode node = NODES.arrayNode();
        array.elements().forEach(element -> node.add(toNode(element)));
        yield node;
      }
      case ObjectValue object -> {
        ObjectNode node = NODES.objectNode();
        object.toMap().forEach((name, member) -> node.set(name, toNode(member)));
        yield node;
      }
    };
  }
}
