package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query or subquery while it is bound: its algebra so far and its variables in scope. Binding a
 * term can add nodes, for its subqueries, so read {@link #rel} only after a clause's terms.
 */
public final class QueryBlock {
  /** As in ArangoDB. It bounds the recursion of everything that walks a plan. */
  private static final int MAX_DEPTH = 4000;

  private static final Set<String> DOLLAR_NAMES = Set.of("$OLD", "$NEW", "$CURRENT");

  private final Binder binder;
  private final @Nullable QueryBlock parent;
  private final Map<String, Variable> scope = new LinkedHashMap<>();
  private final Set<String> collected = new HashSet<>();

  /** The names that the clause being bound is about to declare, and so cannot use. */
  private final Set<String> declaring = new HashSet<>();

  /** The names that have been declared since this query's latest loop or COLLECT began. */
  private final Set<String> innermost = new HashSet<>();

  private AqlRel rel;
  private int depth;

  QueryBlock(Binder binder, @Nullable QueryBlock parent, AqlRel start, int depth) {
    this.binder = binder;
    this.parent = parent;
    this.rel = start;
    this.depth = depth;
  }

  /** The block for a subquery of this one. */
  public QueryBlock child() {
    return new QueryBlock(binder, this, new OuterRel(planning(), 1), depth + 2);
  }

  public Binder binder() {
    return binder;
  }

  public PlanningContext planning() {
    return binder.planning();
  }

  public AqlRel rel() {
    return rel;
  }

  /** Makes the node, which is built over {@link #rel}, the new top. */
  public void add(AqlRel node) {
    if (++depth > MAX_DEPTH) {
      throw new AqlException(
          ErrorCode.TOO_MUCH_NESTING,
          "too much nesting or too many objects: a query may chain " + MAX_DEPTH + " operations");
    }
    rel = node;
  }

  public Expression bind(AstExpression term) {
    return new ExpressionBinder(this).bind(term);
  }

  /** The term's value, if it is known while planning. */
  public @Nullable Value constant(AstExpression term) {
    return binder.constant(bind(term));
  }

  /** The value of an OPTIONS object. Attributes that are not among the known ones warn. */
  public ObjectValue options(
      AstExpression.@Nullable ObjectLiteral options, String clause, Set<String> known) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (AstExpression.Member member :
        options == null ? List.<AstExpression.Member>of() : options.members()) {
      Value name = constant(member.name());
      Value value = constant(member.value());
      if (name == null || value == null) {
        throw new AqlException(
            ErrorCode.COMPILE_TIME_OPTIONS,
            "the options of " + clause + " must be known when the query is compiled",
            (name == null ? member.name() : member.value()).span());
      }
      if (known.contains(Casts.toText(name))) {
        values.put(Casts.toText(name), value);
      } else {
        planning()
            .warn(
                ErrorCode.INVALID_OPTIONS_ATTRIBUTE,
                "in "
                    + clause
                    + " statement: invalid OPTIONS attribute '"
                    + Casts.toText(name)
                    + "'");
      }
    }
    return ObjectValue.of(values);
  }

  /** As {@link #options}, without those whose values fail their checks, which warn too. */
  ObjectValue validOptions(
      AstExpression.@Nullable ObjectLiteral written,
      String clause,
      Set<String> known,
      Map<String, OptionCheck> checks) {
    ObjectValue options = options(written, clause, known);
    Map<String, Value> valid = options.toMap();
    for (String name : options.shape().names()) {
      if (checks.get(name) instanceof OptionCheck check
          && !check.test().test(options.attribute(name))) {
        planning()
            .warn(
                ErrorCode.INVALID_OPTIONS_ATTRIBUTE,
                "in %s statement: invalid OPTIONS value %s for '%s': expected %s"
                    .formatted(clause, valid.remove(name), name, check.expected()));
      }
    }
    return ObjectValue.of(valid);
  }

  /** Warns of an index hint that {@code disableIndex} overrules. */
  void warnOfIdleHint(ObjectValue options, String clause) {
    if (options.has("indexHint") && Casts.toBoolean(options.attribute("disableIndex"))) {
      planning()
          .warn(
              ErrorCode.INVALID_OPTIONS_ATTRIBUTE,
              "in " + clause + " statement: 'indexHint' has no effect with 'disableIndex: true'");
    }
  }

  /**
   * The variable of that name in this query or an enclosing one. $OLD, $NEW and $CURRENT are other
   * names for the variables that the query does not declare itself.
   */
  public @Nullable Variable find(String name) {
    Variable variable = findExactly(name);
    if (variable != null || !DOLLAR_NAMES.contains(name)) {
      return variable;
    }
    String plain = name.substring(1);
    return findExactly(plain) instanceof Variable implied && !implied.name().equals(plain)
        ? implied
        : null;
  }

  /** As {@link #find}, but only by the name under which the variable is in scope. */
  @Nullable Variable findExactly(String name) {
    for (QueryBlock block = this; block != null; block = block.parent) {
      if (block.scope.get(name) instanceof Variable variable) {
        return variable;
      }
    }
    return null;
  }

  /** The names of the variables in scope, this query's first. */
  Stream<String> names() {
    return Stream.concat(scope.keySet().stream(), parent == null ? Stream.of() : parent.names());
  }

  /** Brings a new variable into scope. Error 1511 if its name is taken. */
  public Variable declare(Target.Declaration declaration) {
    if (findExactly(declaration.name()) instanceof Variable taken
        && !isPseudo(taken, declaration.name())) {
      throw new AqlException(
          ErrorCode.VARIABLE_REDECLARED,
          "variable '" + declaration.name() + "' is assigned multiple times",
          declaration.span());
    }
    declaring.remove(declaration.name());
    Variable variable = planning().variable(declaration.name());
    scope.put(declaration.name(), variable);
    innermost.add(declaration.name());
    return variable;
  }

  /** OLD and NEW stand for variables with a dollar sign, and give way to declared ones. */
  private static boolean isPseudo(Variable variable, String name) {
    return variable.name().equals("$" + name);
  }

  /** The name that a write's OLD or NEW gets: another if the innermost loop has declared that. */
  public String pseudoName(String name) {
    return innermost.contains(name) ? "$" + name : name;
  }

  void openLoop() {
    innermost.clear();
  }

  /** The variables of this query alone, in the order of their declaration. It may be changed. */
  public Map<String, Variable> scope() {
    return scope;
  }

  /** A new variable for the target: its own, or one that {@link #destructure} takes apart. */
  Variable variableFor(Target target) {
    return target instanceof Target.Declaration declaration
        ? declare(declaration)
        : planning().temporary();
  }

  /** Assigns the parts of the variable's value to a pattern; does nothing for a plain variable. */
  void destructure(Target target, Variable variable) {
    Expression value = Expression.reference(variable);
    switch (target) {
      case Target.Declaration _ -> {}
      case Target.ArrayPattern pattern -> {
        Expression array =
            Expression.conditional(Expression.call("IS_ARRAY", value), value, Expression.NULL);
        for (Target.Position position : pattern.positions()) {
          assign(
              position.target(),
              Expression.call(ScalarOperator.INDEX, array, Expression.literal(position.index())));
        }
      }
      case Target.ObjectPattern pattern -> {
        for (Target.Field field : pattern.fields()) {
          assign(field.target(), value.attribute(field.name()));
        }
      }
    }
  }

  /** {@code LET target = value}. */
  public void assign(Target target, Expression value) {
    Variable variable = variableFor(target);
    binder.remember(variable, value);
    add(new ComputeRel(rel, variable, value));
    destructure(target, variable);
  }

  /** Evaluates the expression here, once for each row, and gives a reference to the result. */
  public Expression store(Expression value) {
    if (value.isTrivial()) {
      return value;
    }
    Variable variable = planning().temporary();
    add(new ComputeRel(rel, variable, value));
    return Expression.reference(variable);
  }

  /** Notes a variable of the COLLECT or WINDOW being bound, until it is declared. */
  void announce(Target.Declaration declaration) {
    declaring.add(declaration.name());
  }

  /** Error 1512 if the name is that of an announced variable, here or in an enclosing query. */
  void rejectAnnounced(AstExpression.Name name) {
    for (QueryBlock block = this; block != null; block = block.parent) {
      if (block.declaring.contains(name.name())) {
        throw new AqlException(
            ErrorCode.VARIABLE_NAME_UNKNOWN,
            "unknown variable '"
                + name.name()
                + "': a COLLECT or WINDOW cannot use its own variables",
            name.span());
      }
    }
  }

  /** Takes all of this query's variables out of scope, as COLLECT does. */
  void closeScope() {
    declaring.clear();
    innermost.clear();
    collected.addAll(scope.keySet());
    scope.clear();
  }

  /** Whether a COLLECT took a variable of this name out of scope. */
  boolean wasCollected(String name) {
    return collected.contains(name) || (parent != null && parent.wasCollected(name));
  }
}
