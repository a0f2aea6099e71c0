package dev.quiver.frontend.rules;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.graph.EndpointsRel;
import dev.quiver.frontend.graph.GraphEstimates;
import dev.quiver.frontend.graph.PathOutputs;
import dev.quiver.frontend.graph.TraversalRel;
import dev.quiver.frontend.graph.TraversalSpec;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Offers to take a single step from its other end, where a condition leaves few vertices there.
 *
 * <pre>
 * Traverse[from a, outbound; f(v)] v (Scan[g(a)] a)
 *   →  Traverse[from v if f(v), inbound; g(a)] a (Endpoints v)
 * </pre>
 *
 * It starts from the ends of the edges and not from a collection, since those may lie anywhere or
 * have no document.
 */
public final class ReverseTraversalRule extends AqlRule<TraversalRel> {
  public ReverseTraversalRule() {
    super(OptimizerRule.REVERSE_TRAVERSALS, TraversalRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof TraversalRel traversal
        && traversal.isPlainStep()
        && !traversal.spec().lookup()
        && traversal.input() instanceof ScanRel scan
        && scan.collection().source() == null
        && scan.options().shape().names().isEmpty()
        && scan.document().equals(traversal.spec().start().variable())
        && Set.of(PathPart.LAST_VERTEX, PathPart.LAST_EDGE)
            .containsAll(traversal.spec().outputs().parts().values())
        && traversal.spec().steps().stream().anyMatch(step -> isOnEndAlone(step, traversal.spec()));
  }

  private static boolean isOnEndAlone(StepCondition step, TraversalSpec spec) {
    return spec.outputs().find(PathPart.LAST_VERTEX) instanceof Variable end
        && step.condition().variables().equals(Set.of(end));
  }

  @Override
  protected AqlRel rewrite(TraversalRel traversal) {
    TraversalSpec spec = traversal.spec();
    ScanRel scan = (ScanRel) traversal.input();
    Variable end = requireNonNull(spec.outputs().find(PathPart.LAST_VERTEX));
    Expression start = Expression.reference(scan.document());
    // The one variable for "the last vertex" is the former end at depth 0, and the former start at
    // depth 1.
    Variable last = scan.planning().temporary();
    GraphEstimates.describe(last, false, spec.edges(), scan.planning());
    List<StepCondition> steps = new ArrayList<>();
    for (StepCondition step : spec.steps()) {
      steps.add(
          isOnEndAlone(step, spec)
              ? new StepCondition(
                  0,
                  false,
                  step.condition().substitute(Map.of(end, Expression.reference(last))),
                  false)
              : new StepCondition(1, step.onEdge(), step.condition(), false));
    }
    Expression hasDocument =
        Expression.call(ScalarOperator.NOT_EQUAL, start.attribute("_id"), Expression.NULL);
    Stream.concat(Stream.of(hasDocument), scan.conditions().stream())
        .forEach(test -> steps.add(new StepCondition(1, false, test, false)));
    PathOutputs outputs =
        spec.outputs()
            .with(end, new PathPart(PathPart.Kind.VERTEX, -2))
            .with(scan.document(), PathPart.LAST_VERTEX)
            .with(last, PathPart.LAST_VERTEX);
    Variable name = scan.planning().temporary();
    EdgeSelection edges = spec.edges().reversed();
    return new TraversalRel(
        new EndpointsRel(new UnitRel(scan.planning()), edges, name),
        TraversalSpec.lookup(
            Expression.reference(name), edges, List.of(scan.collection().name()), outputs, steps));
  }
}
