package dev.quiver.spark.stage;

import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.Trees;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Which variables and attributes the parts of a plan read. */
final class Liveness {
  private Liveness() {}

  static Set<Variable> union(Set<Variable> some, Collection<Variable> more) {
    Set<Variable> all = new LinkedHashSet<>(some);
    all.addAll(more);
    return all;
  }

  /** The needed variables, and those that the node mentions outside its inputs. */
  static Set<Variable> below(PhysicalPlan node, Set<Variable> needed) {
    Set<Variable> all = new LinkedHashSet<>(needed);
    Trees.visit(
        node,
        part -> {
          if (part instanceof Variable variable) {
            all.add(variable);
          }
          return node.inputs().stream().noneMatch(input -> input == part);
        });
    return all;
  }

  /** Tells which attributes of a document the plan reads; all of them, if it is used whole. */
  static Predicate<String> attributes(
      PhysicalPlan plan, @Nullable Variable result, Variable document) {
    Set<String> names = new HashSet<>(Set.of("_key", "_id"));
    boolean[] whole = {document.equals(result)};
    // A traversal reads only the _id of its start, which is the next node that the visit meets.
    boolean[] atStart = {false};
    Trees.visit(
        plan,
        node -> {
          boolean start =
              atStart[0] && node instanceof Expression first && first.variable() != null;
          atStart[0] = node instanceof Traversal;
          if (start) {
            return false;
          }
          if (node instanceof Expression access
              && access.form() instanceof ExpressionKind.Attribute(String name)
              && document.equals(access.argument(0).variable())) {
            names.add(name);
            return false;
          }
          // An argument that keeps its name hands the document on, and reads nothing of it.
          if (node instanceof Assignment(Variable argument, Expression value)
              && argument.equals(value.variable())) {
            return false;
          }
          whole[0] |=
              node.equals(Expression.reference(document))
                  || (node instanceof PhysicalPlan.Distinct distinct
                      && distinct.key().equals(document))
                  || (node instanceof PhysicalPlan.Define define
                      && define.variables().contains(document));
          return true;
        });
    return name -> whole[0] || names.contains(name);
  }
}
