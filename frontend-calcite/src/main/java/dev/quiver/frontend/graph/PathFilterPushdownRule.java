package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tests paths while they grow, so that none goes on from a step that dooms it.
 *
 * <pre>
 * Filter[p.edges[*].w ALL &lt; 3](Traverse)  →  Traverse[at every depth: e.w &lt; 3]
 * Filter[p.vertices[1].a](Traverse[2..3])  →  Traverse[2..3, at depth 1: v.a]
 * Filter[v.a](Traverse[2..2])              →  Traverse[2..2, at depth 2: v.a]
 * </pre>
 *
 * With globally unique vertices only the first two forms move, which are those that ArangoDB moves:
 * a vertex that fails the third has still been visited.
 */
public final class PathFilterPushdownRule {
  private final PlanningContext planning;
  private final AqlRel input;
  private TraversalSpec spec;

  private PathFilterPushdownRule(TraversalRel traversal) {
    planning = traversal.planning();
    input = traversal.input();
    spec = traversal.spec();
  }

  public static AqlRel rewrite(AqlRel node) {
    return node instanceof FilterRel filter ? push(filter, false) : node;
  }

  /**
   * The part of this rule that shows in results: as in ArangoDB, a step that a path filter forbids
   * does not use up a globally unique vertex. With no rule switched off, the other passes see to
   * it.
   */
  public static AqlRel restrictGlobalTraversals(AqlRel root) {
    return root.planning().allowsAll()
            || !root.anyNode(
                true,
                node ->
                    node instanceof TraversalRel traversal && traversal.spec().walk().isGlobal())
        ? root
        : PathProjectionRule.extract(root)
            .transform(node -> node instanceof FilterRel filter ? push(filter, true) : node);
  }

  private static AqlRel push(FilterRel filter, boolean globalOnly) {
    StreamingOperatorChain chain =
        StreamingOperatorChain.downTo(
            filter.input(), node -> node instanceof StepRel step && !step.isOneToOne());
    if (!(chain.bottom() instanceof TraversalRel traversal)
        || !traversal.effect().isSkippable()
        || (globalOnly && !traversal.spec().walk().isGlobal())) {
      return filter;
    }
    PathFilterPushdownRule pass = new PathFilterPushdownRule(traversal);
    List<Expression> staying = new ArrayList<>();
    boolean open = true;
    for (Expression condition : filter.conditions()) {
      open &= condition.effect().isSkippable();
      Expression rest =
          open && chain.isBlindTo(condition) && pass.spec.outputs().areReadBy(condition.variables())
              ? pass.take(condition)
              : condition;
      if (!rest.equals(Expression.TRUE)) {
        staying.add(rest);
      }
    }
    return pass.spec.equals(traversal.spec()) && staying.equals(filter.conditions())
        ? filter
        : FilterRel.over(chain.over(new TraversalRel(pass.input, pass.spec)), staying);
  }

  /** Moves what it can of the condition into the traversal, and gives what is left to test. */
  private Expression take(Expression condition) {
    if (everyElement(condition) instanceof Expression rest) {
      return rest;
    }
    if (!condition.isQuiet()
        || (!spec.walk().isGlobal() && TargetPushdownRule.isJoin(condition, spec, input))) {
      return condition;
    }
    if (planning.runsLocally()
        && planning.allows(OptimizerRule.AIM_TRAVERSALS)
        && TargetPushdownRule.aim(condition, spec, input) instanceof Traversal.Target target) {
      planning.applied(OptimizerRule.AIM_TRAVERSALS);
      spec = spec.with(spec.outputs(), spec.steps(), target);
      return target.match().isExact() ? Expression.TRUE : condition;
    }
    return spec.target() != null
            && TargetPushdownRule.aim(
                    condition, spec.with(spec.outputs(), spec.steps(), null), input)
                != null
        ? condition
        : atOneDepth(condition);
  }

