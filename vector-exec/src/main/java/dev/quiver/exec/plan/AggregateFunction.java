package dev.quiver.exec.plan;

/** What can be computed over the rows of a group or a window, as COLLECT AGGREGATE defines it. */
public enum AggregateFunction {
  /** The number of rows; the argument is not evaluated. */
  COUNT,
  SUM,
  AVERAGE,
  MIN,
  MAX,
  VARIANCE_POPULATION,
  VARIANCE_SAMPLE,
  STDDEV_POPULATION,
  STDDEV_SAMPLE,
  UNIQUE,
  SORTED_UNIQUE,
  COUNT_DISTINCT,
  BIT_AND,
  BIT_OR,
  BIT_XOR,
  /** This and the next two are only for a window; a grouping gathers the values instead. */
  MEDIAN,
  PERCENTILE,
  INTERPOLATED_PERCENTILE,
  /** The array of all values, in the order of the rows. INTO and subqueries are made of it. */
  PUSH,
  /** The first row's value, or null. Only the planner writes it. */
  FIRST,
  /** As {@link #FIRST}, of the last row. */
  LAST
}
