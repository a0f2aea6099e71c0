package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.analytics.Algorithm;
import dev.quiver.graph.paths.PathQuery;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that work on graphs. A start or target that is no document or id gives a warning and no
 * paths.
 */
public sealed interface GraphPlan extends PhysicalPlan.OnGraph {
  /** A row for each path that passes the filter, which reads no list of it. */
  record Traverse(PhysicalPlan input, Traversal traversal, Expression filter)
      implements GraphPlan {}

  /**
   * Each vertex that any row's traversal reaches, once, with no other variable. The least depth is
   * 0 or 1, and there are no other conditions than those on single elements at every depth. Not for
   * subqueries.
   */
  record Reach(PhysicalPlan input, Traversal traversal) implements GraphPlan {}

  /** Adds the number of paths to each row. */
  record CountPaths(PhysicalPlan input, Traversal traversal, Variable count) implements GraphPlan {}

  /**
   * The vertices where the paths from all rows end, each with its number of paths and no other
   * variable. A vertex's paths may be spread over several rows. Not for subqueries or paths of no
   * edges.
   *
   * @param weight how many times a row's paths count; once if absent
   * @param name takes the id by which edges name the vertex
   */
  record CountEnds(
      PhysicalPlan input,
      Traversal traversal,
      @Nullable Expression weight,
      Variable vertex,
      Variable name,
      Variable count)
      implements GraphPlan {}

  /** The id of each vertex that some of the edges leave. The input is the unit. */
  record Endpoints(PhysicalPlan input, EdgeSelection edges, Variable name) implements GraphPlan {}

  /**
   * A row for each path between two vertices. Those that fail a condition, each of which reads one
   * vertex or edge, may be left out.
   */
  record FindPaths(
      PhysicalPlan input,
      PathQuery query,
      Expression start,
      Expression target,
      EdgeSelection edges,
      @Nullable Weighting weighting,
      SequencedMap<Variable, PathPart> outputs,
      List<StepCondition> conditions)
      implements GraphPlan {}

  /** A row for each vertex, with the algorithm's result for it. */
  record Analyze(
      PhysicalPlan input,
      Algorithm algorithm,
      Expression graph,
      Expression options,
      Variable result)
      implements GraphPlan {}
}
