package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** A row for each path of a traversal. */
public final class TraversalRel extends GraphSearchRel {
  private final TraversalSpec spec;
  private final Expression filter;

  public TraversalRel(RelNode input, TraversalSpec spec) {
    this(input, spec, Expression.TRUE);
  }

  /** Gives only the paths that pass the filter. Only one of the last passes sets that. */
  TraversalRel(RelNode input, TraversalSpec spec, Expression filter) {
    // The order of a vertex's edges is unspecified, so that of single steps is too.
    super(
        input,
        spec.weighting() != null
            || spec.walk().minDepth() < spec.walk().maxDepth()
            || spec.walk().maxDepth() > 1,
        spec.outputs());
    this.spec = spec;
    this.filter = filter;
  }

  public TraversalSpec spec() {
    return spec;
  }

  @Override
  GraphSearchRel withOutputs(PathOutputs outputs) {
    return new TraversalRel(input(), spec.with(outputs, spec.steps(), spec.target()));
  }

  @Override
  public double fanOut() {
    return spec.fanOut(planning()) * planning().statistics().selectivity(List.of(filter));
  }

  @Override
  public double costPerRow() {
    return spec.cost(1, planning())
        + (GraphEstimates.STEP + CostModel.EXPRESSION) * spec.tested(planning())
        + (GraphEstimates.STEP
                + CostModel.OUTPUT
                + (readsEdgesBackward() ? GraphEstimates.SCATTERED_EDGE : 0))
            * fanOut();
  }

  private boolean readsEdgesBackward() {
    return outputs().find(PathPart.LAST_EDGE) != null
        && spec.edges().directions().containsValue(Direction.INBOUND);
  }

  /**
   * Whether it is one step that is free to change its order, with conditions on that step alone,
   * and so can be made in other ways.
   */
  public boolean isPlainStep() {
    return !spec.steps().isEmpty()
        && spec.steps().stream()
            .allMatch(
                step ->
                    step.condition().effect() == Effect.NONE
                        && (step.depth() == 1
                            || (step.onEdge() && step.depth() == Traversal.EVERY_DEPTH)))
        && spec.with(outputs(), List.of(), spec.target()).isOneStep()
        && spec.walk().uniqueVertices() == TraversalOptions.Uniqueness.NONE
        && spec.hints().equals(IndexHints.NONE)
        && (!spec.ordered() || cost() > CostModel.WORTH_REORDERING)
        && !hasOuter()
        && planning().runsLocally()
        && planning().collectionsWritten().isEmpty();
  }

  @Override
  public Effect effect() {
    return spec.effect();
  }

  @Override
  public Set<Variable> reads() {
    Set<Variable> reads = spec.reads();
    reads.addAll(filter.variables());
    defines().forEach(reads::remove);
    return reads;
  }

  @Override
  public List<Expression> expressions() {
    return Stream.concat(spec.expressions().stream(), Stream.of(filter)).toList();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new TraversalRel(inputs.getFirst(), spec.map(rewrite), rewrite.apply(filter));
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    TraversalSpec trimmed = spec.trim(live, observed);
    return trimmed.equals(spec) ? this : new TraversalRel(input(), trimmed);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.Traverse(lowering.plan(input()), spec.lower(planning()), filter);
  }

  @Override
  public String describe() {
    return spec.describe(planning()) + (filter.equals(Expression.TRUE) ? "" : " FILTER " + filter);
  }
}
