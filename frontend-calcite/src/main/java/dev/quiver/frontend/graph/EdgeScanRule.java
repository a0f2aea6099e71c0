package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanProbe;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a whole edge collection vertex by vertex where its edges are grouped by an end, or followed
 * from one. The ends are then dense ids in place of strings, and a count is a degree.
 *
 * <pre>Aggregate[e._to](Scan e)  →  Aggregate[e._to](Traverse[inbound from x] e (Endpoints x))
 * </pre>
 *
 * Not where conditions leave few of the edges, as a scan finds those faster.
 */
public final class EdgeScanRule {
  private static final double LEAST_SHARE = 0.1;

  private EdgeScanRule() {}

  public static AqlRel rewrite(AqlRel node) {
    if (!(node instanceof AggregateRel aggregate)) {
      return node;
    }
    List<AqlRel> nodes = new ArrayList<>(List.of(aggregate));
    AqlRel bottom = aggregate.input();
    for (;
        StreamingOperatorChain.admits(bottom) || bottom instanceof JoinRel;
        bottom = bottom.input()) {
      nodes.add(bottom);
    }
    if (!(bottom instanceof ScanRel scan)
        || !scan.hasAdjacency()
        || scan.rows() < LEAST_SHARE * scan.collection().count()
        || ScanProbe.of(scan, scan::isEnd) != null
        || aggregate.observesOrder(false)
        || !(nearEnd(nodes, scan.document()) instanceof Expression end)) {
      return aggregate;
    }
    scan.planning().applied(OptimizerRule.LOOK_UP_EDGES);
    Variable name = scan.planning().variable(end.toString());
    AqlRel ends =
        new EndpointsRel(new UnitRel(scan.planning()), EdgeLookupRule.leaving(scan, end), name);
    return EdgeLookupRule.lookUp(scan, ends, end, Expression.reference(name)).under(nodes);
  }

  /** The end from which to follow the edges; null if the nodes have no use for dense ids. */
  private static @Nullable Expression nearEnd(List<AqlRel> nodes, Variable edge) {
    List<Expression> near = new ArrayList<>();
    List<Expression> far = new ArrayList<>();
    for (AqlRel node : nodes) {
      if (node instanceof AggregateRel aggregate) {
        aggregate.keys().forEach(key -> near.add(key.value()));
      } else if (node instanceof TraversalRel traversal) {
        near.add(traversal.spec().start());
      }
      node.expressions().forEach(expression -> addDereferenced(expression, far));
    }
    return Stream.concat(
            near.stream().filter(value -> value.isEndOf(edge)),
            far.stream()
                .filter(value -> value.isEndOf(edge))
                .map(end -> end.root().attribute(end.path().contains("_to") ? "_from" : "_to")))
        .findFirst()
        .orElse(null);
  }

  /** Adds what is given to DOCUMENT, or compared with an {@code _id}. */
  private static void addDereferenced(Expression expression, List<Expression> ids) {
    if (expression.calls("DOCUMENT")
        || (expression.operator() == ScalarOperator.EQUAL
            && expression.arguments().stream()
                .anyMatch(side -> side.path().equals(List.of("_id"))))) {
      ids.addAll(expression.arguments());
    }
    expression.arguments().forEach(argument -> addDereferenced(argument, ids));
  }
}
