package dev.quiver.frontend.graph;

import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells a traversal where its paths must end, so that the last step is a binary search and the one
 * before it an intersection of sorted lists.
 *
 * <pre>
 * Filter[v._id == x](Traverse v)        →  Traverse[to x] v
 * Traverse[from u to x](Traverse u)     →  Traverse[from u to x](Traverse[one step from x] u)
 * Traverse[from x to u](Traverse u)     →  the same, with that step reversed
 * </pre>
 */
public final class TargetPushdownRule {
  /** With more rows than this on the other side, a hash join beats a search for each of them. */
  private static final double MOST_PARTNERS = 64;

  private TargetPushdownRule() {}

  /** The target that the condition amounts to, if the traversal can take it. */
  static Traversal.@Nullable Target aim(Expression condition, TraversalSpec spec, AqlRel input) {
    if (condition.operator() != ScalarOperator.EQUAL
        || spec.target() != null
        || spec.dependsOnVisitOrder()) {
      return null;
    }
    for (int side = 0; side < 2; side++) {
      Traversal.Match match = matchOf(condition.argument(side), spec);
      Expression other = condition.argument(1 - side);
      if (match != null
          && !spec.outputs().areReadBy(other.variables())
          && (match != Traversal.Match.KEY || spec.walk().minDepth() > 0)) {
        return new Traversal.Target(other, match, null);
      }
      if (sameDocument(condition.argument(side), other, spec, input)
          instanceof Traversal.Target target) {
        return target;
      }
    }
    return null;
  }

  /**
   * The target of {@code v == d}, or of {@code v.a == d.a} where that looks like a key, for a
   * stored document.
   */
  private static Traversal.@Nullable Target sameDocument(
      Expression own, Expression other, TraversalSpec spec, AqlRel input) {
    if (!PathPart.LAST_VERTEX.equals(spec.outputs().partOf(own.root()))
        || !own.path().equals(other.path())
        || own.path().size() > 1
        || !input.planning().collectionsWritten().isEmpty()
        || !(other.root().variable() instanceof Variable document)
        || !isStored(document, input)) {
      return null;
    }
    if (own.path().isEmpty()) {
      return new Traversal.Target(other.attribute("_id"), Traversal.Match.ID, null);
    }
    double vertices = GraphEstimates.vertices(spec.edges(), input.planning());
    return spec.walk().minDepth() > 0
            && input.planning().statistics().distinct(List.of(other), Integer.MAX_VALUE)
                > vertices / 2
        ? new Traversal.Target(other.root(), Traversal.Match.ATTRIBUTE, own.path().getFirst(), null)
        : null;
  }

  private static boolean isStored(Variable document, AqlRel rows) {
    if (rows.defines().contains(document)) {
      return rows instanceof ScanRel
          || (rows instanceof GraphSearchRel search
              && search.outputs().parts().get(document) instanceof PathPart part
              && part.kind() == PathPart.Kind.VERTEX);
    }
    return rows.inputs().stream().anyMatch(input -> isStored(document, input));
  }

  /** How the expression names the traversal's last vertex, if it does. */
  private static Traversal.@Nullable Match matchOf(Expression value, TraversalSpec spec) {
    if (PathPart.LAST_NAME.equals(spec.outputs().partOf(value))) {
      return Traversal.Match.NAME;
    }
    if (!(value.form() instanceof ExpressionKind.Attribute(String name))
        || !PathPart.LAST_VERTEX.equals(spec.outputs().partOf(value.argument(0)))) {
      return null;
    }
    return name.equals("_id")
        ? Traversal.Match.ID
        : name.equals("_key") ? Traversal.Match.KEY : null;
  }

  /**
   * Whether the condition pairs the paths with many rows that have nothing to do with their start.
   */
  static boolean isJoin(Expression condition, TraversalSpec spec, AqlRel input) {
    Set<Variable> own = new HashSet<>(spec.start().variables());
    Set<Variable> others = new HashSet<>(condition.variables());
    double partners = 1;
    AqlRel node = input;
    for (; !node.inputs().isEmpty() && node.keepsVariables(); node = node.input()) {
      AqlRel source = node instanceof JoinRel join ? join.build() : node;
      Collection<Variable> defined = source.equals(node) ? node.defines() : source.variables();
      if (!Collections.disjoint(defined, own)) {
        own.addAll(node.reads());
      } else if (!Collections.disjoint(defined, others)) {
        others.addAll(node.reads());
        partners *= source.equals(node) ? 1 : source.rows();
      }
    }
    if (Collections.disjoint(node.defines(), own)
        && !Collections.disjoint(node.defines(), others)) {
      partners *= node.rows();
    }
    return partners > MOST_PARTNERS && !spec.start().isConstant();
  }

  /**
   * Passes the target of a single step on to the traversal that gives it its start or its target.
   */
  public static AqlRel lookAhead(AqlRel node) {
    if (!(node instanceof TraversalRel last)
        || !(last.spec().target() instanceof Traversal.Target target)
        || target.beyond() != null
        || last.spec().walk().minDepth() != 1
        || last.spec().walk().maxDepth() != 1
        || !last.effect().isSkippable()) {
      return node;
    }
    TraversalSpec step = last.spec();
    StreamingOperatorChain chain =
        StreamingOperatorChain.downTo(
            last.input(),
            below ->
                below instanceof TraversalRel earlier
                    && (earlier.spec().outputs().areReadBy(step.start().variables())
                        || earlier.spec().outputs().areReadBy(target.id().variables())));
    if (!(chain.bottom() instanceof TraversalRel earlier)) {
      return node;
    }
    TraversalSpec spec = earlier.spec();
    Traversal.Target hint =
        isLastVertex(step.start(), spec)
            ? new Traversal.Target(target.id(), target.match(), target.attribute(), step.edges())
            : target.match().isExact() && isLastVertex(target.id(), spec)
                ? new Traversal.Target(step.start(), Traversal.Match.START, step.edges().reversed())
                : null;
    if (hint == null
        || spec.target() != null
        || spec.dependsOnVisitOrder()
        || spec.walk().minDepth() == 0
        || !earlier.effect().isSkippable()
        || !spec.edges().collections().equals(step.edges().collections())
        || hint.id().effect() != Effect.NONE
        || !chain.isBlindTo(hint.id())
        || spec.outputs().areReadBy(hint.id().variables())) {
      return node;
    }
    node.planning().applied(OptimizerRule.INTERSECT_NEIGHBOURS);
    return last.withInput(
        chain.over(
            new TraversalRel(earlier.input(), spec.with(spec.outputs(), spec.steps(), hint))));
  }

  private static boolean isLastVertex(Expression value, TraversalSpec spec) {
    Traversal.Match match = matchOf(value, spec);
    return match == Traversal.Match.ID
        || match == Traversal.Match.NAME
        || PathPart.LAST_VERTEX.equals(spec.outputs().partOf(value));
  }
}
