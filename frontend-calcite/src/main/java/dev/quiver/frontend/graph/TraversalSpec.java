package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.exec.plan.Weighting;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A {@link Traversal} while it is planned; see there. Without pruning, {@code prune} is false. */
public record TraversalSpec(
    Expression start,
    boolean lookup,
    EdgeSelection edges,
    TraversalOptions walk,
    List<String> vertexCollections,
    IndexHints hints,
    @Nullable Weighting weighting,
    PathOutputs outputs,
    Expression prune,
    List<StepCondition> steps,
    Traversal.@Nullable Target target,
    boolean ordered,
    boolean distinct) {
  /** One step from the vertex that an edge would name by the value. */
  public static TraversalSpec lookup(
      Expression name,
      EdgeSelection edges,
      List<String> vertexCollections,
      PathOutputs outputs,
      List<StepCondition> steps) {
    TraversalOptions oneStep =
        new TraversalOptions(
            1, 1, TraversalOptions.Order.DFS, TraversalOptions.Uniqueness.NONE, true);
    return new TraversalSpec(
        name,
        true,
        edges,
        oneStep,
        vertexCollections,
        IndexHints.NONE,
        null,
        outputs,
        Expression.FALSE,
        steps,
        null,
        true,
        false);
  }

  TraversalSpec with(
      PathOutputs newOutputs, List<StepCondition> newSteps, Traversal.@Nullable Target newTarget) {
    return new TraversalSpec(
        start,
        lookup,
        edges,
        walk,
        vertexCollections,
        hints,
        weighting,
        newOutputs,
        prune,
        newSteps,
        newTarget,
        ordered,
        distinct);
  }

  TraversalSpec with(TraversalOptions newWalk, boolean newOrdered, boolean newDistinct) {
    return new TraversalSpec(
        start,
        lookup,
        edges,
        newWalk,
        vertexCollections,
        hints,
        weighting,
        outputs,
        prune,
        steps,
        target,
        newOrdered,
        newDistinct);
  }

  TraversalSpec map(UnaryOperator<Expression> rewrite) {
    return new TraversalSpec(
        rewrite.apply(start),
        lookup,
        edges,
        walk,
        vertexCollections,
        hints,
        weighting,
        outputs,
        rewrite.apply(prune),
        steps.stream()
            .map(
                step ->
                    new StepCondition(
                        step.depth(),
                        step.onEdge(),
                        rewrite.apply(step.condition()),
                        step.repeated()))
            .toList(),
        target == null
            ? null
            : new Traversal.Target(
                rewrite.apply(target.id()), target.match(), target.attribute(), target.beyond()),
        ordered,
        distinct);
  }

  /**
   * This with only the outputs that are live or that it reads itself; the same instance if it has
   * no others.
   */
  TraversalSpec trim(Set<Variable> live, boolean observed) {
    Set<Variable> read = new HashSet<>(Expression.variablesOf(expressions()));
    outputs.parts().keySet().stream().filter(live::contains).forEach(read::add);
    PathOutputs kept = outputs.retain(read);
    return kept.equals(outputs) && observed == ordered
        ? this
        : with(kept, steps, target).with(walk, observed, distinct);
  }

  /** This with a variable for the part. */
  TraversalSpec reading(PathPart part, PlanningContext planning) {
    if (outputs.find(part) != null) {
      return this;
    }
    PathOutputs more = outputs.including(part, planning);
    if (part.kind() != PathPart.Kind.NAME) {
      GraphEstimates.describe(
          requireNonNull(more.find(part)), part.kind() == PathPart.Kind.EDGE, edges, planning);
    }
    return with(more, steps, target);
  }

  /** Whether conditions decide which steps it takes. */
  boolean isRestricted() {
    return prunes() || !steps.isEmpty() || !vertexCollections.isEmpty();
  }

  /** Whether its paths are just the edges of the start. */
  boolean isOneStep() {
    return walk.minDepth() == 1
        && walk.maxDepth() == 1
        && !isRestricted()
        && target == null
        && !dependsOnVisitOrder();
  }

  boolean prunes() {
    return !prune.equals(Expression.FALSE);
  }

  /**
   * Whether which path reaches a vertex first decides which others are given, or weights must be
   * checked.
   */
  boolean dependsOnVisitOrder() {
    return walk.isGlobal() || distinct || weighting != null;
  }

  List<Expression> expressions() {
    List<Expression> expressions = new ArrayList<>(List.of(start, prune));
    steps.forEach(step -> expressions.add(step.condition()));
    if (target != null) {
      expressions.add(target.id());
    }
    return expressions;
  }

  /** The variables that it reads, less its own. */
  Set<Variable> reads() {
    Set<Variable> reads = new LinkedHashSet<>(Expression.variablesOf(expressions()));
    reads.removeAll(outputs.parts().keySet());
    return reads;
  }

  /**
   * A bad start warns. A negative weight fails, but as in ArangoDB only if a search comes upon it.
   */
  Effect effect() {
    return Expression.effectOf(expressions()).and(lookup ? Effect.NONE : Effect.WARNS);
  }

  double fanOut(PlanningContext planning) {
    double paths =
        GraphEstimates.paths(start, edges, walk, walk.minDepth(), planning)
            * planning
                .statistics()
                .selectivity(
                    steps.stream()
                        .filter(step -> !step.repeated())
                        .map(StepCondition::condition)
                        .toList());
    return target == null || target.beyond() != null
        ? paths
        : Math.max(0.1, paths / GraphEstimates.vertices(edges, planning));
  }

  /** The edges from one start on which conditions are tested. */
  double tested(PlanningContext planning) {
    List<Expression> onStart =
        steps.stream().filter(step -> step.depth() == 0).map(StepCondition::condition).toList();
    return steps.size() == onStart.size() || target != null
        ? 0
        : GraphEstimates.paths(start, edges, walk, walk.minDepth(), planning)
            * planning.statistics().selectivity(onStart);
  }

  /** The work for one start, if the last {@code spared} steps need not be taken. */
  double cost(int spared, PlanningContext planning) {
    TraversalOptions taken =
        new TraversalOptions(
            0,
            Math.max(0, walk.maxDepth() - spared),
            walk.order(),
            walk.uniqueVertices(),
            walk.uniqueEdges());
    return GraphEstimates.START * GraphEstimates.paths(start, edges, taken, 0, planning);
  }

  Traversal lower(PlanningContext planning) {
    return new Traversal(
        start,
        lookup,
        edges,
        walk,
        vertexCollections,
        weighting,
        outputs.parts(),
        prunes() ? prune : null,
        steps,
        new VertexCentricIndexSelection(this, planning).lower(),
        target,
        ordered,
        distinct);
  }

  static String describe(EdgeSelection edges) {
    return Lowering.list(
        edges.directions().entrySet().stream()
            .map(entry -> entry.getValue() + " " + entry.getKey())
            .toList());
  }

  String describe(PlanningContext planning) {
    StringBuilder text =
        new StringBuilder(
            "FOR "
                + outputs
                + " IN "
                + walk.minDepth()
                + ".."
                + walk.maxDepth()
                + " "
                + start
                + " "
                + describe(edges));
    text.append(prunes() ? " PRUNE " + prune : "");
    for (StepCondition step : steps) {
      text.append(
              step.depth() == Traversal.EVERY_DEPTH
                  ? " AT EVERY DEPTH "
                  : " AT DEPTH " + step.depth() + " ")
          .append(step.condition());
    }
    text.append(
        target == null ? "" : (target.beyond() == null ? " TO " : " ONE STEP FROM ") + target.id());
    text.append(new VertexCentricIndexSelection(this, planning).describe());
    List<String> notes =
        new ArrayList<>(
            List.of(distinct ? "each vertex once" : walk.order().name().toLowerCase(Locale.ROOT)));
    if (walk.uniqueVertices() != TraversalOptions.Uniqueness.NONE) {
      notes.add(walk.uniqueVertices().name().toLowerCase(Locale.ROOT) + " vertices");
    }
    if (!ordered) {
      notes.add("any order");
    }
    return text.append(" (").append(String.join(", ", notes)).append(")").toString();
  }

  /** About how many different vertices the paths from so many starts end at. */
  double distinctEnds(double starts, PlanningContext planning) {
    return Math.min(starts * fanOut(planning), GraphEstimates.vertices(edges, planning));
  }
}
