package dev.quiver.frontend.rules;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.graph.TraversalRel;
import dev.quiver.frontend.graph.TraversalSpec;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Offers a hash join in place of a single step whose conditions leave few edges, and of which only
 * the edge is read.
 *
 * <pre>Traverse[from a, outbound; f(e)] e (x)  →  Join[a._id == e._from](x, Scan[f(e)] e)</pre>
 *
 * Only from a start that is sure to be a name or a stored document, since a traversal warns of
 * others.
 */
public final class TraversalJoinRule extends AqlRule<TraversalRel> {
  public TraversalJoinRule() {
    super(OptimizerRule.JOIN_TRAVERSALS, TraversalRel.class);
  }

  @Override
  public boolean concerns(AqlRel node) {
    return node instanceof TraversalRel traversal
        && traversal.isPlainStep()
        && traversal.spec().edges().directions().size() == 1
        && !traversal.spec().edges().isTwoWay()
        && List.copyOf(traversal.spec().outputs().parts().values())
            .equals(List.of(PathPart.LAST_EDGE))
        && (traversal.spec().lookup() || isScanned(traversal.spec().start(), traversal.input()));
  }

  private static boolean isScanned(Expression start, AqlRel rows) {
    return rows instanceof ScanRel scan
        ? scan.document().equals(start.variable())
        : rows.keepsVariables()
            && rows.inputs().stream().anyMatch(input -> isScanned(start, input));
  }

  @Override
  protected @Nullable AqlRel rewrite(TraversalRel traversal) {
    TraversalSpec spec = traversal.spec();
    Map.Entry<String, Direction> followed = spec.edges().directions().firstEntry();
    Variable edge = traversal.defines().getFirst();
    CollectionSnapshot edges = traversal.planning().snapshot().collection(followed.getKey());
    if (edges.source() != null || !edges.isEdge()) {
      return null;
    }
    ScanRel all = new ScanRel(traversal.planning(), edges, edge, ObjectValue.EMPTY, List.of());
    List<Expression> tests = spec.steps().stream().map(StepCondition::condition).toList();
    ScanRel scan = all.withConditions(tests.stream().filter(all::accepts).toList());
    return new JoinRel(
        traversal.input(),
        scan,
        new JoinRel.Match(
            List.of(spec.lookup() ? spec.start() : spec.start().attribute("_id")),
            List.of(
                Expression.reference(edge)
                    .attribute(followed.getValue() == Direction.OUTBOUND ? "_from" : "_to")),
            tests.stream().filter(test -> !all.accepts(test)).toList()),
        spec.ordered(),
        traversal.rows() / Math.max(1, traversal.input().rows() * scan.rows()));
  }
}
