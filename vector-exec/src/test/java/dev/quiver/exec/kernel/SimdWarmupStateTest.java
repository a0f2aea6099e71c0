package dev.quiver.exec.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.lang.foreign.Arena;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class SimdWarmupStateTest {
  @Test
  void everyDrillRunsOnBothTwins() {
    try (Arena arena = Arena.ofConfined()) {
      for (SimdWarmupState loop : SimdWarmupState.values()) {
        SimdWarmup warmup = new SimdWarmup(loop, arena);
        assertThatCode(
                () -> {
                  warmup.time(LoopDispatch.scalar(), 64);
                  warmup.time(LoopDispatch.fastest(), 64);
                })
            .as(loop.name())
            .doesNotThrowAnyException();
      }
    }
  }

  @Test
  void aThreadLearnsOnceThatItRanSimd() {
    boolean _ = LoopDispatch.takeSimdUse();
    assertThat(LoopDispatch.forSize(8).min(new double[8], 0, 8)).isZero();
    assertThat(LoopDispatch.takeSimdUse()).isFalse();
    assertThat(LoopDispatch.forSize(999).min(new double[999], 0, 999)).isZero();
    assertThat(LoopDispatch.takeSimdUse())
        .isEqualTo(LoopDispatch.fastest() != LoopDispatch.scalar());
    assertThat(LoopDispatch.takeSimdUse()).isFalse();
  }

  @Test
  void answersStayTheSameAcrossADrill() {
    ScalarLoops loops = new WarmupAwareLoops();
    double[] counting = new double[1 << 20];
    Arrays.setAll(counting, index -> index);
    for (int round = 0; round < 400; round++) {
      assertThat(loops.min(counting, round, counting.length)).isEqualTo(round);
    }
  }
}
