package dev.quiver.frontend.algebra;

/** What operators cost for each row, in about nanoseconds of one thread. */
public final class CostModel {
  public static final double SCAN = 0.5;
  public static final double EXPRESSION = 1;

  /** Putting out a row of a join or a loop, whose columns have to be gathered. */
  public static final double OUTPUT = 4;

  public static final double KEY_LOOKUP = 60;

  /** Spelling out, hashing and comparing a document's id as the key of a join. */
  static final double ID_KEY = 40;

  /** Setting up and collecting a subquery's partition. */
  public static final double SUBQUERY = 25;

  /**
   * Users expect rows in the order of their loops even where none is promised, so that order stays
   * unless this much work is at stake, about a tenth of a millisecond.
   */
  public static final double WORTH_REORDERING = 100_000;

  /** More than any real plan costs, for a node that the planner must never keep. */
  public static final double UNPLANNED = 1e200;

  /** The most that any other node is taken to cost. */
  static final double MOST = 1e150;

  private static final double BUILD = 12;
  private static final double PROBE = 2;
  private static final double GROUP = 4;
  private static final double COMPARE = 3;
  private static final double SEARCH = 30;

  /** The rows of a hash table that fit in the processor's nearer caches. */
  private static final double CACHED_ROWS = 65_536;

  private CostModel() {}

  public static double hashJoin(double probe, double build, double output) {
    return (BUILD * build + PROBE * probe) * misses(build) + OUTPUT * output;
  }

  public static double crossJoin(double probe, double build) {
    return OUTPUT * (build + probe * build);
  }

  /** A join that sorts or indexes its build side, and searches that for each probe row. */
  public static double searchJoin(double probe, double build, double output) {
    return Math.min(
        crossJoin(probe, build),
        sort(build, build) + SEARCH * probe * misses(build) + OUTPUT * output);
  }

  static double aggregate(double rows, double groups, int columns) {
    return rows * (GROUP * misses(groups) + EXPRESSION * columns) + BUILD * groups * misses(groups);
  }

  public static double sort(double rows, double kept) {
    return COMPARE * (rows + Math.min(rows, kept) * Math.log(2 + Math.min(rows, kept)));
  }

  private static double misses(double rows) {
    return 1 + Math.log1p(rows / CACHED_ROWS);
  }
}
