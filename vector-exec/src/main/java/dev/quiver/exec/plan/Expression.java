package dev.quiver.exec.plan;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarFunction;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression without subqueries; those are {@link PhysicalPlan.Apply} nodes. */
public sealed interface Expression {
  /** The expressions directly under this one. */
  List<Expression> operands();

  /** The variables that this expression reads from its row. */
  default Set<Variable> variables() {
    Set<Variable> variables = new HashSet<>();
    collectVariables(variables);
    return variables;
  }

  /** Adds its {@link #variables} to the set. */
  default void collectVariables(Set<Variable> variables) {
    for (Expression operand : operands()) {
      operand.collectVariables(variables);
    }
  }

  /** Whether the test holds for this expression or any under it. */
  default boolean contains(Predicate<Expression> test) {
    return test.test(this) || operands().stream().anyMatch(operand -> operand.contains(test));
  }

  /** Whether evaluating it on more or fewer rows could not be noticed. */
  default boolean isQuiet() {
    return !contains(part -> part instanceof Call call && call.function().effect() != Effect.NONE);
  }

  /** A value known while planning. */
  record Literal(Value value) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of();
    }
  }

  /** A bind value, which may differ from run to run of one plan. */
  record Parameter(String name) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of();
    }
  }

  /** The value of a variable. */
  record Reference(Variable variable) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of();
    }

    @Override
    public void collectVariables(Set<Variable> variables) {
      variables.add(variable);
    }
  }

  /** {@code object.name}. */
  record Attribute(Expression object, String name) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(object);
    }
  }

  /** A function or an operator that evaluates all its arguments. */
  record Call(ScalarFunction function, List<Expression> operands) implements Expression {}

  /** The first operand that is falsy, or else the last; later ones are not evaluated. */
  record And(List<Expression> operands) implements Expression {}

  /** The first operand that is truthy, or else the last; later ones are not evaluated. */
  record Or(List<Expression> operands) implements Expression {}

  /** {@code condition ? whenTrue : whenFalse}; only one branch is evaluated. */
  record Conditional(Expression condition, Expression whenTrue, Expression whenFalse)
      implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(condition, whenTrue, whenFalse);
    }
  }

  /** An array literal. */
  record ArrayOf(List<Expression> operands) implements Expression {}

  /** An object literal. Names are cast to strings, and may be computed or repeated. */
  record ObjectOf(List<Expression> names, List<Expression> values) implements Expression {
    @Override
    public List<Expression> operands() {
      return Stream.concat(names.stream(), values.stream()).toList();
    }

    /** The shape of every result; null if a name is computed or repeated. */
    public @Nullable Shape shape() {
      Set<String> known = new LinkedHashSet<>();
      for (Expression name : names) {
        if (name instanceof Literal literal) {
          known.add(Casts.toText(literal.value()));
        }
      }
      return known.size() == names.size() ? new Shape(List.copyOf(known)) : null;
    }
  }

  /**
   * {@code array[* FILTER filter LIMIT offset, count RETURN projection]}, with {@code element} for
   * CURRENT. Anything but an array gives an empty one.
   *
   * @param flatten the levels to collapse first: 0 for {@code [*]}, 1 for {@code [**]}
   */
  record Expand(
      Expression array,
      int flatten,
      Variable element,
      @Nullable Expression filter,
      @Nullable Expression offset,
      @Nullable Expression count,
      Expression projection)
      implements Expression {
    @Override
    public List<Expression> operands() {
      return Stream.of(array, filter, offset, count, projection).filter(Objects::nonNull).toList();
    }

    @Override
    public void collectVariables(Set<Variable> variables) {
      Expression.super.collectVariables(variables);
      variables.remove(element);
    }
  }
}
