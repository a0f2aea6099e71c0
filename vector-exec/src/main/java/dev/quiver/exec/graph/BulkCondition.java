package dev.quiver.exec.graph;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.IdSpace;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A condition on one vertex or one edge, tested on all of them at once, which reads columns in
 * sequence.
 */
record BulkCondition(Condition condition) {
  private static final int BATCH = 4096;
  private static final int TASK = 1 << 16;

  /** Gives nothing if there are no conjuncts. They must all read just the one variable. */
  static @Nullable BulkCondition of(List<Expression> conjuncts, OperatorCompiler compiler) {
    Set<Variable> read = new HashSet<>();
    read.addAll(Expression.variablesOf(conjuncts));
    return conjuncts.isEmpty()
        ? null
        : new BulkCondition(
            Condition.compile(conjuncts, new BatchLayout(List.copyOf(read)), compiler, true));
  }

  /** A bitmap of the ids that pass. */
  long[] passing(IdSpace space, Worker worker) {
    long[] passing = new long[Bits.words(space.count())];
    List<IdSpace.Range> ranges = space.ranges();
    // Tasks are whole words of the bitmap, so that no two write the same one.
    worker.parallel(
        Math.ceilDiv(space.count(), TASK),
        (task, thread) -> {
          for (IdSpace.Range range : ranges) {
            int end = (int) Math.min(range.end(), (task + 1L) * TASK);
            for (int first = Math.max(range.first(), task * TASK); first < end; first += BATCH) {
              mark(space, first, Math.min(BATCH, end - first), passing, thread);
            }
          }
        });
    return passing;
  }

  private void mark(IdSpace space, int first, int count, long[] passing, Worker worker) {
    Scratch scratch = worker.scratch();
    int mark = scratch.mark();
    Vector documents = space.documents(Gather.sequence(first, count, scratch), count, scratch);
    if (documents instanceof ReferenceVector(Column column, int[] rows, boolean _, int _)
        && countsUp(rows, count)) {
      documents = new ReferenceVector(column, rows, true, count);
    }
    int[] rows = scratch.ints(count);
    int passed = condition.select(Batch.of(documents), rows, worker);
    for (int index = 0; index < passed; index++) {
      Bits.set(passing, first + rows[index]);
    }
    scratch.release(mark);
  }

  private static boolean countsUp(int[] rows, int count) {
    int first = rows[0];
    int differences = 0;
    for (int index = 0; index < count; index++) {
      differences |= (rows[index] - index) ^ first;
    }
    return first >= 0 && differences == 0;
  }
}
