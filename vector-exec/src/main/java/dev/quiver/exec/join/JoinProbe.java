package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.expression.Condition;
import dev.quiver.exec.expression.KeyProjection;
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
      @Nullable Residual residual) {}

  /** A condition on these probe columns followed by these of the payload. */
  record Residual(
      Condition condition,
      int[] probeColumns,
      int[] buildColumns,
      BandJoinIndex.@Nullable Spec band) {}

  private static final int[] NONE = {};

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
    Pairs pairs = new Pairs(batch, keys);
    Batch output = batch.project(spec.probeOutput());
    return switch (spec.kind()) {
      case INNER -> inner(pairs, output);
      case LEFT -> left(pairs, output);
      case SEMI, ANTI -> existence(pairs, output);
    };
  }

  private boolean inner(Pairs pairs, Batch output) {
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

  private boolean left(Pairs pairs, Batch output) {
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

  private boolean existence(Pairs pairs, Batch output) {
    long[] matched = scratch.bitmap(output.size());
    // Most rows are settled by their first candidate, and few need the others.
    pairs.takeFirstCandidates();
    do {
      for (int index = 0; index < pairs.count; index++) {
        Bits.set(matched, pairs.probeRows[index]);
      }
    } while (pairs.advanceSkipping(matched));
    boolean wanted = spec.kind() == PhysicalPlan.JoinKind.SEMI;
    int[] rows = scratch.ints(output.size());
    int count = 0;
    for (int row = 0; row < output.size(); row++) {
      rows[count] = row;
      count += Bits.get(matched, row) == wanted ? 1 : 0;
    }
    return count == 0
        || next.accept(count == output.size() ? output : output.take(rows, count, scratch));
  }

  /** Walks through the matching pairs of one batch, a batch of them at a time. */
  private final class Pairs {
    final int[] probeRows;
    final int[] buildRows;
    int count;

    private final Batch batch;
    private final Vector[] keys;
    private final int capacity;
    private final int[] hits;
    private final int[] ids;
    private final int hitCount;
    private int hit;
    private int offset;
    private int firstOffset;

    /** Each hit's candidates, as a range of {@link #candidates}; found on first need. */
    private int[] starts = NONE;

    private int[] ends = NONE;
    private int[] candidates = table.rows();

    Pairs(Batch batch, Vector[] keys) {
      this.batch = batch;
      this.keys = keys;
      capacity = Math.max(batch.size(), worker.settings().batchSize());
      probeRows = scratch.ints(capacity);
      buildRows = scratch.ints(capacity);
      hits = scratch.ints(batch.size());
      ids = scratch.ints(batch.size());
      hitCount = table.index().find(keys, batch.size(), hits, ids, scratch);
    }

    boolean advance() {
      if (hit == 0 && hitCount > 0 && table.hasUniqueKeys()) {
        takeFirstCandidates();
        return true;
      }
      return advanceSkipping(null);
    }

    void takeFirstCandidates() {
      int[] rows = table.rows();
      System.arraycopy(hits, 0, probeRows, 0, hitCount);
      for (int index = 0; index < hitCount; index++) {
        buildRows[index] = rows[table.start(ids[index])];
      }
      count = verify(hitCount);
      firstOffset = 1;
      offset = 1;
      hit = table.hasUniqueKeys() ? hitCount : 0;
    }

    boolean advanceSkipping(long @Nullable [] settled) {
      if (hit == hitCount) {
        return false;
      }
      worker.checkCancelled();
      if (starts == NONE) {
        findCandidates();
      }
      int[] rows = candidates;
      int filled = 0;
      while (hit < hitCount && filled < capacity) {
        int row = hits[hit];
        int start = starts[hit] + offset;
        int left = settled != null && Bits.get(settled, row) ? 0 : ends[hit] - start;
        int taken = Math.min(left, capacity - filled);
        for (int index = 0; index < taken; index++) {
          probeRows[filled + index] = row;
          buildRows[filled + index] = rows[start + index];
        }
        filled += taken;
        offset = taken == left ? firstOffset : offset + taken;
        hit += taken == left ? 1 : 0;
      }
      count = verify(filled);
      return true;
    }

    private void findCandidates() {
      starts = scratch.ints(hitCount);
      ends = scratch.ints(hitCount);
      long total = 0;
      for (int index = 0; index < hitCount; index++) {
        starts[index] = table.start(ids[index]);
        ends[index] = table.start(ids[index] + 1);
        total += ends[index] - starts[index];
      }
      if (total >= (long) BandJoinIndex.LEAST_CANDIDATES * hitCount
          && spec.residual() instanceof Residual residual
          && residual.band() instanceof BandJoinIndex.Spec banding
          && table.band(total, banding, residual.buildColumns(), worker)
              instanceof BandJoinIndex band) {
        Vector[] bounds =
            KeyProjection.read(banding.bounds(), batch.project(residual.probeColumns()), worker);
        band.narrow(bounds, hits, hitCount, starts, ends);
        candidates = band.rows();
        firstOffset = 0;
        offset = 0;
      }
    }

    /** Keeps the candidates whose keys are equal and that pass the residual condition. */
    private int verify(int candidates) {
      int equal = table.retainEqual(keys, probeRows, buildRows, candidates);
      Residual residual = spec.residual();
      if (residual == null || equal == 0) {
        return equal;
      }
      int mark = scratch.mark();
      Batch joined =
          batch
              .project(residual.probeColumns())
              .take(probeRows, equal, scratch)
              .append(
                  table
                      .payload()
                      .project(residual.buildColumns())
                      .take(buildRows, equal, scratch)
                      .columns());
      int[] passing = scratch.ints(equal);
      int passed = residual.condition().select(joined, passing, worker);
      for (int index = 0; index < passed; index++) {
        probeRows[index] = probeRows[passing[index]];
        buildRows[index] = buildRows[passing[index]];
      }
      scratch.release(mark);
      return passed;
    }
  }
}
