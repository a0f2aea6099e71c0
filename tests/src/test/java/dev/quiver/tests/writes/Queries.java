package dev.quiver.tests.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.Json;
import dev.quiver.engine.Queryable;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.internal.JsonValues;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Shorthands for these tests. */
final class Queries {
  private Queries() {}

  /** The rows as compact JSON, with single quotes. */
  static String run(Queryable target, String aql) {
    return target.query(aql).toList().toString().replace('"', '\'');
  }

  static JsonNode json(String singleQuoted) {
    return JsonValues.toNode(Json.parse(singleQuoted.replace('\'', '"')));
  }

  static QuiverException fails(int errorNumber, ThrowingCallable work) {
    QuiverException failure =
        assertThatExceptionOfType(QuiverException.class).isThrownBy(work).actual();
    assertThat(failure.errorNumber()).as(failure.getMessage()).isEqualTo(errorNumber);
    return failure;
  }
}
