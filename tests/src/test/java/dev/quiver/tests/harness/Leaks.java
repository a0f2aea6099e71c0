package dev.quiver.tests.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.Engine;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Fails a test whose database holds memory after it is closed. */
public final class Leaks {
  private Leaks() {}

  public static void closeWithoutLeaks(Database database) {
    database.close();
    Engine engine = Internals.engine(database);
    // The thread of a streamed query lets go of its memory when it notices that it was cancelled.
    for (int wait = 0;
        wait < 1000 && held(engine).values().stream().anyMatch(bytes -> bytes != 0);
        wait++) {
      LockSupport.parkNanos(10_000_000);
    }
    held(engine).forEach((holder, bytes) -> assertThat(bytes).as("bytes of " + holder).isZero());
  }

  private static Map<String, Long> held(Engine engine) {
    return Map.of(
        "queries",
        engine.memory().queries().used(),
        "documents",
        engine.memory().documents().used(),
        "Arrow buffers and mapped files",
        engine.store().heldBytes());
  }
}
