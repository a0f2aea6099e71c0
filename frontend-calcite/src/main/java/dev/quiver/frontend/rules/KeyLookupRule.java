package dev.quiver.frontend.rules;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.Variable;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.expression.Rex;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.functions.ScalarOperator;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Finds documents by constant keys or ids instead of scanning for them.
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
        && scan.conditions().stream().anyMatch(condition -> keySide(scan, condition) >= 0)
        && new IndexSelection(scan).allowsPrimary();
  }

  private static int keySide(ScanRel scan, Rex condition) {
    int sides =
        condition.operator() == ScalarOperator.EQUAL
            ? 2
            : condition.operator() == ScalarOperator.IN ? 1 : 0;
    for (int side = 0; side < sides; side++) {
      if (scan.isKeyOrId(condition.argument(side)) && condition.argument(1 - side).isConstant()) {
        return side;
      }
    }
    return -1;
  }

  @Override
  protected @Nullable AqlRel rewrite(ScanRel scan) {
    Rex condition =
        scan.conditions().stream()
            .filter(candidate -> keySide(scan, candidate) >= 0)
            .min(Comparator.comparing(candidate -> candidate.operator() == ScalarOperator.IN))
            .orElseThrow();
    int side = keySide(scan, condition);
    AqlRel keys = new UnitRel(scan.planning());
    Rex key = condition.argument(1 - side);
    if (condition.operator() == ScalarOperator.IN) {
      Variable element = scan.planning().temporary();
      keys = UnnestRel.overDistinct(keys, key, element);
      key = Rex.reference(element);
    }
    return scan.withConditions(
            scan.conditions().stream().filter(other -> other != condition).toList())
        .lookUp(keys, condition.argument(side), key);
  }
}
