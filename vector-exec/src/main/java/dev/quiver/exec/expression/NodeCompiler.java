package dev.quiver.exec.expression;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Constant;
import dev.quiver.exec.kernel.function.Interval;
import dev.quiver.exec.kernel.function.Matching;
import dev.quiver.exec.plan.Expression;
import dev.quiver.exec.plan.Variable;
import dev.quiver.exec.runtime.Layout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.functions.ArrayComparison;
import dev.quiver.functions.Operator;
import dev.quiver.functions.ScalarFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the expressions of one operator into nodes, choosing the best kind of node for each. */
final class NodeCompiler {
  /**
   * More than ArangoDB's 500, as the planner inlines variables, and well within a thread's stack.
   */
  private static final int DEPTH_LIMIT = 700;

  private enum Kind {
    AND,
    OR,
    CHOICE,
    NOT,
    SAME,
    ARRAY,
    OBJECT
  }

  private final Layout layout;
  private final OperatorCompiler compiler;
  private final NodeTable table;

  private final Map<Integer, Node> variables = new HashMap<>();

  private int scope;
  private int depth;

  NodeCompiler(Layout layout, OperatorCompiler compiler) {
    this.layout = layout;
    this.compiler = compiler;
    table = new NodeTable(layout.size(), compiler.query().memory());
  }

  int slotCount() {
    return table.slotCount();
  }

  /** A variable that the caller binds in each frame. */
  Node declare(Variable variable) {
    Node input = new Input(table.newSlot(), scope);
    variables.put(variable.id(), input);
    return input;
  }

  /** A node whose value has been read, unless it is a bare variable's. */
  Node result(Expression expression) {
    return expression instanceof Expression.Reference
        ? node(expression)
        : table.seal(read(expression));
  }

  /** A node that leaves a variable or an attribute chain unread. */
  Node unread(Expression expression) {
    return table.seal(node(expression));
  }

  /** Nodes that all hold just where the conjuncts all do. */
  Node[] conjuncts(List<Expression> conjuncts) {
    List<Node> flat = new ArrayList<>();
    addConjuncts(conjuncts, flat);
    Node[] sealed = group(flat);
    for (int index = 0; index < sealed.length; index++) {
      sealed[index] = table.seal(sealed[index]);
    }
    return sealed;
  }

  private void addConjuncts(List<Expression> conjuncts, List<Node> flat) {
    for (Expression conjunct : conjuncts) {
      if (conjunct instanceof Expression.And and) {
        addConjuncts(and.operands(), flat);
      } else {
        flat.add(read(conjunct));
      }
    }
  }

  /**
   * Joins the conjuncts over one source, so that they make one range or one lookup table. None
   * moves past one that can complain.
   */
  private Node[] group(List<Node> conjuncts) {
    List<List<Node>> groups = new ArrayList<>();
    Map<Node, List<Node>> open = new HashMap<>();
    for (Node conjunct : conjuncts) {
      Node source = conjunct.harmless ? conjunct.source : null;
      List<Node> members = source == null ? null : open.get(source);
      if (members == null) {
        members = new ArrayList<>(2);
        groups.add(members);
      }
      if (source != null) {
        open.put(source, members);
      } else if (!conjunct.harmless) {
        open = new HashMap<>();
      }
      if (conjunct instanceof RangeTest next
          && !members.isEmpty()
          && members.getLast() instanceof RangeTest last
          && last.canJoin(next)) {
        members.set(members.size() - 1, range(last.join(next)));
      } else {
        members.add(conjunct);
      }
    }
    Node[] grouped = new Node[groups.size()];
    for (int index = 0; index < grouped.length; index++) {
      grouped[index] = junction(true, groups.get(index).toArray(new Node[0]));
    }
    return grouped;
  }

  private Node read(Expression expression) {
    return table.read(node(expression));
  }

  private Node node(Expression expression) {
    if (++depth > DEPTH_LIMIT) {
      throw new AqlException(
          ErrorCode.TOO_MUCH_NESTING,
          "an expression is nested more than " + DEPTH_LIMIT + " levels deep");
    }
    Node node =
        switch (expression) {
          case Expression.Literal literal -> literal(literal.value());
          case Expression.Parameter parameter -> parameter(parameter.name());
          case Expression.Reference reference -> variable(reference.variable());
          case Expression.Attribute attribute -> attribute(attribute.object(), attribute.name());
          case Expression.Call call -> call(call);
          case Expression.And and -> conjunction(and);
          case Expression.Or or -> junction(false, read(or.operands()));
          case Expression.Conditional conditional -> choice(conditional);
          case Expression.ArrayOf array -> {
            Node[] operands = unread(array.operands());
            yield table.compose(Kind.ARRAY, operands, new ArrayLiteral(operands), false);
          }
          case Expression.ObjectOf object -> object(object);
          case Expression.Expand expand -> expansion(expand);
        };
    depth--;
    return node;
  }

