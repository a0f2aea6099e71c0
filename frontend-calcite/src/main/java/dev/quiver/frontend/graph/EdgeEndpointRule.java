package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Takes the ends of a traversal's last edge from its path, where they are dense ids, and not from
 * the edge's document.
 *
 * <pre>
 * e._to                                    →  the name of the last vertex
 * DOCUMENT(e._to)                          →  the last vertex
 * Filter[w._id == e._to](Join(_, Scan w))  →  w = the last vertex, if it is of that collection
 * </pre>
 */
public final class EdgeEndpointRule {

  private final PlanningContext planning;

  /** The traversal that defines each last edge and each name, as it grows. */
  private final Map<Variable, AtomicReference<TraversalSpec>> owners = new HashMap<>();

  private EdgeEndpointRule(PlanningContext planning) {
    this.planning = planning;
  }

  public static AqlRel extract(AqlRel root) {
    if (!root.planning().runsLocally()) {
      return root;
    }
    EdgeEndpointRule pass = new EdgeEndpointRule(root.planning());
    AqlRel rewritten = root.transform(pass::rewriteUses);
    return rewritten.equals(root) ? root : rewritten.transform(pass::define);
  }

  /** A traversal's own conditions stay as they are: at its start there is no edge. */
  private AqlRel rewriteUses(AqlRel original) {
    AqlRel node =
        owners.isEmpty()
            ? original
            : original.mapExpressions(value -> value.transform(this::rewrite));
    if (node instanceof TraversalRel traversal
        && traversal.spec().walk().minDepth() > 0
        && Set.copyOf(traversal.spec().edges().directions().values()).size() == 1
        && !traversal.spec().edges().isTwoWay()) {
      AtomicReference<TraversalSpec> owner = new AtomicReference<>(traversal.spec());
      traversal.defines().forEach(variable -> owners.put(variable, owner));
      if (traversal.spec().lookup()
          && traversal.input() instanceof EndpointsRel ends
          && ends.defines().contains(traversal.spec().start().variable())) {
        owners.put(ends.defines().getFirst(), owner);
      }
    }
    return node instanceof FilterRel filter && !owners.isEmpty() ? joinVertex(filter) : node;
  }

  private AqlRel define(AqlRel node) {
    if (node instanceof TraversalRel traversal
        && !traversal.defines().isEmpty()
        && owners.get(traversal.defines().getFirst())
            instanceof AtomicReference<TraversalSpec> owner
        && !owner.get().outputs().equals(traversal.outputs())) {
      return traversal.withOutputs(owner.get().outputs());
    }
    return node;
  }

  private Expression rewrite(Expression value) {
    if (value.arguments().size() != 1) {
      return value;
    }
    if (value.calls("DOCUMENT")) {
      return Objects.requireNonNullElse(vertexNamed(value.argument(0)), value);
    }
    if (!(value.argument(0).variable() instanceof Variable edge)
        || !value.isEndOf(edge)
        || !(owners.get(edge) instanceof AtomicReference<TraversalSpec> owner)
        || !PathPart.LAST_EDGE.equals(owner.get().outputs().parts().get(edge))) {
      return value;
    }
    TraversalSpec spec = owner.get();
    if (value.path().contains("_to")
        == spec.edges().directions().containsValue(Direction.OUTBOUND)) {
      return read(owner, PathPart.LAST_NAME);
    }
    if (spec.lookup() && spec.start().isTrivial()) {
      planning.applied(OptimizerRule.READ_EDGE_ENDS);
      return spec.start();
    }
    return read(owner, new PathPart(PathPart.Kind.NAME, -2));
  }

  /**
   * The vertex of a name that a traversal gives. A query that writes must see its own documents.
   */
  private @Nullable Expression vertexNamed(Expression name) {
    if (!(owners.get(name.variable()) instanceof AtomicReference<TraversalSpec> owner)
        || !planning.collectionsWritten().isEmpty()) {
      return null;
    }
    PathPart part =
        name.equals(owner.get().start()) && owner.get().lookup()
            ? new PathPart(PathPart.Kind.NAME, -2)
            : owner.get().outputs().partOf(name);
    return part != null && part.kind() == PathPart.Kind.NAME
        ? read(owner, new PathPart(PathPart.Kind.VERTEX, part.position()))
        : null;
  }

  private AqlRel joinVertex(FilterRel filter) {
    if (!(filter.input() instanceof JoinRel join)
        || !join.isCross()
        || !(join.build() instanceof ScanRel scan)
        || !filter.effect().isSkippable()
        || !scan.options().shape().names().isEmpty()) {
      return filter;
    }
    Expression id = Expression.reference(scan.document()).attribute("_id");
    for (Expression condition : filter.conditions()) {
      int side =
          condition.operator() == ScalarOperator.EQUAL ? condition.arguments().indexOf(id) : -1;
      if (side >= 0 && vertexNamed(condition.argument(1 - side)) instanceof Expression vertex) {
        // STARTS_WITH would warn of a dangling vertex.
        String prefix = scan.collection().name() + "/";
        Expression head =
            Expression.call(
                "LEFT", id, Expression.literal(prefix.codePointCount(0, prefix.length())));
        List<Expression> conditions =
            new ArrayList<>(List.of(head.equalTo(Expression.literal(prefix))));
        conditions.addAll(scan.conditions());
        filter.conditions().stream()
            .filter(other -> !other.equals(condition))
            .forEach(conditions::add);
        return FilterRel.over(new ComputeRel(join.input(), scan.document(), vertex), conditions);
      }
    }
    return filter;
  }

  private Expression read(AtomicReference<TraversalSpec> owner, PathPart part) {
    planning.applied(OptimizerRule.READ_EDGE_ENDS);
    owner.set(owner.get().reading(part, planning));
    Variable variable = requireNonNull(owner.get().outputs().find(part));
    owners.put(variable, owner);
    return Expression.reference(variable);
  }
}
