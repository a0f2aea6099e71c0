package dev.quiver.exec.spill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.aggregate.RandomColumn;
import dev.quiver.exec.runtime.ExecutionScope;
import dev.quiver.exec.runtime.ExecutionSettings;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpillFileTest {
  @TempDir Path directory;

  private static QueryContext query(Path spillDirectory) {
    return new QueryContext(
        null,
        null,
        new ExecutionSettings(
            1, 2048, 2048, 10, false, java.time.Duration.ZERO, false, spillDirectory, false),
        new MemoryBudget(Long.MAX_VALUE),
        Map.of());
  }

  @Test
  void givesBackEveryKindOfVectorAndLeavesNoFile() throws IOException {
    Random random = new Random(1);
    QueryContext query = query(directory);
    try (Worker worker = new Worker(query);
        ExecutionScope scope = new ExecutionScope(worker, Batch.UNIT)) {
      SpillFile file = SpillFile.create(scope);
      List<Vector> written = new ArrayList<>();
      for (int number = 0; number < 300; number++) {
        written.add(new RandomColumn(random, 100).vector(random.nextInt(99), 100));
        assertThat(file.write(Batch.of(written.getLast()))).isEqualTo(number);
      }
      for (int number = file.batchCount() - 1; number >= 0; number--) {
        Vector read = file.read(number).column(0);
        assertThat(Vectors.toList(read))
            .isEqualTo(Vectors.toList(Vectors.copy(written.get(number))));
        if (written.get(number) instanceof ReferenceVector references) {
          assertThat(((ReferenceVector) read).column()).isSameAs(references.column());
        }
      }
    }
    assertThat(query.statistics().get(QueryStatistics.Counter.SPILLED_BYTES)).isPositive();
    try (Stream<Path> files = Files.list(directory)) {
      assertThat(files).isEmpty();
    }
  }

  @Test
  void namesADirectoryThatCannotBeUsed() throws IOException {
    Path blocked = Files.createFile(directory.resolve("file"));
    try (Worker worker = new Worker(query(blocked));
        ExecutionScope scope = new ExecutionScope(worker, Batch.UNIT)) {
      assertThatThrownBy(() -> SpillFile.create(scope))
          .hasMessageContaining(blocked.toString())
          .isInstanceOfSatisfying(
              AqlException.class,
              failure -> assertThat(failure.code()).isEqualTo(ErrorCode.CANNOT_CREATE_TEMP_FILE));
    }
  }
}
