package dev.quiver.store.index;

import java.lang.foreign.MemorySegment;

/**
 * An index's data for a run of rows that never change. It counts rows from the run's first, as
 * compaction moves the run, and covers deleted rows too.
 */
public record IndexSegment(int firstRow, int size, MemorySegment data) {}
