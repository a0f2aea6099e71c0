package dev.quiver.frontend.algebra;

import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.explain.PlanNode;
import dev.quiver.frontend.expression.ExpressionKind;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.functions.ScalarFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Turns the algebra into a physical plan, and describes each node on the way. */
public final class Lowering {
  private static final int MAX_LISTED = 20;

  /** The variables through which the body being lowered reads the paths of its outer rows. */
  private Map<Rex, Variable> arguments = Map.of();

  private List<PlanNode> inputs = new ArrayList<>();
  private @Nullable PlanNode body;

  private Lowering() {}

  public static PlanNode of(AqlRel root) {
    return new Lowering().describe(root);
  }

  /** Lowers an input of the node being lowered. */
  public PhysicalPlan plan(AqlRel input) {
    PlanNode node = describe(input);
    inputs.add(node);
    return node.plan();
  }

  /** Lowers the body of the node being lowered, whose outer rows have only these variables. */
  public PhysicalPlan body(AqlRel tree, List<Binding> bindings) {
    Map<Rex, Variable> outer = arguments;
    arguments = new HashMap<>();
    for (Binding binding : bindings) {
      arguments.put(binding.value(), binding.variable());
    }
    PlanNode node = describe(tree);
    arguments = outer;
    body = node;
    return node.plan();
  }

  private PlanNode describe(AqlRel node) {
    List<PlanNode> siblings = inputs;
    PlanNode parentBody = body;
    inputs = new ArrayList<>();
    body = null;
    PhysicalPlan plan = node.lower(this);
    double cost = node.cost();
    for (PlanNode input : inputs) {
      cost += input.cost();
    }
    PlanNode described =
        new PlanNode(
            plan,
            plan.getClass().getSimpleName(),
            node.describe(),
            node.rows(),
            cost,
            List.copyOf(inputs),
            body);
    inputs = siblings;
    body = parentBody;
    return described;
  }

  public Expression expression(Rex value) {
    if (!arguments.isEmpty()
        && value.variables().size() == 1
        && arguments.get(value) instanceof Variable argument) {
      return new Expression.Reference(argument);
    }
    List<Expression> operands = expressions(value.arguments());
    return switch (value.form()) {
      case ExpressionKind.Literal(Value literal) -> new Expression.Literal(literal);
      case ExpressionKind.Parameter parameter -> new Expression.Parameter(parameter.name());
      case ExpressionKind.Reference(Variable variable) -> new Expression.Reference(variable);
      case ExpressionKind.Attribute(String name) ->
          new Expression.Attribute(operands.getFirst(), name);
      case ExpressionKind.Call(ScalarFunction function) -> new Expression.Call(function, operands);
      case ExpressionKind.Expand(int flatten, Variable element) ->
          new Expression.Expand(
              operands.getFirst(),
              flatten,
              element,
              value.argument(1).equals(Rex.TRUE) ? null : operands.get(1),
              operands.size() > 3 ? operands.get(3) : null,
              operands.size() > 3 ? operands.get(4) : null,
              operands.get(2));
      case ExpressionKind.Plain.AND -> new Expression.And(operands);
      case ExpressionKind.Plain.OR -> new Expression.Or(operands);
      case ExpressionKind.Plain.CONDITIONAL ->
          new Expression.Conditional(operands.getFirst(), operands.get(1), operands.get(2));
      case ExpressionKind.Plain.ARRAY -> new Expression.ArrayOf(operands);
      case ExpressionKind.Plain.OBJECT ->
          new Expression.ObjectOf(everyOther(operands, 0), everyOther(operands, 1));
    };
  }

  private static List<Expression> everyOther(List<Expression> operands, int first) {
    List<Expression> chosen = new ArrayList<>();
    for (int index = first; index < operands.size(); index += 2) {
      chosen.add(operands.get(index));
    }
    return List.copyOf(chosen);
  }

  public List<Expression> expressions(List<Rex> values) {
    List<Expression> lowered = new ArrayList<>(values.size());
    for (Rex value : values) {
      lowered.add(expression(value));
    }
    return List.copyOf(lowered);
  }

  List<Assignment> assignments(List<Binding> bindings) {
    return bindings.stream()
        .map(binding -> new Assignment(binding.variable(), expression(binding.value())))
        .toList();
  }

  List<AggregateCall> calls(List<Aggregation> calls) {
    return calls.stream()
        .map(
            call ->
                new AggregateCall(
                    call.variable(), call.function(), expression(call.argument()), call.ranking()))
        .toList();
  }

  /** The items between commas, for a description; of very many, the first. */
  public static String list(List<?> items) {
    StringJoiner text = new StringJoiner(", ", "", items.size() > MAX_LISTED ? ", ..." : "");
    for (Object item : items.subList(0, Math.min(items.size(), MAX_LISTED))) {
      text.add(item.toString());
    }
    return text.toString();
  }
}
