package dev.quiver.frontend.algebra;

import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/**
 * Answers the two questions that Calcite's planners ask of a node. Calcite's own handlers know only
 * SQL's nodes, and take half a second to compile.
 */
final class AqlRelMetadata extends RelMetadataQuery {
  AqlRelMetadata() {
    super(new NoHandlers());
  }

  @Override
  public Double getRowCount(RelNode node) {
    return AqlRel.of(node).rows();
  }

  @Override
  public RelOptCost getNonCumulativeCost(RelNode node) {
    // Volcano finds no plan at an infinite cost, and nested subqueries multiply theirs.
    double cost = AqlRel.of(node).cost();
    return new RelOptCostImpl(
        cost == CostModel.UNPLANNED || cost < CostModel.MOST ? cost : CostModel.MOST);
  }

  private static final class NoHandlers implements MetadataHandlerProvider {
    @SuppressWarnings("NullAway") // The query only stores its handlers, and we call none.
    @Override
    public <H extends MetadataHandler<?>> H handler(Class<H> kind) {
      return null;
    }
  }
}
