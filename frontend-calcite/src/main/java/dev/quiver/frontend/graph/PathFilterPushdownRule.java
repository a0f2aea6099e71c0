package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.expression.Simplifier;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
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
    spec = traversal.route();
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
    if (root.planning().allowsAll()) {
      return root;
    }
    List<AqlRel> global = new ArrayList<>();
    AqlRel _ =
        root.transform(
            node -> {
              if (node instanceof TraversalRel traversal && traversal.route().walk().isGlobal()) {
                global.add(node);
              }
              return node;
            });
    return global.isEmpty()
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
        || (globalOnly && !traversal.route().walk().isGlobal())) {
      return filter;
    }
    PathFilterPushdownRule pass = new PathFilterPushdownRule(traversal);
    List<Rex> staying = new ArrayList<>();
    boolean open = true;
    for (Rex condition : filter.conditions()) {
      open &= condition.effect().isSkippable();
      Rex rest =
          open && chain.isBlindTo(condition) && pass.spec.outputs().areReadBy(condition.variables())
              ? pass.take(condition)
              : condition;
      if (!rest.equals(Rex.TRUE)) {
        staying.add(rest);
      }
    }
    return pass.spec.equals(traversal.route()) && staying.equals(filter.conditions())
        ? filter
        : FilterRel.over(chain.over(new TraversalRel(pass.input, pass.spec)), staying);
  }

  /** Moves what it can of the condition into the route, and gives what is left to test. */
  private Rex take(Rex condition) {
    if (everyElement(condition) instanceof Rex rest) {
      return rest;
    }
    if (condition.effect() != Effect.NONE
        || (!spec.walk().isGlobal() && TargetPushdownRule.isJoin(condition, spec, input))) {
      return condition;
    }
    if (planning.hasAdjacency()
        && planning.allows(OptimizerRule.AIM_TRAVERSALS)
        && TargetPushdownRule.aim(condition, spec, input)
            instanceof TraversalSpec.TargetSpec goal) {
      planning.applied(OptimizerRule.AIM_TRAVERSALS);
      spec = spec.with(spec.outputs(), spec.steps(), goal);
      return goal.match().isExact() ? Rex.TRUE : condition;
    }
    return spec.goal() != null
            && TargetPushdownRule.aim(
                    condition, spec.with(spec.outputs(), spec.steps(), null), input)
                != null
        ? condition
        : atOneDepth(condition);
  }

  /** A demand on all vertices or all edges; null if the condition is none. */
  private @Nullable Rex everyElement(Rex condition) {
    if (condition.form()
            instanceof
            ExpressionKind.Call(
                ArrayComparison(ArrayComparison.Quantifier quantifier, ScalarOperator comparison))
        && (quantifier == ArrayComparison.Quantifier.ALL
            || quantifier == ArrayComparison.Quantifier.NONE)) {
      Rex right = condition.argument(1);
      boolean taken =
          demand(
              condition.argument(0),
              right,
              element -> {
                Rex test = Rex.call(comparison, element, right);
                return quantifier == ArrayComparison.Quantifier.ALL
                    ? test
                    : Rex.call(ScalarOperator.NOT, test);
              });
      return !taken
          ? null
          : comparison == ScalarOperator.IN || comparison == ScalarOperator.NOT_IN
              ? Rex.call("IS_ARRAY", right)
              : Rex.TRUE;
    }
    if (spec.walk().isGlobal()) {
      return null;
    }
    Rex absent =
        condition.operator() == ScalarOperator.NOT_IN
            ? condition
            : condition.operator() == ScalarOperator.NOT
                    && condition.argument(0).operator() == ScalarOperator.IN
                ? condition.argument(0)
                : null;
    return absent != null
            && demand(
                absent.argument(1),
                absent.argument(0),
                element -> Rex.call(ScalarOperator.NOT_EQUAL, element, absent.argument(0)))
        ? Rex.TRUE
        : null;
  }

  /**
   * Demands the test of each element, if the array is the path's vertices or edges or made of them
   * one by one.
   */
  private boolean demand(Rex array, Rex operand, UnaryOperator<Rex> test) {
    Variable element =
        array.form() instanceof ExpressionKind.Expand(int flatten, Variable each)
                && flatten == 0
                && array.arguments().size() == 3
            ? each
            : null;
    PathPart part = spec.outputs().partOf(element == null ? array : array.argument(0));
    boolean global = spec.walk().isGlobal();
    if (part == null
        || (part.kind() != PathPart.Kind.VERTICES && part.kind() != PathPart.Kind.EDGES)
        || array.effect() != Effect.NONE
        || !(operand.effect() == Effect.NONE || global)
        || spec.outputs().areReadBy(operand.variables())
        || (element != null
            && (spec.outputs().areReadBy(Rex.variablesOf(array.arguments().subList(1, 3)))
                || (global && !array.argument(1).equals(Rex.TRUE))))) {
      return false;
    }
    boolean onEdge = part.kind() == PathPart.Kind.EDGES;
    Rex last = read(onEdge ? PathPart.LAST_EDGE : PathPart.LAST_VERTEX);
    Rex step =
        element == null
            ? test.apply(last)
            : Rex.conditional(array.argument(1), test.apply(array.argument(2)), Rex.TRUE)
                .substitute(Map.of(element, last));
    add(
        new TraversalSpec.Step(
            Traversal.EVERY_DEPTH, onEdge, step.transform(Simplifier::simplify), false));
    return true;
  }

  /** A condition on single vertices and edges is tested at the depth of the deepest of them. */
  private Rex atOneDepth(Rex condition) {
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
    Map<Variable, Rex> renamed = new HashMap<>();
    Map<Variable, Rex> missing = new HashMap<>();
    boolean onEdge = false;
    for (Map.Entry<Variable, Integer> entry : depths.entrySet()) {
      PathPart.Kind kind = requireNonNull(spec.outputs().parts().get(entry.getKey())).kind();
      renamed.put(entry.getKey(), read(new PathPart(kind, entry.getValue() - deepest - 1)));
      onEdge |= kind == PathPart.Kind.EDGE;
      if (entry.getValue() == deepest) {
        missing.put(entry.getKey(), Rex.NULL);
      }
    }
    // A path that is too short to have the deepest element has null there.
    Value whenShort =
        deepest <= walk.minDepth()
            ? Value.of(true)
            : Simplifier.substitute(condition, missing).value();
    add(new TraversalSpec.Step(deepest, onEdge, condition.substitute(renamed), whenShort == null));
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
    return whenShort == null ? condition : Rex.TRUE;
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

  private Rex read(PathPart part) {
    spec = spec.reading(part, planning);
    return Rex.reference(requireNonNull(spec.outputs().find(part)));
  }

  private void add(TraversalSpec.Step step) {
    if (!spec.steps().contains(step)) {
      planning.applied(OptimizerRule.PUSH_DOWN_PATH_FILTERS);
      spec =
          spec.with(
              spec.outputs(),
              Stream.concat(spec.steps().stream(), Stream.of(step)).toList(),
              spec.goal());
    }
  }
}
