package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** For each row, the document of a collection whose key or id equals a value, if there is one. */
final class KeyLookupRel extends StepRel {
  private final CollectionSnapshot collection;
  private final Variable document;
  private final boolean byId;
  private final Expression value;

  public KeyLookupRel(
      RelNode input,
      CollectionSnapshot collection,
      Variable document,
      boolean byId,
      Expression value) {
    super(input, Yield.UNORDERED_ROWS, List.of(document));
    this.collection = collection;
    this.document = document;
    this.byId = byId;
    this.value = value;
  }

  @Override
  public double costPerRow() {
    return CostModel.KEY_LOOKUP;
  }

  @Override
  public List<Expression> expressions() {
    return List.of(value);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new KeyLookupRel(inputs.getFirst(), collection, document, byId, rewrite.apply(value));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.KeyLookup(
        lowering.plan(input()), collection.name(), value, byId, document);
  }

  @Override
  public String describe() {
    return "FOR "
        + document
        + " IN "
        + collection.name()
        + " LOOKUP "
        + (byId ? "_id" : "_key")
        + " == "
        + value;
  }
}
