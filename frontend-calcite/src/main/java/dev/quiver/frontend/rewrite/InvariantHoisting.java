package dev.quiver.frontend.rewrite;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ResultRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Computes ahead of the query what is the same for all its rows: its leading LETs, and uncorrelated
 * subqueries and expressions without effects. They become parameters, which can stand in a scan's
 * conditions and on either side of a join.
 *
 * <pre>Filter[d.x > m](Apply[m](Scan d))  →  Define[m]; Scan[d.x > @m] d</pre>
 */
public final class InvariantHoisting {
  private final PlanningContext planning;
  private final List<Definition> definitions = new ArrayList<>();
  private final Map<Variable, Expression> parameters = new HashMap<>();

  /** The variables of the last subquery of a query without loops: the work of the query itself. */
  private final Set<Variable> main = new HashSet<>();

  /** A plan of one row, and the variables of it that become parameters. */
  public record Definition(AqlRel plan, List<Variable> variables) {}

  /** The definitions in the order in which they must run, and the query that is left. */
  public record Hoisted(List<Definition> definitions, AqlRel query) {}

  private InvariantHoisting(AqlRel root) {
    planning = root.planning();
    AqlRel node = root;
    while (node instanceof ResultRel || node instanceof ComputeRel) {
      main.addAll(node.defines());
      node = node.input();
    }
    AqlRel last = node;
    while (node instanceof ComputeRel || node instanceof ApplyRel) {
      node = node.input();
    }
    if (!(node instanceof UnitRel)) {
      main.clear();
    } else {
      main.addAll(last.defines());
    }
  }

  public static Hoisted apply(AqlRel root) {
    InvariantHoisting pass = new InvariantHoisting(root);
    return new Hoisted(pass.definitions, pass.rewrite(root, true));
  }

  /** Only the query's own first nodes are {@code leading}; a build side also starts from a unit. */
  private AqlRel rewrite(AqlRel original, boolean leading) {
    AqlRel first = original.getInputs().isEmpty() ? null : original.input();
    AqlRel node =
        original
            .mapInputs(input -> rewrite(input, leading && input == first))
            .mapBody(body -> rewrite(body, false))
            .mapExpressions(value -> value.substitute(parameters));
    if (node instanceof JoinRel join && join.input() instanceof UnitRel) {
      return join.build();
    }
    if (!(node instanceof ComputeRel || node instanceof ApplyRel)) {
      return node;
    }
    boolean runsOnce = leading && node.input() instanceof UnitRel;
    if (!Collections.disjoint(main, node.defines())) {
      return runsOnce ? alone(node) : node;
    }
    if (!runsOnce && !(node.reads().isEmpty() && node.effect() == Effect.NONE)) {
      return node;
    }
    planning.applied(OptimizerRule.HOIST_CONSTANTS);
    definitions.add(new Definition(alone(node), node.defines()));
    for (Variable variable : node.defines()) {
      String name = PhysicalPlan.Define.parameterName(variable);
      planning.statistics().hoist(variable, name);
      parameters.put(
          variable, Expression.of(new ExpressionKind.Parameter(name, variable.name()), List.of()));
    }
    return node.input();
  }

  /** The node for a single row, for which a subquery needs no outer rows. */
  private AqlRel alone(AqlRel node) {
    UnitRel unit = new UnitRel(planning);
    return node instanceof ApplyRel apply && !apply.isGuarded()
        ? apply.body().replaceOuter(unit)
        : node.withInput(unit);
  }
}
