package dev.quiver.frontend.rules;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ScanProbe;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.index.IndexSelection;

/**
 * Offers to find documents by constant keys or ids instead of scanning for them.
 *
 * <pre>
 * Scan[d._key == k, rest]   →  Filter[rest](KeyLookup[k](Unit))
 * Scan[d._key IN ks, rest]  →  Filter[rest](KeyLookup[k](Unnest[k IN UNIQUE(ks)](Unit)))
 * </pre>
 */
public final class KeyLookupRule extends AqlRule<ScanRel> {
  public KeyLookupRule() {
    super(OptimizerRule.LOOK_UP_KEYS, ScanRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof ScanRel scan
        && ScanProbe.of(scan, scan::isKeyOrId) != null
        && new IndexSelection(scan).allowsPrimary();
  }

  @Override
  protected AqlRel rewrite(ScanRel scan) {
    return requireNonNull(ScanProbe.of(scan, scan::isKeyOrId)).lookUp(ScanRel::lookUp);
  }
}