  private Node[] read(List<Expression> expressions) {
    Node[] operands = new Node[expressions.size()];
    for (int index = 0; index < operands.length; index++) {
      operands[index] = read(expressions.get(index));
    }
    return operands;
  }

  private Node[] unread(List<Expression> expressions) {
    Node[] operands = new Node[expressions.size()];
    for (int index = 0; index < operands.length; index++) {
      operands[index] = node(expressions.get(index));
    }
    return operands;
  }

  private Node literal(Value value) {
    if (value instanceof ArrayValue || value instanceof ObjectValue) {
      return new Fixed(new Constant(value));
    }
    return table.fixed(
        value instanceof StringValue(String text) ? '"' + text : value.toString(),
        new Constant(value));
  }

  private Node parameter(String name) {
    Constant constant = compiler.query().parameter(name);
    return table.fixed(constant, constant);
  }

  private Node variable(Variable variable) {
    Node known = variables.get(variable.id());
    if (known == null) {
      known = new Input(layout.position(variable), 0);
      variables.put(variable.id(), known);
    }
    return known;
  }

  private Node attribute(Expression object, String name) {
    Node[] operands = {node(object)};
    Node access = table.intern(name, operands, new AttributeAccess(operands[0], name));
    access.source = operands[0].source;
    return access;
  }

  private Node call(Expression.Call call) {
    List<Expression> operands = call.operands();
    if (call.function() == Operator.INDEX
        && operands.get(1) instanceof Expression.Parameter parameter
        && compiler.query().parameter(parameter.name()).value() instanceof StringValue(String name)
        && !name.isEmpty()
        && Character.isLetter(name.charAt(0))) {
      return attribute(operands.getFirst(), name);
    }
    return call(call.function(), read(operands));
  }

  private Node call(ScalarFunction function, Node[] operands) {
    boolean constant = true;
    for (Node operand : operands) {
      constant &= operand.isConstant();
    }
    if (!constant && function instanceof ArrayComparison comparison) {
      return quantified(comparison, operands);
    }
    if (!constant && function instanceof Operator operator) {
      Node special = operator(operator, operands);
      if (special != null) {
        return special;
      }
    }
    Node node = new FunctionCall(lift(function), operands);
    node.isVolatile = function.purity() == ScalarFunction.Purity.VOLATILE;
    node.harmless = !node.isVolatile && !function.canComplain();
    node.isBoolean =
        function instanceof Operator operator && operator.compareTo(Operator.NOT_IN) <= 0;
    return table.compose(function, operands, node, true);
  }

  private LiftedFunction lift(ScalarFunction function) {
    return new LiftedFunction(function, compiler.profile());
  }

  /** The node for an operator that does better than a call, if it has one. */
  private @Nullable Node operator(Operator operator, Node[] operands) {
    Node left = operands[0];
    Node right = operands[operands.length - 1];
    return switch (operator) {
      case NOT -> table.compose(Kind.NOT, operands, new Negation(operands), true);
      case NOT_EQUAL -> call(Operator.NOT, new Node[] {call(Operator.EQUAL, operands)});
      case EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> {
        if (right.isConstant()) {
          yield range(new RangeTest(List.of(operator), operands));
        }
        if (left.isConstant()) {
          yield range(new RangeTest(List.of(Interval.mirror(operator)), new Node[] {right, left}));
        }
        yield operator == Operator.EQUAL
                && left instanceof Read first
                && right instanceof Read second
            ? table.compose(Kind.SAME, operands, new Equality(first, second, lift(operator)), false)
            : null;
      }
      case IN, NOT_IN -> {
        ArrayComparison.Quantifier quantifier =
            operator == Operator.IN
                ? ArrayComparison.Quantifier.ANY
                : ArrayComparison.Quantifier.NONE;
        yield right.isConstant()
            ? null
            : quantified(new ArrayComparison(quantifier, Operator.EQUAL), new Node[] {right, left});
      }
      default -> null;
    };
  }

