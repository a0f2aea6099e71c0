package dev.quiver.exec.expression;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.exec.kernel.function.ValueInterval;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the expressions of one operator into nodes, choosing the best kind of node for each. */
final class ExpressionCompiler {
  /** Twice the 1,000 levels that the parser accepts, since the planner inlines variables. */
  private static final int DEPTH_LIMIT = 2000;

  private enum Kind {
    AND,
    OR,
    CHOICE,
    NOT,
    SAME,
    ARRAY,
    OBJECT
  }

  private final BatchLayout layout;
  private final OperatorCompiler compiler;
  private final CommonSubexpressions table;

  private final Map<Integer, PhysicalExpression> variables = new HashMap<>();

  private int scope;
  private int depth;

  ExpressionCompiler(BatchLayout layout, OperatorCompiler compiler) {
    this.layout = layout;
    this.compiler = compiler;
    table = new CommonSubexpressions(layout.size(), compiler.query());
  }

  int slotCount() {
    return table.slotCount();
  }

  /** A variable that the caller binds in each frame. */
  PhysicalExpression declare(Variable variable) {
    PhysicalExpression input = new VariableExpression(table.newSlot(), scope);
    variables.put(variable.id(), input);
    return input;
  }

  /** A node whose value has been read, unless it is a bare variable's. */
  PhysicalExpression result(Expression expression) {
    return expression.variable() != null ? node(expression) : table.seal(read(expression));
  }

  /** A node that leaves a variable or an attribute chain unread. */
  PhysicalExpression unread(Expression expression) {
    return table.seal(node(expression));
  }

  /** Nodes that all hold just where the conjuncts all do. */
  PhysicalExpression[] conjuncts(List<Expression> conjuncts) {
    List<PhysicalExpression> flat = new ArrayList<>();
    addConjuncts(conjuncts, flat);
    PhysicalExpression[] sealed = group(flat);
    for (int index = 0; index < sealed.length; index++) {
      sealed[index] = table.seal(sealed[index]);
    }
    return sealed;
  }

  private void addConjuncts(List<Expression> conjuncts, List<PhysicalExpression> flat) {
    for (Expression conjunct : conjuncts) {
      if (conjunct.form() == ExpressionKind.Plain.AND) {
        addConjuncts(conjunct.arguments(), flat);
      } else {
        flat.add(read(conjunct));
      }
    }
  }

  /**
   * Joins the conjuncts over one source, so that they make one range or one lookup table. None
   * moves past one that can warn or fail.
   */
  private PhysicalExpression[] group(List<PhysicalExpression> conjuncts) {
    if (!compiler.query().allows(OptimizerRule.MERGE_CONJUNCTS)) {
      return conjuncts.toArray(new PhysicalExpression[0]);
    }
    List<List<PhysicalExpression>> groups = new ArrayList<>();
    Map<PhysicalExpression, List<PhysicalExpression>> open = new HashMap<>();
    for (PhysicalExpression conjunct : conjuncts) {
      PhysicalExpression source = conjunct.effect == Effect.NONE ? conjunct.source : null;
      List<PhysicalExpression> members = source == null ? null : open.get(source);
      if (members == null) {
        members = new ArrayList<>(2);
        groups.add(members);
      }
      if (source != null) {
        open.put(source, members);
      } else if (conjunct.effect != Effect.NONE) {
        open = new HashMap<>();
      }
      if (conjunct instanceof RangePredicate next
          && !members.isEmpty()
          && members.getLast() instanceof RangePredicate last
          && last.canJoin(next)) {
        members.set(members.size() - 1, range(last.join(next)));
      } else {
        members.add(conjunct);
      }
    }
    PhysicalExpression[] grouped = new PhysicalExpression[groups.size()];
    for (int index = 0; index < grouped.length; index++) {
      grouped[index] = junction(true, groups.get(index).toArray(new PhysicalExpression[0]));
    }
    return grouped;
  }

  private PhysicalExpression read(Expression expression) {
    return table.read(node(expression));
  }

  private PhysicalExpression node(Expression expression) {
    if (++depth > DEPTH_LIMIT) {
      throw new AqlException(
          ErrorCode.TOO_MUCH_NESTING,
          "an expression is nested more than " + DEPTH_LIMIT + " levels deep");
    }
    List<Expression> arguments = expression.arguments();
    PhysicalExpression node =
        switch (expression.form()) {
          case ExpressionKind.Literal(Value value) -> literal(value);
          case ExpressionKind.Parameter parameter -> parameter(parameter.name());
          case ExpressionKind.Reference(Variable variable) -> variable(variable);
          case ExpressionKind.Attribute(String name) -> attribute(arguments.getFirst(), name);
          case ExpressionKind.Call(ScalarFunction function) -> call(function, arguments);
          case ExpressionKind.Expand expand -> expansion(expand, arguments);
          case ExpressionKind.Plain.AND -> conjunction(read(arguments));
          case ExpressionKind.Plain.OR -> junction(false, read(arguments));
          case ExpressionKind.Plain.CONDITIONAL -> choice(expression);
          case ExpressionKind.Plain.ARRAY -> {
            PhysicalExpression[] operands = unread(arguments);
            yield table.compose(Kind.ARRAY, operands, new ArrayLiteral(operands), false);
          }
          case ExpressionKind.Plain.OBJECT -> object(expression);
        };
    depth--;
    return node;
  }

