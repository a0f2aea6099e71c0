package dev.quiver.graph.adjacency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.junit.jupiter.api.Test;

class NativeMemoryTest {
  @Test
  void aSegmentIsFreedWhenTheReadersThatCouldFindItHaveEnded() {
    NativeMemory memory = new NativeMemory();
    Runnable earlier = memory.tryRead();
    MemorySegment lists = memory.ints(4);
    memory.retire(memory.ints(4));
    Runnable later = memory.tryRead();
    assertThat(memory.allocations()).isEqualTo(2);
    earlier.run();
    assertThat(memory.allocations()).isEqualTo(1);

    memory.drop();
    assertThat(memory.tryRead()).isNull();
    assertThat(lists.get(ValueLayout.JAVA_INT, 0)).isZero();
    assertThat(memory.allocations()).isEqualTo(1);
    later.run();
    assertThat(memory.allocations()).isZero();
  }

  @Test
  void aFailedBuildFreesWhatItTook() {
    NativeMemory memory = new NativeMemory();
    assertThatThrownBy(() -> memory.fill(() -> memory.ints(4).get(ValueLayout.JAVA_INT, 16)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(memory.allocations()).isZero();
  }
}
