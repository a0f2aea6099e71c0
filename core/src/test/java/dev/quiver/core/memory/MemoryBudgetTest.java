package dev.quiver.core.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  @Test
  void aRequestThatIsRefusedNeverTakesRoomFromOthers() {
    List<Boolean> granted = new ArrayList<>();
    MemoryBudget[] budget = new MemoryBudget[1];
    budget[0] =
        new MemoryBudget(
            100,
            new MemoryBudget.Reclaimer() {
              @Override
              public boolean giveUpSome() {
                if (granted.isEmpty()) {
                  granted.add(false);
                  granted.set(0, budget[0].tryReserve(10));
                }
                return false;
              }
            });
    budget[0].reserve(50, "sorting");
    assertThat(budget[0].tryReserve(90)).isFalse();
    assertThat(granted).containsExactly(true);
  }

  @Test
  void aChildCountsAgainstItsParentUntilItCloses() {
    MemoryBudget parent = new MemoryBudget(100);
    try (MemoryBudget first = parent.child();
        MemoryBudget second = parent.child()) {
      first.reserve(70, "sorting");
      assertThat(second.tryReserve(40)).isFalse();
      assertThat(second.used()).isZero();
      assertThat(second.tryReserve(30)).isTrue();
    }
    assertThat(parent.used()).isZero();
    assertThat(parent.peak()).isEqualTo(100);
  }

  @Test
  void aTallyCountsAgainstAllButTheOutermostBudget() {
    MemoryBudget database = new MemoryBudget(100);
    MemoryBudget query = database.child(50);
    try (MemoryBudget tally = query.tally()) {
      tally.reserve(40, "writing");
      assertThat(database.used()).isZero();
      assertThat(query.tryReserve(20)).isFalse();
    }
    assertThat(query.used()).isZero();
    assertThat(database.used()).isZero();
  }

  @Test
  void aRefusalNamesThePurpose() {
    assertThatThrownBy(() -> new MemoryBudget(100).child(10).reserve(11, "sorting"))
        .hasMessageContaining("sorting")
        .isInstanceOfSatisfying(
            AqlException.class,
            failure -> assertThat(failure.code()).isEqualTo(ErrorCode.RESOURCE_LIMIT));
  }
}
