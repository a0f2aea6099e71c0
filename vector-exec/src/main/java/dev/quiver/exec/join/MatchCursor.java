package dev.quiver.exec.join;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.runtime.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Walks through the matching pairs of one probe batch, a batch of them at a time.
 *
 * <p>Without a limit, each probe row meets all its candidates in turn. With one, the rows go in
 * rounds: all meet their first few candidates, and only those that still lack matches meet more.
 * Pairs then come in the order of the rounds.
 */
final class MatchCursor {
  static final int UNLIMITED = Integer.MAX_VALUE;

  /** Fewer candidates than this are tested sooner than they are searched. */
  private static final int LEAST_SEARCHED = 32;

  private static final int[] NONE = {};

  final int[] probeRows;
  final int[] buildRows;
  int count;

  private final JoinTable table;
  private final JoinProbe.@Nullable Residual residual;
  private final Worker worker;
  private final Batch batch;
  private final Vector[] keys;
  private final int capacity;
  private final CandidateIndex.@Nullable Finder finder;
  private final CandidateList found = new CandidateList();

  /** For each probe row, the matches that it still lacks; empty without a limit. */
  private final int[] wanted;

  /**
   * The probe rows of this round, with their keys' numbers. A searched row's is -1 once it has no
   * candidates left.
   */
  private final int[] hits;

  private final int[] ids;
  private int hitCount;
  private int hit;

  /** The round takes each row's candidates from this number up to that. */
  private int roundStart;

  private int roundEnd;

  /** What is left of the current row's candidates. */
  private int[] candidates = NONE;

  private int position;
  private int end;

  MatchCursor(
      JoinTable table,
      JoinProbe.@Nullable Residual residual,
      int limit,
      Batch batch,
      Vector[] keys,
      Worker worker) {
    this.table = table;
    this.residual = residual;
    this.worker = worker;
    this.batch = batch;
    this.keys = keys;
    Scratch scratch = worker.scratch();
    capacity = Math.max(batch.size(), worker.settings().batchSize());
    probeRows = scratch.ints(capacity);
    buildRows = scratch.ints(capacity);
    hits = scratch.ints(batch.size());
    ids = scratch.ints(batch.size());
    hitCount = table.index().find(keys, batch.size(), hits, ids, scratch);
    wanted = limit == UNLIMITED ? NONE : Gather.repeat(limit, batch.size(), scratch);
    roundEnd = table.hasUniqueKeys() ? 1 : limit;
    finder =
        residual == null || residual.index() == null || hitCount == 0
            ? null
            : finder(residual, residual.index());
  }

  private CandidateIndex.@Nullable Finder finder(
      JoinProbe.Residual tested, CandidateIndex.Builder builder) {
    long total = 0;
    for (int index = 0; index < hitCount; index++) {
      total += table.start(ids[index] + 1) - table.start(ids[index]);
    }
    return (total >= (long) LEAST_SEARCHED * hitCount || worker.settings().forceSpilling())
            && table.candidateIndex(total, builder, tested.buildColumns(), worker)
                instanceof CandidateIndex index
        ? index.open(batch.project(tested.probeColumns()), worker)
        : null;
  }

  /** Whether a probe row has had as many matches as the limit allows. */
  boolean isSatisfied(int row) {
    return wanted[row] == 0;
  }

  /** Finds the next pairs, perhaps none; gives false at the end. */
  boolean advance() {
    if (hit == hitCount && !startRound()) {
      return false;
    }
    worker.checkCancelled();
    count = verify(roundEnd == 1 && finder == null ? takeFirstCandidates() : takeCandidates());
    if (wanted != NONE) {
      int kept = 0;
      for (int index = 0; index < count; index++) {
        int row = probeRows[index];
        int taken = -wanted[row] >>> 31;
        wanted[row] -= taken;
        probeRows[kept] = row;
        buildRows[kept] = buildRows[index];
        kept += taken;
      }
      count = kept;
    }
    return true;
  }

  private boolean startRound() {
    if (wanted == NONE || table.hasUniqueKeys()) {
      return false;
    }
    int kept = 0;
    for (int index = 0; index < hitCount; index++) {
      int id = ids[index];
      if (wanted[hits[index]] > 0 && id >= 0 && table.start(id + 1) - table.start(id) > roundEnd) {
        hits[kept] = hits[index];
        ids[kept++] = id;
      }
    }
    hit = 0;
    hitCount = kept;
    roundStart = roundEnd;
    roundEnd = Math.clamp(8L * roundEnd, 0, UNLIMITED);
    return kept > 0;
  }

  private int takeFirstCandidates() {
    int[] rows = table.rows();
    System.arraycopy(hits, 0, probeRows, 0, hitCount);
    for (int index = 0; index < hitCount; index++) {
      buildRows[index] = rows[table.start(ids[index])];
    }
    hit = hitCount;
    return hitCount;
  }

  private int takeCandidates() {
    int filled = 0;
    while (hit < hitCount && filled < capacity) {
      if (position == end) {
        findCandidates();
      }
      int row = hits[hit];
      int taken = Math.min(end - position, capacity - filled);
      int[] rows = candidates;
      int from = position;
      for (int index = 0; index < taken; index++) {
        probeRows[filled + index] = row;
        buildRows[filled + index] = rows[from + index];
      }
      filled += taken;
      position += taken;
      hit += position == end ? 1 : 0;
    }
    return filled;
  }

  private void findCandidates() {
    int first = 0;
    int size;
    if (finder == null) {
      candidates = table.rows();
      first = table.start(ids[hit]);
      size = table.start(ids[hit] + 1) - first;
    } else {
      found.size = 0;
      finder.find(hits[hit], ids[hit], roundEnd, found);
      candidates = found.rows;
      size = found.size;
      ids[hit] = size < roundEnd ? -1 : ids[hit];
    }
    position = first + Math.min(size, roundStart);
    end = first + Math.min(size, roundEnd);
  }

  /** Keeps the candidates whose keys are equal and that pass the residual condition. */
  private int verify(int size) {
    int equal = table.retainEqual(keys, probeRows, buildRows, size);
    if (residual == null || equal == 0) {
      return equal;
    }
    Scratch scratch = worker.scratch();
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
