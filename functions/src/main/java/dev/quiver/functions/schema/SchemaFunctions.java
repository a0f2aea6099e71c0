package dev.quiver.functions.schema;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;

/** Validation from within a query. */
final class SchemaFunctions implements FunctionFamily {
  private static final Value VALID = ObjectValue.of(Shape.of("valid"), Value.of(true));
  private static final Shape INVALID = Shape.of("valid", "errorMessage");

  private SchemaFunctions() {}

  @AqlFunction(
      name = "SCHEMA_VALIDATE",
      summary =
          "Whether a document fits the `rule` of a schema, in JSON Schema draft 4 without remote"
              + " references. A null or empty schema passes all.",
      example = "SCHEMA_VALIDATE({}, {rule: {required: ['name']}, message: 'no name'})")
  static Value validate(FunctionInvocation call, ObjectValue document, Value schema) {
    if (schema.isNull() || schema.equals(ObjectValue.EMPTY)) {
      return VALID;
    }
    if (!(schema instanceof ObjectValue)) {
      throw call.fail(ErrorCode.BAD_PARAMETER, "a schema must be an object");
    }
    return SchemaValidator.of(schema)
        .violation(document)
        .<Value>map(message -> ObjectValue.of(INVALID, Value.of(false), Value.of(message)))
        .orElse(VALID);
  }
}
