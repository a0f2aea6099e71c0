package dev.quiver.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.internal.CancelSignal;
import dev.quiver.engine.internal.Foreground;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  @Test
  void everyQueryRunsWithoutAWarning() {
    assertThat(WarmUp.run(1, _ -> false, (_, _) -> {}))
        .isEqualTo(WarmUp.statements("warm-up-queries.aql").size());
  }

  @Test
  void aRealQueryCancelsTheStepInHandAndDelaysTheNext() throws InterruptedException {
    CancelSignal step = Foreground.whileIdle();
    for (; step == null; step = Foreground.whileIdle()) {
      Thread.sleep(20);
    }
    try (Database database = Database.inMemory()) {
      assertThat(step.isRaised()).isFalse();
      try (Cursor running =
          database.query(
              "FOR i IN 1..1e9 RETURN i", Map.of(), QueryOptions.defaults().withStream(true))) {
        assertThat(running.iterator().next().asInt()).isEqualTo(1);
        assertThat(step.isRaised()).isTrue();
        assertThat(Foreground.whileIdle()).isNull();
      }
    }
  }

  @Test
  void itTakesNoStepOnceItIsUnwanted() {
    List<String> steps = new ArrayList<>();
    assertThat(WarmUp.run(1, _ -> true, (_, step) -> step.accept(() -> steps.add("taken"))))
        .isZero();
    assertThat(steps).isEmpty();
  }

  @Test
  void theOptionStartsAThreadThatEndsWithTheDatabase() throws InterruptedException {
    List<Thread> threads;
    try (Database _ =
        Database.inMemory(DatabaseOptions.defaults().withWarmUp(true).withThreads(1))) {
      threads =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals("quiver-warm-up"))
              .toList();
    }
    assertThat(threads).hasSize(1);
    assertThat(threads.getFirst().join(Duration.ofMinutes(1))).isTrue();
  }
}
