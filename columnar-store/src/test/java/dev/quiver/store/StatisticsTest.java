package dev.quiver.store;

import static dev.quiver.store.Documents.generate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.quiver.core.value.Value;
import dev.quiver.store.transaction.Stores;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  @Test
  void skewedValuesAreCountedAndTheCommonOnesKnown() {
    try (Store store = Stores.inMemory(StoreOptions.DEFAULT)) {
      // Half of the rows have one value. A sample would miss most of the others, or take them for
      // unique.
      Documents.load(
          store,
          "c",
          generate(
              200_000, row -> "{'n': " + (row % 2 == 0 ? -1 : row % 80_000 * 1_000_003L) + "}"));
      try (Snapshot snapshot = store.snapshot()) {
        PathStatistics numbers = snapshot.collection("c").statistics(List.of("n"));
        assertThat(numbers.distinct()).isCloseTo(40_001, withinPercentage(8));
        assertThat(numbers.shareOf(Value.of(-1))).isCloseTo(0.5, withinPercentage(10));
        assertThat(numbers.shareOf(Value.of(1_000_003)))
            .isCloseTo(0.5 / 40_000, withinPercentage(20));
        assertThat(numbers.frequencies().repeatShare()).isCloseTo(0.25, withinPercentage(20));
      }
    }
  }
}
