package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionText;
import dev.quiver.functions.expression.Variable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** The rows that have a match, or that have none, among those of an uncorrelated plan. */
public final class SemiJoinRel extends StepRel {
  private static final double LEAST_UNMATCHED = 0.1;

  private final AqlRel build;
  private final JoinRel.Match match;
  private final boolean anti;
  private final boolean ordered;

  public SemiJoinRel(
      RelNode input, AqlRel build, JoinRel.Match match, boolean anti, boolean ordered) {
    super(input, Yield.UNORDERED_ROWS, List.of());
    this.build = build;
    this.match = match;
    this.anti = anti;
    this.ordered = ordered;
  }

  @Override
  public double fanOut() {
    double matches = build.rows() * planning().statistics().selectivity(match.conditions());
    return anti ? Math.max(LEAST_UNMATCHED, 1 - matches) : Math.min(1, matches);
  }

  @Override
  public double costPerRow() {
    return CostModel.hashJoin(1, build.rows(), fanOut()) - CostModel.hashJoin(0, build.rows(), 0);
  }

  @Override
  public AqlRel body() {
    return build;
  }

  @Override
  public AqlRel withBody(AqlRel body) {
    return new SemiJoinRel(input(), body, match, anti, ordered);
  }

  @Override
  public List<Expression> expressions() {
    return match.expressions();
  }

  @Override
  public Effect effect() {
    return super.effect().and(build.treeEffect());
  }

  @Override
  public Set<Variable> reads() {
    Set<Variable> reads = new LinkedHashSet<>(super.reads());
    reads.removeAll(build.variables());
    return reads;
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return observed == ordered ? this : new SemiJoinRel(input(), build, match, anti, observed);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new SemiJoinRel(inputs.getFirst(), build, match.map(rewrite), anti, ordered);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return match.lower(
        anti ? PhysicalPlan.JoinKind.ANTI : PhysicalPlan.JoinKind.SEMI,
        input(),
        build,
        ordered,
        Integer.MAX_VALUE,
        lowering);
  }

  @Override
  public String describe() {
    return (anti ? "ANTI" : "SEMI") + " JOIN ON " + ExpressionText.of(match.conditions(), " AND ");
  }
}
