package dev.quiver.functions;

/**
 * What evaluating something can do besides giving a value, and so how freely the planner and the
 * executor may move it. An expression has the strongest effect of the functions that it calls.
 *
 * <p>In {@code FILTER d.b != 0 AND d.a / d.b > 1 AND d.c == 2}, the division {@link #WARNS}, so it
 * may not run ahead of {@code d.b != 0}. The last test has {@link #NONE}, and may run first.
 */
public enum Effect {
  /** Nothing: it may run on any rows. */
  NONE,
  /** It may run on fewer rows than written, or not at all, but never on other rows. */
  WARNS,
  /** It must run on the rows for which it is written, though once may do for equal ones. */
  FAILS,
  /** It runs once for each row, where it is written. Writes are among these. */
  VOLATILE;

  /** The stronger of the two. */
  public Effect and(Effect other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** Whether it may be left out where nothing needs its result. */
  public boolean isSkippable() {
    return this == NONE || this == WARNS;
  }
}
