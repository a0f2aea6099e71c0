package dev.quiver.spark.stage;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.spark.task.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A DataFrame has no primary or edge index, so each lookup in one becomes a join. */
final class Lookups {
  private Lookups() {}

  static PhysicalPlan toJoins(PhysicalPlan plan) {
    return Trees.replace(
        plan,
        PhysicalPlan.class,
        node ->
            switch (node) {
              case PhysicalPlan.KeyLookup lookup -> {
                Expression key =
                    Expressions.term(lookup.document(), lookup.byId() ? "_id" : "_key");
                yield join(
                    lookup.input(),
                    lookup.collection(),
                    lookup.document(),
                    List.of(
                        Expression.call(ScalarOperator.EQUAL, key, lookup.value()),
                        Expression.call("IS_STRING", key)));
              }
              case PhysicalPlan.IndexLookup lookup ->
                  join(lookup.input(), lookup.collection(), lookup.document(), lookup.conditions());
              default -> node;
            });
  }

  private static PhysicalPlan join(
      PhysicalPlan input, String collection, Variable document, List<Expression> conditions) {
    List<Expression> own = new ArrayList<>();
    List<Expression> outerKeys = new ArrayList<>();
    List<Expression> innerKeys = new ArrayList<>();
    List<Expression> others = new ArrayList<>();
    for (Expression condition : conditions) {
      int side = documentSide(condition, document);
      if (Set.of(document).containsAll(condition.variables()) && condition.isQuiet()) {
        own.add(condition);
      } else if (side >= 0) {
        innerKeys.add(condition.argument(side));
        outerKeys.add(condition.argument(1 - side));
      } else {
        others.add(condition);
      }
    }
    return new PhysicalPlan.Join(
        PhysicalPlan.JoinKind.INNER,
        toJoins(input),
        new PhysicalPlan.Scan(collection, document, own),
        outerKeys,
        innerKeys,
        others.isEmpty() ? null : Expression.and(others),
        true);
  }

  /** Of an equality between the document and the outer row, the document's operand; else -1. */
  private static int documentSide(Expression condition, Variable document) {
    if (condition.operator() == ScalarOperator.EQUAL) {
      for (int side = 0; side < 2; side++) {
        if (condition.argument(side).variables().equals(Set.of(document))
            && !condition.argument(1 - side).variables().contains(document)) {
          return side;
        }
      }
    }
    return -1;
  }
}
