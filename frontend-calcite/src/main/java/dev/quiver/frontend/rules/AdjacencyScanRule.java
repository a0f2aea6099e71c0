package dev.quiver.frontend.rules;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ScanProbe;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.graph.EdgeLookupRule;
import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.store.index.IndexDefinition;

/**
 * Offers to find the edges of constant vertices in the adjacency lists.
 *
 * <pre>Scan[e._from == c, rest] e  →  Filter[rest](Traverse[outbound from c] e)</pre>
 */
public final class AdjacencyScanRule extends AqlRule<ScanRel> {
  public AdjacencyScanRule() {
    super(OptimizerRule.LOOK_UP_EDGES, ScanRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof ScanRel scan
        && ScanProbe.of(scan, scan::isEnd) != null
        && scan.hasAdjacency()
        // A vertex-centric index is made for the busiest vertices, whose cost no mean degree shows.
        && !(new IndexSelection(scan).best(scan.allConditions(), null) instanceof IndexAccess access
            && !access.indexes().contains(IndexDefinition.EDGE));
  }

  @Override
  protected AqlRel rewrite(ScanRel scan) {
    return requireNonNull(ScanProbe.of(scan, scan::isEnd)).lookUp(EdgeLookupRule::lookUp);
  }
}
