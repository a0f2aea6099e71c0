package dev.quiver.tests.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.Json;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.Queryable;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.internal.JsonValues;
import java.util.concurrent.locks.LockSupport;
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

  static void closeWithoutLeaks(Database database) {
    database.close();
    // The thread of a streamed query lets go of its memory when it notices that it was cancelled.
    for (int wait = 0;
        wait < 1000
            && (Internals.engine(database).memory().queries().used() != 0
                || Internals.engine(database).memory().documents().used() != 0
                || Internals.engine(database).store().heldBytes() != 0);
        wait++) {
      LockSupport.parkNanos(10_000_000);
    }
    assertThat(Internals.engine(database).memory().queries().used())
        .as("bytes still reserved")
        .isZero();
    assertThat(Internals.engine(database).memory().documents().used())
        .as("bytes still charged for documents")
        .isZero();
    assertThat(Internals.engine(database).store().heldBytes())
        .as("native bytes still held")
        .isZero();
  }
}
