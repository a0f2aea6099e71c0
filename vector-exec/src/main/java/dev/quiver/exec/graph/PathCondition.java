package dev.quiver.exec.graph;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.PathBatch;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A condition on paths under way, and on the rows that they started from. Safe for many threads.
 */
record PathCondition(PathColumns columns, Condition condition) {
  /** Gives nothing if there are no conjuncts. */
  static @Nullable PathCondition of(
      List<Expression> conjuncts,
      Function<Set<Variable>, PathColumns> columnsOf,
      OperatorCompiler compiler) {
    if (conjuncts.isEmpty()) {
      return null;
    }
    Set<Variable> read = new HashSet<>();
    read.addAll(Expression.variablesOf(conjuncts));
    PathColumns columns = columnsOf.apply(read);
    return new PathCondition(columns, Condition.compile(conjuncts, columns.layout(), compiler));
  }

  /** Writes the ascending positions that pass, and gives their number. */
  int select(Batch input, PathBatch paths, int[] passing, Worker worker) {
    Scratch scratch = worker.scratch();
    int passed = 0;
    for (int from = 0; from < paths.count(); ) {
      int mark = scratch.mark();
      PathBatch piece = columns.piece(paths, from, worker);
      int[] rows = scratch.ints(piece.count());
      int count = condition.select(columns.build(input, piece, scratch), rows, worker);
      for (int index = 0; index < count; index++) {
        passing[passed + index] = from + rows[index];
      }
      passed += count;
      from += piece.count();
      scratch.release(mark);
    }
    return passed;
  }

  /** The paths that pass, in scratch memory. */
  PathBatch retain(Batch input, PathBatch paths, Worker worker) {
    int[] nodes = worker.scratch().ints(paths.count());
    int count = select(input, paths, nodes, worker);
    for (int index = 0; index < count; index++) {
      nodes[index] = paths.node(nodes[index]);
    }
    return new PathBatch(paths.tree(), nodes, 0, count);
  }
}
