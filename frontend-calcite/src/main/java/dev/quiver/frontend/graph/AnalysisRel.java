package dev.quiver.frontend.graph;

import dev.quiver.core.value.StringValue;
import dev.quiver.exec.plan.GraphPlan;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.analytics.Algorithm;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** A row for each vertex, with a graph algorithm's result for it. */
public final class AnalysisRel extends StepRel {
  private static final double LIKELY_EDGES = 1e6;
  private static final double EDGES_PER_VERTEX = 8;
  private static final double LIKELY_PASSES = 20;

  private final Algorithm algorithm;
  private final Expression graph;
  private final Expression options;
  private final Variable result;

  public AnalysisRel(
      RelNode input, Algorithm algorithm, Expression graph, Expression options, Variable result) {
    super(input, Yield.UNORDERED_ROWS, List.of(result));
    this.algorithm = algorithm;
    this.graph = graph;
    this.options = options;
    this.result = result;
  }

  private double edges() {
    return graph.value() instanceof StringValue(String name)
            && planning().snapshot().findCollection(name) instanceof CollectionSnapshot collection
        ? (double) collection.count() + 1
        : LIKELY_EDGES;
  }

  @Override
  public double fanOut() {
    return 1 + edges() / EDGES_PER_VERTEX;
  }

  @Override
  public double costPerRow() {
    return GraphEstimates.STEP * LIKELY_PASSES * edges();
  }

  @Override
  public Effect effect() {
    return super.effect().and(Effect.FAILS);
  }

  @Override
  public List<Expression> expressions() {
    return List.of(graph, options);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new AnalysisRel(
        inputs.getFirst(), algorithm, rewrite.apply(graph), rewrite.apply(options), result);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new GraphPlan.Analyze(lowering.plan(input()), algorithm, graph, options, result);
  }

  @Override
  public String describe() {
    return "FOR " + result + " IN " + algorithm + "(" + graph + ", " + options + ")";
  }
}
