package dev.quiver.graph.adjacency;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.junit.jupiter.api.Test;

class NativeMemoryTest {
  @Test
  void listsAreFreedWhenTheLastReaderOfADroppedTopologyEnds() {
    NativeMemory memory = new NativeMemory();
    assertThat(memory.tryRead()).isTrue();
    MemorySegment lists = memory.ints(4);
    MemorySegment weights = memory.ints(4);
    memory.retire(weights);
    assertThat(memory.allocations()).isEqualTo(2);
    memory.endRead();
    assertThat(memory.allocations()).isEqualTo(1);

    assertThat(memory.tryRead()).isTrue();
    memory.drop();
    assertThat(memory.tryRead()).isFalse();
    assertThat(lists.get(ValueLayout.JAVA_INT, 0)).isZero();
    assertThat(memory.allocations()).isEqualTo(1);
    memory.endRead();
    assertThat(memory.allocations()).isZero();
  }
}
