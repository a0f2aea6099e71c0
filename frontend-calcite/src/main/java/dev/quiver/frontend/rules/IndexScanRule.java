package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ScanProbe;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexLookupRel;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.store.index.IndexDefinition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Offers the best search of an index for a scan's conditions, and for those that are tested above.
 *
 * <pre>Scan[d.a == c]  →  IndexLookup[d.a == c](Unit)</pre>
 */
public final class IndexScanRule extends AqlRule<ScanRel> {
  public IndexScanRule() {
    super(OptimizerRule.USE_INDEXES, ScanRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof ScanRel scan
        && !scan.allConditions().isEmpty()
        && new IndexSelection(scan).maySearch(scan.allConditions());
  }

  @Override
  protected @Nullable AqlRel rewrite(ScanRel scan) {
    IndexSelection indexes = new IndexSelection(scan);
    IndexAccess access = indexes.best(scan.allConditions(), null);
    // The edge index is for where the adjacency lists cannot serve.
    return access == null
            || (access.indexes().contains(IndexDefinition.EDGE)
                && scan.hasAdjacency()
                && ScanProbe.of(scan, scan::isEnd) != null)
        ? null
        : IndexLookupRel.over(
            new UnitRel(scan.planning()), scan, indexes.againstScan(access), List.of());
  }
}
