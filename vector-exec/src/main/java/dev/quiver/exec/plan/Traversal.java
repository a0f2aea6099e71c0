package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * A traversal from each input row. Its expressions other than the start and the target can read the
 * outputs, for the path as far as it has come.
 *
 * @param lookup whether the start is compared with the ends of edges, so that only a string finds
 *     any and nothing warns
 * @param vertexCollections where vertices after the start must be; empty for anywhere
 * @param ordered whether anything can observe the order of the rows
 * @param distinct whether it is enough to give each end vertex once for each start
 */
public record Traversal(
    Expression start,
    boolean lookup,
    EdgeSelection edges,
    TraversalOptions walk,
    List<String> vertexCollections,
    @Nullable Weighting weighting,
    SequencedMap<Variable, PathPart> outputs,
    @Nullable Expression prune,
    List<StepCondition> conditions,
    List<StepIndex> indexes,
    @Nullable Target target,
    boolean ordered,
    boolean distinct) {
  /** The depth of a condition that holds at every depth. */
  public static final int EVERY_DEPTH = -1;

  /**
   * Only paths whose last vertex the id matches are given.
   *
   * @param attribute the one that {@link Match#ATTRIBUTE} compares
   * @param beyond if present, this is only a hint: the rows matter only if one more step over these
   *     edges, which are of the same collections, leads to that vertex
   */
  public record Target(
      Expression id, Match match, String attribute, @Nullable EdgeSelection beyond) {
    public Target(Expression id, Match match, @Nullable EdgeSelection beyond) {
      this(id, match, "", beyond);
    }

    /** Whether other paths may be given too, as something above drops them. */
    public boolean isHint() {
      return beyond != null || !match.isExact();
    }
  }

  /** How a value names a vertex. */
  public enum Match {
    /** By its {@code _id}, which is null for all dangling ones. */
    ID,
    /** As the end of an edge does. */
    NAME,
    /** By its {@code _key}, in whatever collection. */
    KEY,
    /** As a start does, where any dangling vertex may stand for any other. */
    START,
    /**
     * As a stored document with which it shares an attribute: that one itself, if the attribute is
     * unique.
     */
    ATTRIBUTE;

    /** Whether a value is sure to name just the vertices that match it. */
    public boolean isExact() {
      return this == ID || this == NAME;
    }
  }
}
