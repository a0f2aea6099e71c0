package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.NumberValue;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.ConstantFolding;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads single parts of a path without building it.
 *
 * <pre>LENGTH(p.edges), p.vertices[1], LAST(p.weights)  →  variables that the search defines</pre>
 *
 * Wherever a search's variable can be read, so can its others, as only COLLECT drops variables.
 */
public final class PathProjectionRule {
  private final PlanningContext planning;
  private final Map<Variable, Owner> owners = new HashMap<>();

  /** The outputs of one search, as they grow. */
  private static final class Owner {
    PathOutputs outputs;

    Owner(PathOutputs outputs) {
      this.outputs = outputs;
    }
  }

  private PathProjectionRule(PlanningContext planning) {
    this.planning = planning;
  }

  public static AqlRel extract(AqlRel root) {
    PathProjectionRule parts = new PathProjectionRule(root.planning());
    AqlRel _ = root.transform(parts::register);
    return parts.owners.isEmpty()
        ? root
        : root.transform(node -> parts.withoutSubquery(node.mapExpressions(parts::rewrite)))
            .transform(parts::define);
  }

  private AqlRel register(AqlRel node) {
    if (node instanceof GraphSearchRel search && search.outputs().path() instanceof Variable path) {
      Owner owner = new Owner(search.outputs());
      owners.put(path, owner);
      search.defines().forEach(variable -> owners.put(variable, owner));
    }
    return node;
  }

  /**
   * {@code LENGTH(FOR e IN p.edges FILTER f RETURN 1) → LENGTH(p.edges[* FILTER f])}, which a
   * search can test as it goes.
   */
  private AqlRel withoutSubquery(AqlRel node) {
    if (!(node instanceof ApplyRel apply)
        || apply.isGuarded()
        || apply.effect() != Effect.NONE
        || !(apply.body() instanceof AggregateRel body)
        || body.calls().size() != 1
        || body.calls().getFirst().function() != AggregateFunction.COUNT
        || !(body.input() instanceof FilterRel filter)
        || !(filter.input() instanceof UnnestRel loop)
        || !(loop.input() instanceof OuterRel)
        || !owners.containsKey(loop.array().variable())) {
      return node;
    }
    planning.applied(OptimizerRule.READ_PATH_PARTS);
    Expression passing =
        Expression.expand(
            loop.array(),
            loop.element(),
            Expression.and(filter.conditions()),
            Expression.reference(loop.element()));
    return new ComputeRel(
        apply.input(), body.defines().getFirst(), Expression.call("LENGTH", passing));
  }

  private AqlRel define(AqlRel node) {
    if (node instanceof GraphSearchRel search
        && search.outputs().path() instanceof Variable path
        && owners.get(path) instanceof Owner owner
        && !owner.outputs.equals(search.outputs())) {
      planning.applied(OptimizerRule.READ_PATH_PARTS);
      return search.withOutputs(owner.outputs);
    }
    return node;
  }

  private Expression rewrite(Expression expression) {
    return Collections.disjoint(expression.variables(), owners.keySet())
        ? expression
        : simplify(expression.mapArguments(this::rewrite));
  }

  private Expression simplify(Expression expression) {
    if (expression.arguments().isEmpty()) {
      return expression;
    }
    Expression first = expression.argument(0);
    if (!(first.variable() instanceof Variable variable)
        || !(owners.get(variable) instanceof Owner owner)) {
      return expression;
    }
    if (variable.equals(owner.outputs.path())) {
      return expression.form() instanceof ExpressionKind.Attribute(String name)
              && owner.outputs.members().get(name) instanceof Expression member
              && owner.outputs.partOf(member) != null
          ? member
          : expression;
    }
    PathPart.Kind kind = requireNonNull(owner.outputs.partOf(first)).kind();
    if (!new PathPart(kind).isList()) {
      return expression;
    }
    if (expression.calls("LENGTH")) {
      Expression length = read(owner, new PathPart(PathPart.Kind.LENGTH));
      return kind == PathPart.Kind.EDGES
          ? length
          : Expression.call(ScalarOperator.ADD, length, Expression.literal(1));
    }
    Integer position = position(expression);
    if (position == null || (kind == PathPart.Kind.WEIGHTS && position != -1)) {
      return expression;
    }
    return read(
        owner,
        kind == PathPart.Kind.WEIGHTS
            ? new PathPart(PathPart.Kind.WEIGHT)
            : new PathPart(
                kind == PathPart.Kind.EDGES ? PathPart.Kind.EDGE : PathPart.Kind.VERTEX, position));
  }

  /** The element that the expression takes from its first argument, if it does just that. */
  private static @Nullable Integer position(Expression expression) {
    if (expression.operator() == ScalarOperator.INDEX
        && ConstantFolding.fold(expression.argument(1)).value() instanceof NumberValue index
        && Math.abs(index.asDouble()) < 1e9
        && index.asDouble() == Math.rint(index.asDouble())) {
      return (int) index.asLong();
    }
    return switch (expression.functionName()) {
      case "FIRST" -> 0;
      case "LAST" -> -1;
      default -> null;
    };
  }

  private Expression read(Owner owner, PathPart part) {
    owner.outputs = owner.outputs.including(part, planning);
    Variable variable = requireNonNull(owner.outputs.find(part));
    owners.put(variable, owner);
    return Expression.reference(variable);
  }
}
