package dev.quiver.frontend.table;

import dev.quiver.core.table.PathSelection;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Which parts of each variable a plan reads. It follows attribute access, loops and expansions, and
 * takes any other use for one of the whole value.
 */
final class ReadPaths {
  /** Each variable's uses. A loop's use of its array is known only once its element's uses are. */
  private final Map<Variable, List<Supplier<PathSelection>>> uses = new HashMap<>();

  ReadPaths(AqlRel plan) {
    forEachNode(
        plan,
        node -> {
          if (node instanceof UnnestRel loop) {
            visit(loop.array(), () -> of(loop.element()).withinArray());
          } else {
            node.expressions().forEach(value -> visit(value, () -> PathSelection.ALL));
          }
        });
  }

  /** Visits the nodes of the plan and of all its subqueries. */
  static void forEachNode(AqlRel plan, Consumer<AqlRel> visitor) {
    plan.forEachNode(
        node -> {
          visitor.accept(node);
          if (node.body() instanceof AqlRel body) {
            forEachNode(body, visitor);
          }
        });
  }

  boolean isRead(Variable variable) {
    return uses.containsKey(variable);
  }

  PathSelection of(Variable variable) {
    return uses.getOrDefault(variable, List.of()).stream()
        .map(Supplier::get)
        .reduce(PathSelection.NOTHING, PathSelection::union);
  }

  private void visit(Expression value, Supplier<PathSelection> wanted) {
    switch (value.form()) {
      case ExpressionKind.Reference(Variable variable) ->
          uses.computeIfAbsent(variable, _ -> new ArrayList<>()).add(wanted);
      case ExpressionKind.Attribute(String name) ->
          visit(value.argument(0), () -> wanted.get().within(name));
      case ExpressionKind.Expand(int flatten, Variable element) when flatten == 0 -> {
        visit(value.argument(0), () -> of(element).withinArray());
        for (int position = 1; position < value.arguments().size(); position++) {
          boolean projection = position == 2;
          visit(
              value.argument(position),
              () -> projection ? wanted.get().element() : PathSelection.ALL);
        }
      }
      default -> value.arguments().forEach(argument -> visit(argument, () -> PathSelection.ALL));
    }
  }
}
