package dev.quiver.engine.internal;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.functions.schema.SchemaValidator;
import dev.quiver.store.BeforeWriteHook;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Refuses the documents that break a collection's schema, as far as its level asks. */
record SchemaRule(SchemaValidator validator, String level) implements BeforeWriteHook {
  private static final List<String> LEVELS = List.of("none", "new", "moderate", "strict");

  static BeforeWriteHook of(Value schema) {
    String level = Casts.toText(schema.attribute("level"));
    return schema.attribute("rule").isNull() || level.equals("none")
        ? BeforeWriteHook.NONE
        : new SchemaRule(SchemaValidator.of(schema), level);
  }

  /** The schema with its defaults, or error 1621. An empty object is no schema. */
  static Value normalize(Value schema) {
    if (schema instanceof ObjectValue object && object.size() == 0) {
      return Value.NULL;
    }
    SchemaValidator _ = SchemaValidator.of(schema);
    Value level =
        schema.attribute("level").isNull() ? Value.of("strict") : schema.attribute("level");
    Value type = schema.attribute("type").isNull() ? Value.of("json") : schema.attribute("type");
    if (!LEVELS.contains(Casts.toText(level)) || !type.equals(Value.of("json"))) {
      throw new AqlException(
          ErrorCode.VALIDATION_BAD_PARAMETER,
          "invalid schema: its level is one of "
              + String.join(", ", LEVELS)
              + ", and its type is json");
    }
    return ObjectValue.of(
        Shape.of("message", "level", "type", "rule"),
        Value.of(Casts.toText(schema.attribute("message"))),
        level,
        type,
        schema.attribute("rule"));
  }

  @Override
  public BeforeWriteHook withoutValidation() {
    return NONE;
  }

  @Override
  public ObjectValue beforeWrite(
      Operation operation, @Nullable ObjectValue before, ObjectValue document) {
    if (before != null && level.equals("new")) {
      return document;
    }
    Optional<String> violation = validator.violation(document);
    if (violation.isEmpty()
        || (before != null
            && level.equals("moderate")
            && validator.violation(before).isPresent())) {
      return document;
    }
    throw new AqlException(ErrorCode.VALIDATION_FAILED, violation.get());
  }
}