  private PhysicalExpression[] read(List<Expression> expressions) {
    PhysicalExpression[] operands = new PhysicalExpression[expressions.size()];
    for (int index = 0; index < operands.length; index++) {
      operands[index] = read(expressions.get(index));
    }
    return operands;
  }

  private PhysicalExpression[] unread(List<Expression> expressions) {
    PhysicalExpression[] operands = new PhysicalExpression[expressions.size()];
    for (int index = 0; index < operands.length; index++) {
      operands[index] = node(expressions.get(index));
    }
    return operands;
  }

  private PhysicalExpression literal(Value value) {
    if (value instanceof ArrayValue || value instanceof ObjectValue) {
      return new ConstantExpression(new Constant(value));
    }
    return table.fixed(
        value instanceof StringValue(String text) ? '"' + text : value.toString(),
        new Constant(value));
  }

  private PhysicalExpression parameter(String name) {
    Constant constant = compiler.query().parameter(name);
    return table.fixed(constant, constant);
  }

  private PhysicalExpression variable(Variable variable) {
    PhysicalExpression known = variables.get(variable.id());
    if (known == null) {
      known = new VariableExpression(layout.position(variable), 0);
      variables.put(variable.id(), known);
    }
    return known;
  }

  private PhysicalExpression attribute(Expression object, String name) {
    PhysicalExpression[] operands = {node(object)};
    PhysicalExpression access =
        table.intern(name, operands, new AttributeAccess(operands[0], name));
    access.source = operands[0].source;
    return access;
  }

  private PhysicalExpression call(ScalarFunction function, List<Expression> operands) {
    if (function == ScalarOperator.INDEX
        && operands.get(1).form() instanceof ExpressionKind.Parameter parameter
        && compiler.query().parameter(parameter.name()).value() instanceof StringValue(String name)
        && !name.isEmpty()
        && Character.isLetter(name.charAt(0))) {
      return attribute(operands.getFirst(), name);
    }
    return call(function, read(operands));
  }

  private PhysicalExpression call(ScalarFunction function, PhysicalExpression[] operands) {
    boolean constant = true;
    for (PhysicalExpression operand : operands) {
      constant &= operand.isConstant();
    }
    if (!constant && function instanceof ArrayComparison comparison) {
      return quantified(comparison, operands);
    }
    if (!constant && function instanceof ScalarOperator operator) {
      PhysicalExpression special = operator(operator, operands);
      if (special != null) {
        return special;
      }
    }
    PhysicalExpression node = new FunctionCall(lift(function), operands);
    node.effect = function.effect();
    node.isBoolean =
        function instanceof ScalarOperator operator
            && operator.compareTo(ScalarOperator.NOT_IN) <= 0;
    return table.compose(function, operands, node, true);
  }

  private LiftedFunction lift(ScalarFunction function) {
    return new LiftedFunction(function, compiler.profile());
  }

  /** The node for an operator that does better than a call, if it has one. */
  private @Nullable PhysicalExpression operator(
      ScalarOperator operator, PhysicalExpression[] operands) {
    PhysicalExpression left = operands[0];
    PhysicalExpression right = operands[operands.length - 1];
    return switch (operator) {
      case NOT -> table.compose(Kind.NOT, operands, new NotExpression(operands), true);
      case NOT_EQUAL ->
          call(ScalarOperator.NOT, new PhysicalExpression[] {call(ScalarOperator.EQUAL, operands)});
      case EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> {
        if (right.isConstant()) {
          yield range(new RangePredicate(List.of(operator), operands));
        }
        if (left.isConstant()) {
          yield range(
              new RangePredicate(
                  List.of(ValueInterval.mirror(operator)), new PhysicalExpression[] {right, left}));
        }
        yield operator == ScalarOperator.EQUAL
                && left instanceof MaterializeExpression first
                && right instanceof MaterializeExpression second
            ? table.compose(
                Kind.SAME, operands, new EqualityExpression(first, second, lift(operator)), false)
            : null;
      }
      case IN, NOT_IN -> {
        ArrayComparison.Quantifier quantifier =
            operator == ScalarOperator.IN
                ? ArrayComparison.Quantifier.ANY
                : ArrayComparison.Quantifier.NONE;
        yield right.isConstant()
            ? null
            : quantified(
                new ArrayComparison(quantifier, ScalarOperator.EQUAL),
                new PhysicalExpression[] {right, left});
      }
      default -> null;
    };
  }