  private Node range(RangeTest test) {
    return table.compose(test.operators(), test.operands(), test, true);
  }

  private Node quantified(ArrayComparison comparison, Node[] operands) {
    boolean symmetric =
        comparison.quantifier() == ArrayComparison.Quantifier.ANY
            || comparison.quantifier() == ArrayComparison.Quantifier.NONE;
    if (symmetric
        && comparison.comparison() == Operator.IN
        && operands[0].isConstant()
        && !operands[1].isConstant()) {
      // Whether two arrays share an element is quickest to tell with the constant one as a set.
      return quantified(comparison, new Node[] {operands[1], operands[0]});
    }
    Node element = new Input(table.newSlot(), 0);
    Node value = operands[1].isConstant() ? table.seal(operands[1]) : new Input(table.newSlot(), 0);
    Node test =
        table.seal(
            call(comparison.comparison(), new Node[] {table.read(element), table.read(value)}));
    Node node =
        new Quantified(
            comparison, operands, new Quantified.Test(element, value, test), compiler.profile());
    return table.compose(
        List.of(comparison.quantifier(), comparison.comparison()), operands, node, false);
  }

  private Node conjunction(Expression.And and) {
    Node[] operands = read(and.operands());
    boolean booleans = true;
    for (Node operand : operands) {
      booleans &= operand.isBoolean;
    }
    return junction(true, booleans ? group(List.of(operands)) : operands);
  }

  private Node junction(boolean conjunction, Node[] operands) {
    return operands.length == 1
        ? operands[0]
        : table.compose(
            conjunction ? Kind.AND : Kind.OR, operands, new Junction(conjunction, operands), true);
  }

  private Node choice(Expression.Conditional first) {
    List<Expression> steps = new ArrayList<>();
    List<Value> literals = new ArrayList<>();
    Expression rest = first;
    while (rest instanceof Expression.Conditional conditional) {
      steps.add(conditional.condition());
      steps.add(conditional.whenTrue());
      if (conditional.whenTrue() instanceof Expression.Literal literal) {
        literals.add(literal.value());
      }
      rest = conditional.whenFalse();
    }
    steps.add(rest);
    if (rest instanceof Expression.Literal literal) {
      literals.add(literal.value());
    }
    Node[] operands = read(steps);
    return table.compose(Kind.CHOICE, operands, new Choice(operands, literals), true);
  }

  private Node object(Expression.ObjectOf object) {
    Shape shape = object.shape();
    Node[] operands = unread(shape == null ? object.operands() : object.values());
    return table.compose(
        shape == null ? Kind.OBJECT : shape, operands, new ObjectLiteral(shape, operands), false);
  }

  private Node expansion(Expression.Expand expand) {
    Node array = table.seal(candidates(expand));
    Expansion.Limit limit = null;
    List<Node> operands = new ArrayList<>(List.of(array));
    if (expand.offset() != null || expand.count() != null) {
      limit =
          new Expansion.Limit(
              expand.offset() == null ? literal(Value.of(0)) : table.seal(read(expand.offset())),
              expand.count() == null
                  ? literal(Value.of(Long.MAX_VALUE))
                  : table.seal(read(expand.count())));
      operands.addAll(List.of(limit.offset(), limit.count()));
    }
    scope++;
    Node shadowed = variables.get(expand.element().id());
    Node element = declare(expand.element());
    Node filter = expand.filter() == null ? null : table.seal(read(expand.filter()));
    Node projection = unread(expand.projection());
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
            .allMatch(operand -> operand.scope >= scope && !operand.isVolatile);
    Node node = new Expansion(array, expand.flatten(), element, filter, limit, projection, closed);
    NodeTable.inherit(node, operands);
    node.scope = node.scope >= scope ? Node.NO_SCOPE : node.scope;
    scope--;
    return node;
  }

  /**
   * The expansion's array; of a constant one, only the elements that its filter's equality allows.
   */
  private Node candidates(Expression.Expand expand) {
    Node array = read(expand.array());
    Matching.Equation equation = array.isConstant() ? Matching.equation(expand) : null;
    if (equation == null) {
      return array;
    }
    Node value = read(equation.value());
    return value.isConstant()
        ? array
        : call(Matching.MATCHING, new Node[] {array, read(equation.keys()), value});
  }
}
