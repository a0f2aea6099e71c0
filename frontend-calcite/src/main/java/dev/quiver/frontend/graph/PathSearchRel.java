package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Weighting;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.paths.PathQuery;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** A row for each path between two vertices, or for each step of the shortest. */
public final class PathSearchRel extends GraphSearchRel {
  private static final double LIKELY_STEPS = 5;

  /**
   * Searches that can go on for long count as giving many rows, so that a LIMIT is made to stop
   * them.
   */
  private static final double LIKELY_PATHS = 10_000;

  private final PathQuery query;
  private final Expression start;
  private final Expression target;
  private final EdgeSelection edges;
  private final @Nullable Weighting weighting;
  private final List<StepCondition> conditions;

  public PathSearchRel(
      RelNode input,
      PathQuery query,
      Expression start,
      Expression target,
      EdgeSelection edges,
      @Nullable Weighting weighting,
      PathOutputs outputs,
      List<StepCondition> conditions) {
    super(input, true, outputs);
    this.query = query;
    this.start = start;
    this.target = target;
    this.edges = edges;
    this.weighting = weighting;
    this.conditions = conditions;
  }

  @Override
  GraphSearchRel withOutputs(PathOutputs newOutputs) {
    return new PathSearchRel(
        input(), query, start, target, edges, weighting, newOutputs, conditions);
  }

  @Override
  public double fanOut() {
    return query.kind() == PathQuery.Kind.SHORTEST_PATH ? LIKELY_STEPS : LIKELY_PATHS;
  }

  /** Searching from both ends sees about the square root of the vertices. */
  @Override
  public double costPerRow() {
    return fanOut()
        * GraphEstimates.STEP
        * Math.max(1, GraphEstimates.degree(edges, planning()))
        * Math.sqrt(GraphEstimates.vertices(edges, planning()));
  }

  @Override
  public Effect effect() {
    return super.effect().and(Effect.WARNS);
  }

  @Override
  public List<Expression> expressions() {
    return List.of(start, target);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new PathSearchRel(
        inputs.getFirst(),
        query,
        rewrite.apply(start),
        rewrite.apply(target),
        edges,
        weighting,
        outputs(),
        conditions);
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return live.containsAll(defines()) ? this : withOutputs(outputs().retain(live));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.FindPaths(
        lowering.plan(input()),
        query,
        start,
        target,
        edges,
        weighting,
        outputs().parts(),
        conditions);
  }

  @Override
  public String describe() {
    String lengths =
        query.kind() == PathQuery.Kind.K_PATHS
            ? query.minLength() + ".." + query.maxLength() + " "
            : "";
    return "FOR "
        + outputs()
        + " IN "
        + lengths
        + query.kind()
        + " "
        + start
        + " TO "
        + target
        + " "
        + TraversalSpec.describe(edges)
        + conditions.stream()
            .map(step -> " AT EVERY DEPTH " + step.condition())
            .collect(Collectors.joining())
        + (weighting == null ? "" : " (by " + String.join(".", weighting.path()) + ")");
  }

  boolean listsAllPaths() {
    return query.kind() == PathQuery.Kind.K_PATHS
        || query.kind() == PathQuery.Kind.K_SHORTEST_PATHS;
  }

  List<StepCondition> conditions() {
    return conditions;
  }

  PathSearchRel restricted(List<StepCondition> newConditions) {
    return new PathSearchRel(
        input(), query, start, target, edges, weighting, outputs(), newConditions);
  }
}