  private PhysicalExpression range(RangePredicate test) {
    return table.compose(test.operators(), test.operands(), test, true);
  }

  private PhysicalExpression quantified(ArrayComparison comparison, PhysicalExpression[] operands) {
    boolean symmetric =
        comparison.quantifier() == ArrayComparison.Quantifier.ANY
            || comparison.quantifier() == ArrayComparison.Quantifier.NONE;
    if (symmetric
        && comparison.comparison() == ScalarOperator.IN
        && operands[0].isConstant()
        && !operands[1].isConstant()) {
      // Whether two arrays share an element is quickest to tell with the constant one as a set.
      return quantified(comparison, new PhysicalExpression[] {operands[1], operands[0]});
    }
    PhysicalExpression element = new VariableExpression(table.newSlot(), 0);
    PhysicalExpression value =
        operands[1].isConstant()
            ? table.seal(operands[1])
            : new VariableExpression(table.newSlot(), 0);
    PhysicalExpression test =
        table.seal(
            call(
                comparison.comparison(),
                new PhysicalExpression[] {table.read(element), table.read(value)}));
    PhysicalExpression node =
        new QuantifiedExpression(
            comparison,
            operands,
            new QuantifiedExpression.Test(element, value, test),
            compiler.profile());
    return table.compose(
        List.of(comparison.quantifier(), comparison.comparison()), operands, node, false);
  }

  private PhysicalExpression conjunction(PhysicalExpression[] operands) {
    boolean booleans = true;
    for (PhysicalExpression operand : operands) {
      booleans &= operand.isBoolean;
    }
    return junction(true, booleans ? group(List.of(operands)) : operands);
  }

  private PhysicalExpression junction(boolean conjunction, PhysicalExpression[] operands) {
    return operands.length == 1
        ? operands[0]
        : table.compose(
            conjunction ? Kind.AND : Kind.OR,
            operands,
            new ConjunctionExpression(conjunction, operands),
            true);
  }

  private PhysicalExpression choice(Expression first) {
    List<Expression> steps = new ArrayList<>();
    List<Value> literals = new ArrayList<>();
    Expression rest = first;
    for (; rest.form() == ExpressionKind.Plain.CONDITIONAL; rest = rest.argument(2)) {
      steps.addAll(rest.arguments().subList(0, 2));
      if (rest.argument(1).value() instanceof Value value) {
        literals.add(value);
      }
    }
    steps.add(rest);
    if (rest.value() instanceof Value value) {
      literals.add(value);
    }
    PhysicalExpression[] operands = read(steps);
    return table.compose(Kind.CHOICE, operands, new CaseExpression(operands, literals), true);
  }

  private PhysicalExpression object(Expression object) {
    Map<String, Expression> members = object.members();
    Shape shape = members == null ? null : new Shape(List.copyOf(members.keySet()));
    PhysicalExpression[] operands =
        unread(members == null ? object.arguments() : List.copyOf(members.values()));
    return table.compose(
        shape == null ? Kind.OBJECT : shape, operands, new ObjectLiteral(shape, operands), false);
  }

  private PhysicalExpression expansion(ExpressionKind.Expand expand, List<Expression> arguments) {
    PhysicalExpression array = table.seal(read(arguments.getFirst()));
    ArrayExpansionExpression.Limit limit = null;
    List<PhysicalExpression> operands = new ArrayList<>(List.of(array));
    if (arguments.size() > 3) {
      limit =
          new ArrayExpansionExpression.Limit(
              table.seal(read(arguments.get(3))), table.seal(read(arguments.get(4))));
      operands.addAll(List.of(limit.offset(), limit.count()));
    }
    scope++;
    PhysicalExpression shadowed = variables.get(expand.element().id());
    PhysicalExpression element = declare(expand.element());
    PhysicalExpression filter =
        arguments.get(1).equals(Expression.TRUE) ? null : table.seal(read(arguments.get(1)));
    PhysicalExpression projection = unread(arguments.get(2));
    if (shadowed != null) {
      variables.put(expand.element().id(), shadowed);
    }
    operands.add(projection);
    if (filter != null) {
      operands.add(filter);
    }
    boolean closed =
        operands.stream()
            .skip(1)
            .allMatch(operand -> operand.scope >= scope && operand.effect != Effect.VOLATILE);
    PhysicalExpression node =
        new ArrayExpansionExpression(
            array, expand.flatten(), element, filter, limit, projection, closed);
    CommonSubexpressions.inherit(node, operands);
    node.scope = node.scope >= scope ? PhysicalExpression.NO_SCOPE : node.scope;
    scope--;
    return node;
  }
}
