package dev.quiver.core.vector;

import java.util.Arrays;

/** Rows that are ranges of something else. */
abstract sealed class OffsetVectorBuilder extends TypedVectorBuilder
    permits StringVectorBuilder, ListVectorBuilder {
  int[] starts = new int[0];
  int[] ends = new int[0];

  /** Whether a row with the same range as the one before it shares that row's copy. */
  private final boolean sharesRepeats;

  OffsetVectorBuilder(boolean sharesRepeats) {
    this.sharesRepeats = sharesRepeats;
  }

  @Override
  final void resize(int rows) {
    starts = Arrays.copyOf(starts, rows);
    ends = Arrays.copyOf(ends, rows);
  }

  abstract void copyRange(Vector vector, int start, int length);

  /** Lays the ranges end to end from {@code position}, copying neighbours in one piece. */
  final void copyRanges(
      Vector vector, int[] sourceStarts, int[] sourceEnds, int from, int count, int position) {
    int runStart = sourceStarts[from];
    int runEnd = runStart;
    for (int index = 0; index < count; index++) {
      int start = sourceStarts[from + index];
      int end = sourceEnds[from + index];
      if (sharesRepeats
          && index > 0
          && start == sourceStarts[from + index - 1]
          && end == sourceEnds[from + index - 1]) {
        starts[size + index] = starts[size + index - 1];
        ends[size + index] = ends[size + index - 1];
        continue;
      }
      if (start != end) {
        if (start != runEnd) {
          copyRange(vector, runStart, runEnd - runStart);
          runStart = start;
        }
        runEnd = end;
      }
      starts[size + index] = position;
      position += end - start;
      ends[size + index] = position;
    }
    copyRange(vector, runStart, runEnd - runStart);
  }
}
