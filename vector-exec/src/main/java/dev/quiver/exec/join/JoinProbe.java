package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.kernel.CountingSort;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.Worker;
import org.jspecify.annotations.Nullable;

/** One thread's probing of a join table. */
final class JoinProbe {
  /**
   * What a join does with its rows, whichever table it probes.
   *
   * @param probeOutput the positions of the probe columns that are passed on
   * @param buildOutput likewise, of the table's payload
   */
  record Spec(
      PhysicalPlan.JoinKind kind,
      int[] probeOutput,
      int[] buildOutput,
      @Nullable Residual residual,
      int limit) {}

  /** A condition on these probe columns followed by these of the payload. */
  record Residual(
      Condition condition,
      int[] probeColumns,
      int[] buildColumns,
      CandidateIndex.@Nullable Builder index) {}

  private final Spec spec;
  private final JoinTable table;
  private final Worker worker;
  private final Scratch scratch;
  private final BatchConsumer next;
  private final Batch buildOutput;

  JoinProbe(Spec spec, JoinTable table, Worker worker, BatchConsumer next) {
    this.spec = spec;
    this.table = table;
    this.worker = worker;
    this.next = next;
    scratch = worker.scratch();
    buildOutput = table.payload().project(spec.buildOutput());
  }

  /** Joins one batch, whose keys have been read. Gives false if no more rows are wanted. */
  boolean probe(Batch batch, Vector[] keys) {
    MatchCursor pairs =
        new MatchCursor(
            table,
            spec.residual(),
            spec.kind().givesPairs() ? spec.limit() : 1,
            batch,
            keys,
            worker);
    Batch output = batch.project(spec.probeOutput());
    return switch (spec.kind()) {
      case INNER ->
          spec.limit() == MatchCursor.UNLIMITED
              ? inner(pairs, output)
              : firstMatches(pairs, output);
      case LEFT -> left(pairs, output);
      case SEMI, ANTI -> existence(pairs, output);
    };
  }

  private boolean inner(MatchCursor pairs, Batch output) {
    while (pairs.advance()) {
      boolean unchanged = table.hasUniqueKeys() && pairs.count == output.size();
      if (!worker.emit(
          () ->
              (unchanged ? output : output.take(pairs.probeRows, pairs.count, scratch))
                  .append(buildOutput.take(pairs.buildRows, pairs.count, scratch).columns()),
          next)) {
        return false;
      }
    }
    return true;
  }

  private boolean firstMatches(MatchCursor pairs, Batch output) {
    int[] probeRows = scratch.ints(output.size() * spec.limit());
    int[] buildRows = scratch.ints(output.size() * spec.limit());
    int count = 0;
    while (pairs.advance()) {
      System.arraycopy(pairs.probeRows, 0, probeRows, count, pairs.count);
      System.arraycopy(pairs.buildRows, 0, buildRows, count, pairs.count);
      count += pairs.count;
    }
    if (count == 0) {
      return true;
    }
    if (CountingSort.of(probeRows, /* size= */ count, /* groupCount= */ output.size(), scratch)
            .order()
        instanceof int[] order) {
      probeRows = Gather.ints(probeRows, order, count, scratch);
      buildRows = Gather.ints(buildRows, order, count, scratch);
    }
    return worker.emitRows(
        output
            .take(probeRows, count, scratch)
            .append(buildOutput.take(buildRows, count, scratch).columns()),
        0,
        count,
        next);
  }

  private boolean left(MatchCursor pairs, Batch output) {
    int[] probeRows = scratch.ints(pairs.probeRows.length + output.size());
    int[] buildRows = scratch.ints(probeRows.length);
    int unreported = 0;
    boolean more = true;
    for (boolean last = false; more && !last; ) {
      last = !pairs.advance();
      int count = 0;
      for (int index = 0; index < (last ? 1 : pairs.count); index++) {
        int row = last ? output.size() : pairs.probeRows[index];
        for (; unreported < row; unreported++) {
          probeRows[count] = unreported;
          buildRows[count++] = table.size();
        }
        if (!last) {
          probeRows[count] = row;
          buildRows[count++] = pairs.buildRows[index];
          unreported = row + 1;
        }
      }
      int mark = scratch.mark();
      more =
          worker.emitRows(
              output
                  .take(probeRows, count, scratch)
                  .append(buildOutput.take(buildRows, count, scratch).columns()),
              0,
              count,
              next);
      scratch.release(mark);
    }
    return more;
  }

  private boolean existence(MatchCursor pairs, Batch output) {
    while (pairs.advance()) {
      // The cursor notes which rows have a match.
    }
    boolean wanted = spec.kind() == PhysicalPlan.JoinKind.SEMI;
    int[] rows = scratch.ints(output.size());
    int count = 0;
    for (int row = 0; row < output.size(); row++) {
      rows[count] = row;
      count += pairs.isSatisfied(row) == wanted ? 1 : 0;
    }
    return count == 0
        || next.accept(count == output.size() ? output : output.take(rows, count, scratch));
  }
}
