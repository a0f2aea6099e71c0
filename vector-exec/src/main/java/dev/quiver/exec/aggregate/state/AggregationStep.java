package dev.quiver.exec.aggregate.state;

/** What the rows given to an {@link AggregateState} stand for. */
public record AggregationStep(int number) {
  /** Input rows, with the {@link AggregateCalls#arguments}. */
  public static final AggregationStep ROWS = new AggregationStep(-1);

  /** Groups of another state, with what it exported. */
  public static final AggregationStep PARTIALS = new AggregationStep(-2);

  /** Input rows that count for all aggregates but the lists. */
  public static final AggregationStep TOTALS = new AggregationStep(-3);

  /** Input rows that count for the lists alone. */
  public static final AggregationStep LISTED = new AggregationStep(-4);

  /** One row, with no columns, for each distinct value of a COUNT_DISTINCT's argument. */
  public static AggregationStep distinct(int argument) {
    return new AggregationStep(argument);
  }
}
