package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.PhysicalPlan.ApplyMode;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/**
 * Runs a subquery for each row that passes the guard, and adds its results. The body is an {@link
 * AggregateRel} without keys, perhaps under {@link ComputeRel}s, whose variables are the results.
 */
public final class ApplyRel extends StepRel {
  /** The rows that a LIMIT must be able to spare for each outer row, to be worth a run for each. */
  private static final double WORTH_STOPPING = 500;

  private final Expression guard;
  private final Subquery subquery;
  private final ApplyMode mode;

  /** A body with what is derived from it, which copies of the node share. */
  private record Subquery(
      AqlRel body, List<Variable> results, Set<Variable> correlation, Effect effect) {
    static Subquery of(AqlRel body) {
      return new Subquery(
          body,
          body.variables().stream().sorted(Comparator.comparingInt(Variable::id)).toList(),
          body.freeVariables(),
          body.treeEffect());
    }
  }

  public ApplyRel(RelNode input, Expression guard, AqlRel body, ApplyMode mode) {
    this(input, guard, Subquery.of(body), mode);
  }

  private ApplyRel(RelNode input, Expression guard, Subquery subquery, ApplyMode mode) {
    super(input, Yield.ONE_ROW, subquery.results());
    this.guard = guard;
    this.subquery = subquery;
    this.mode = mode;
  }

  public Expression guard() {
    return guard;
  }

  public boolean isGuarded() {
    return !guard.equals(Expression.TRUE);
  }

  public ApplyMode mode() {
    return mode;
  }

  /** The variables of this and enclosing queries that the body reads. */
  private Set<Variable> correlation() {
    return subquery.correlation();
  }

  /** Whether the body gives the same for every row. */
  public boolean isInvariant() {
    return correlation().isEmpty() && subquery.effect() != Effect.VOLATILE;
  }

  @Override
  public AqlRel body() {
    return subquery.body();
  }

  @Override
  public AqlRel withBody(AqlRel body) {
    return new ApplyRel(input(), guard, body, mode);
  }

  /** Scans are left out: they run once, wherever the subquery is placed. */
  @Override
  public double costPerRow() {
    return isInvariant() ? 0 : CostModel.SUBQUERY + dependentCost(body()) / body().outerRows();
  }

  private static double dependentCost(AqlRel node) {
    if (!node.hasOuter() || node instanceof OuterRel) {
      return 0;
    }
    if (node instanceof FilterRel && node.input() instanceof JoinRel join) {
      return CostModel.OUTPUT * node.rows() + dependentCost(join.input());
    }
    return node.cost() + dependentCost(node.input());
  }

  @Override
  public Effect effect() {
    return guard.effect().and(subquery.effect());
  }

  @Override
  public Set<Variable> reads() {
    if (guard.variables().isEmpty()) {
      return correlation();
    }
    Set<Variable> reads = new LinkedHashSet<>(correlation());
    reads.addAll(guard.variables());
    return reads;
  }

  @Override
  public List<Expression> expressions() {
    return List.of(guard);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new ApplyRel(inputs.getFirst(), rewrite.apply(guard), subquery, mode);
  }

  @Override
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return effect().isSkippable() && defines().stream().noneMatch(live::contains) ? input() : this;
  }

  /** The paths that the body reads of each outer row. Many rows may have the same. */
  public List<Expression> arguments() {
    Set<Expression> paths = new LinkedHashSet<>();
    addPaths(body(), paths);
    Set<Variable> whole = new HashSet<>();
    paths.forEach(
        path -> {
          if (path.variable() instanceof Variable variable) {
            whole.add(variable);
          }
        });
    return paths.stream()
        .filter(path -> path.variable() != null || !whole.containsAll(path.variables()))
        .toList();
  }

  private void addPaths(AqlRel tree, Set<Expression> paths) {
    tree.forEachNode(
        node -> {
          node.expressions().forEach(expression -> addPaths(expression, paths));
          if (node.body() != null && !Collections.disjoint(node.reads(), correlation())) {
            addPaths(node.body(), paths);
          }
        });
  }

  private void addPaths(Expression expression, Set<Expression> paths) {
    if (expression.root().variable() instanceof Variable variable) {
      if (correlation().contains(variable)) {
        paths.add(expression);
      }
    } else if (!expression.variables().isEmpty()) {
      expression.arguments().forEach(argument -> addPaths(argument, paths));
    }
  }

  /** Whether a LIMIT in the body can stop a long loop, if the body runs for one row at a time. */
  private boolean stopsEarly() {
    double needed = Double.POSITIVE_INFINITY;
    for (AqlRel node = body(); !node.inputs().isEmpty(); node = node.input()) {
      if (node instanceof LimitRel limit) {
        needed = (double) limit.end();
      } else if (!(node instanceof StepRel
          || node instanceof FilterRel
          || node instanceof JoinRel
          || node instanceof DistinctRel)) {
        needed = Double.POSITIVE_INFINITY;
      } else if (node.rows() / node.outerRows() > WORTH_STOPPING + 2 * needed) {
        return true;
      }
    }
    return false;
  }

  private ApplyMode finalMode() {
    return mode == ApplyMode.BATCH && stopsEarly() ? ApplyMode.ROW : mode;
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    PhysicalPlan input = lowering.plan(input());
    // The body reads the paths of its outer rows through variables of its own.
    List<Assignment> arguments = new ArrayList<>();
    Map<Expression, Expression> renamed = new HashMap<>();
    for (Expression path : arguments()) {
      Variable argument = planning().variable(path.toString());
      planning().statistics().define(argument, planning().statistics().origin(path));
      arguments.add(new Assignment(argument, path));
      renamed.put(path, Expression.reference(argument));
    }
    boolean writes =
        effect() == Effect.VOLATILE && body().anyNode(true, WriteRel.class::isInstance);
    PhysicalPlan apply =
        new PhysicalPlan.Apply(
            writes ? new WritePlan.Settle(input) : input,
            isGuarded() ? guard : null,
            arguments,
            lowering.body(body().transform(node -> node.mapExpressions(e -> e.replace(renamed)))),
            defines(),
            finalMode());
    return writes ? new WritePlan.Settle(apply) : apply;
  }

  @Override
  public String describe() {
    String manner =
        switch (finalMode()) {
          case ONCE -> "once";
          case ROW -> "row by row";
          case BATCH -> "batch by batch";
          case WHOLE -> "for all rows at once";
        };
    return "LET "
        + Lowering.list(defines())
        + " = SUBQUERY "
        + manner
        + (isGuarded() ? " IF " + guard : "");
  }
}
