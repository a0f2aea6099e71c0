package dev.quiver.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.memory.Lease;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class DatabaseMemoryTest {
  private final DatabaseMemory memory = new DatabaseMemory(1000);
  private final List<String> evicted = new ArrayList<>();
  private final List<Lease> leases = new ArrayList<>();

  private Lease lease(String name, long bytes) {
    try (DatabaseMemory.Use _ = memory.use()) {
      leases.add(memory.lease(() -> evicted.add(name)));
      leases.getLast().add(bytes, name);
      return leases.getLast();
    }
  }

  @Test
  void whatWasUsedLongestAgoGoesFirstAndOnlyAsFarAsNeeded() {
    Lease first = lease("first", 300);
    lease("second", 300);
    lease("third", 300);
    first.touch();
    assertThat(memory.queries().tryReserve(350)).isTrue();
    assertThat(evicted).containsExactly("second");
    assertThat(memory.used()).isEqualTo(950);
  }

  @Test
  void whatARunningQueryHasTouchedStays() {
    Lease used = lease("used", 400);
    lease("idle", 400);
    try (DatabaseMemory.Use _ = memory.use()) {
      used.touch();
      TransactionTest.assertFails(
          ErrorCode.RESOURCE_LIMIT, () -> memory.queries().reserve(700, "sorting"));
      assertThat(evicted).containsExactly("idle");
    }
    assertThat(memory.queries().tryReserve(700)).isTrue();
  }

  @Test
  void aPausedQueryKeepsOnlyWhatItMayHaveTouched() {
    Lease own = lease("own", 400);
    try (DatabaseMemory.Use use = memory.use()) {
      own.touch();
      use.pause();
      lease("later", 400);
      assertThat(memory.queries().tryReserve(500)).isTrue();
      assertThat(evicted).containsExactly("later");
      use.resume();
      lease("last", 100);
      assertThat(memory.queries().tryReserve(1)).isFalse();
    }
  }

  @Test
  void whatOnlySavesTimeEvictsNothing() {
    lease("index", 400);
    assertThat(memory.lease(() -> {}).offer(200)).isFalse();
    assertThat(memory.lease(() -> {}).offer(100)).isTrue();
    assertThat(evicted).isEmpty();
  }

  @Test
  void queriesPlanWithWhatDocumentsLeave() {
    memory.documents().force(600);
    assertThat(memory.queries().child().limit()).isEqualTo(400);
    assertThat(memory.queries().tryReserve(401)).isFalse();
  }
}