  /**
   * Takes a demand on all vertices or all edges, and gives what is left of it; null if the
   * condition is none.
   */
  private @Nullable Expression everyElement(Expression condition) {
    ElementDemand demand = ElementDemand.of(condition, spec.outputs(), planning);
    if (demand == null
        || !(spec.walk().isGlobal() ? demand.movedByArangoDb() : demand.test().isQuiet())) {
      return null;
    }
    Expression last = read(demand.onEdge() ? PathPart.LAST_EDGE : PathPart.LAST_VERTEX);
    add(
        new StepCondition(
            Traversal.EVERY_DEPTH,
            demand.onEdge(),
            demand.test().substitute(Map.of(demand.element(), last)),
            false));
    return demand.rest();
  }

  /** A condition on single vertices and edges is tested at the depth of the deepest of them. */
  private Expression atOneDepth(Expression condition) {
    TraversalOptions walk = spec.walk();
    Map<Variable, Integer> depths = new LinkedHashMap<>();
    for (Variable variable : condition.variables()) {
      if (spec.outputs().parts().get(variable) instanceof PathPart part) {
        int depth = depthOf(part);
        if (depth < 0) {
          return condition;
        }
        depths.put(variable, depth);
      }
    }
    int deepest = Collections.max(depths.values());
    if (deepest > walk.maxDepth() || (walk.isGlobal() && depths.size() > 1)) {
      return condition;
    }
    Map<Variable, Expression> renamed = new HashMap<>();
    Map<Variable, Expression> missing = new HashMap<>();
    boolean onEdge = false;
    for (Map.Entry<Variable, Integer> entry : depths.entrySet()) {
      PathPart.Kind kind = requireNonNull(spec.outputs().parts().get(entry.getKey())).kind();
      renamed.put(entry.getKey(), read(new PathPart(kind, entry.getValue() - deepest - 1)));
      onEdge |= kind == PathPart.Kind.EDGE;
      if (entry.getValue() == deepest) {
        missing.put(entry.getKey(), Expression.NULL);
      }
    }
    // A path that is too short to have the deepest element has null there.
    Value whenShort =
        deepest <= walk.minDepth()
            ? Value.of(true)
            : Simplifier.substitute(condition, missing).value();
    add(new StepCondition(deepest, onEdge, condition.substitute(renamed), whenShort == null));
    if (whenShort != null && !Casts.toBoolean(whenShort)) {
      spec =
          spec.with(
              new TraversalOptions(
                  deepest,
                  walk.maxDepth(),
                  walk.order(),
                  walk.uniqueVertices(),
                  walk.uniqueEdges()),
              spec.ordered(),
              spec.distinct());
    }
    return whenShort == null ? condition : Expression.TRUE;
  }

  /** The depth at which each path has the part, or -1 if there is no one such depth. */
  private int depthOf(PathPart part) {
    boolean edge = part.kind() == PathPart.Kind.EDGE;
    if (!edge && part.kind() != PathPart.Kind.VERTEX && part.kind() != PathPart.Kind.NAME) {
      return -1;
    }
    if (part.position() >= 0) {
      return part.position() + (edge ? 1 : 0);
    }
    TraversalOptions walk = spec.walk();
    int depth = walk.maxDepth() + 1 + part.position();
    return walk.minDepth() < walk.maxDepth() || walk.isGlobal() || depth < (edge ? 1 : 0)
        ? -1
        : depth;
  }

  private Expression read(PathPart part) {
    spec = spec.reading(part, planning);
    return Expression.reference(requireNonNull(spec.outputs().find(part)));
  }

  private void add(StepCondition step) {
    if (!spec.steps().contains(step)) {
      planning.applied(OptimizerRule.PUSH_DOWN_PATH_FILTERS);
      spec =
          spec.with(
              spec.outputs(),
              Stream.concat(spec.steps().stream(), Stream.of(step)).toList(),
              spec.target());
    }
  }
}
