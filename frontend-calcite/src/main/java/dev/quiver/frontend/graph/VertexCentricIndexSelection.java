package dev.quiver.frontend.graph;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.StepCondition;
import dev.quiver.exec.plan.StepIndex;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexSelection;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.Direction;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.index.IndexDefinition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the vertex-centric indexes of a finished traversal. A step is matched against them as the
 * loop {@code FOR e IN edges FILTER e._from == vertex AND conditions} would be. Whether a chosen
 * index is searched for some vertex then hangs on its degree.
 */
final class VertexCentricIndexSelection {
  /** Copying an edge from its list and testing it. */
  private static final double TEST = 2;

  /** Evaluating a search's arguments for one vertex. */
  private static final double SETUP = 1000;

  private final TraversalSpec spec;
  private final PlanningContext planning;
  private final Variable edge;
  private final Variable vertex;

  /** Where a step reads the path before it, by the positions that those parts have there. */
  private final SequencedMap<Variable, PathPart> before = new LinkedHashMap<>();

  private final List<Choice> choices = new ArrayList<>();

  /**
   * An index for the steps to some depth over one CSR.
   *
   * @param share of a vertex's edges that it is likely to find
   */
  private record Choice(
      int depth,
      String collection,
      Direction direction,
      IndexAccess access,
      double share,
      boolean hinted) {
    IndexDefinition index() {
      return access.indexes().getFirst();
    }

    int searchCost() {
      return (int) ((SETUP + access.cost()) / TEST);
    }
  }

  VertexCentricIndexSelection(TraversalSpec spec, PlanningContext planning) {
    this.spec = spec;
    this.planning = planning;
    edge = planning.variable("edge");
    vertex = planning.variable("vertex");
    before.put(vertex, PathPart.LAST_NAME);
    spec.outputs()
        .parts()
        .forEach(
            (variable, part) -> {
              if (part.position() < -1) {
                before.put(variable, new PathPart(part.kind(), part.position() + 1));
              }
            });
    if (planning.runsLocally()) {
      depths().forEach(this::chooseAt);
    }
  }

  /** Those with conditions of their own, and one for all others. */
  private Set<Integer> depths() {
    Set<Integer> depths = new TreeSet<>();
    spec.steps().stream().map(StepCondition::depth).filter(depth -> depth > 0).forEach(depths::add);
    if (depths.size() < spec.walk().maxDepth()) {
      depths.add(Traversal.EVERY_DEPTH);
    }
    return depths;
  }

  private void chooseAt(int depth) {
    List<Expression> conditions = conditionsAt(depth);
    if (conditions.isEmpty()) {
      return;
    }
    spec.edges()
        .directions()
        .forEach(
            (name, followed) -> {
              for (Direction direction :
                  followed == Direction.ANY
                      ? List.of(Direction.OUTBOUND, Direction.INBOUND)
                      : List.of(followed)) {
                CollectionSnapshot collection = planning.snapshot().collection(name);
                if (choose(depth, collection, direction, conditions) instanceof Choice choice) {
                  choices.add(choice);
                }
              }
            });
  }

  /** Those that need not know where the edge leads; none if an edge left out could have warned. */
  private List<Expression> conditionsAt(int depth) {
    List<Expression> all =
        spec.steps().stream()
            .filter(step -> step.depth() == depth || step.depth() == Traversal.EVERY_DEPTH)
            .flatMap(step -> step.condition().conjuncts().stream())
            .toList();
    Map<Variable, Expression> renamed = new HashMap<>();
    spec.outputs()
        .parts()
        .forEach(
            (variable, part) -> {
              if (part.equals(PathPart.LAST_EDGE)) {
                renamed.put(variable, Expression.reference(edge));
              }
            });
    return Expression.effectOf(all) != Effect.NONE
        ? List.of()
        : all.stream()
            .map(condition -> condition.substitute(renamed))
            .filter(condition -> condition.variables().contains(edge))
            .filter(condition -> condition.variables().stream().allMatch(this::isKnown))
            .toList();
  }

  private boolean isKnown(Variable variable) {
    return before.containsKey(variable) || !spec.outputs().parts().containsKey(variable);
  }

  private @Nullable Choice choose(
      int depth, CollectionSnapshot collection, Direction direction, List<Expression> conditions) {
    List<String> hints = spec.hints().names(collection.name(), direction, depth);
    Expression leaves =
        Expression.call(
            ScalarOperator.EQUAL,
            Expression.reference(edge).attribute(direction == Direction.OUTBOUND ? "_from" : "_to"),
            Expression.reference(vertex));
    Map<String, Choice> fitting = new LinkedHashMap<>();
    for (IndexDefinition index : IndexDefinition.of(collection)) {
      IndexSelection only = only(collection, index);
      IndexAccess bare = only.best(List.of(leaves), null);
      if (only.best(Stream.concat(Stream.of(leaves), conditions.stream()).toList(), null)
              instanceof IndexAccess access
          && Expression.variablesOf(access.arguments()).contains(vertex)
          && (bare == null || !bare.arguments().equals(access.arguments()))) {
        double degree =
            (double) collection.count() * planning.statistics().selectivity(List.of(leaves));
        fitting.put(
            index.name(),
            new Choice(
                depth,
                collection.name(),
                direction,
                access,
                access.rows() / degree,
                hints.contains(index.name())));
      }
    }
    for (String name : hints) {
      if (fitting.containsKey(name) || name.equals(IndexDefinition.EDGE.name())) {
        return fitting.get(name);
      }
    }
    return fitting.values().stream()
        .filter(choice -> choice.searchCost() < collection.count() && mayBeSelective(choice))
        .min(Comparator.comparingDouble(Choice::share).thenComparingInt(Choice::searchCost))
        .orElse(null);
  }

  private IndexSelection only(CollectionSnapshot collection, IndexDefinition index) {
    ObjectValue forced =
        ObjectValue.of(
            Map.of("indexHint", Value.of(index.name()), "forceIndexHint", Value.of(true)));
    return new IndexSelection(new ScanRel(planning, collection, edge, forced, List.of()));
  }

  /** For values that come from rows the share is a mere guess, so the searches must tell. */
  private boolean mayBeSelective(Choice choice) {
    return choice.share() * StepIndex.EDGE_COST < 1
        || !Set.of(vertex).containsAll(Expression.variablesOf(choice.access().arguments()));
  }

  List<StepIndex> lower() {
    if (!choices.isEmpty()) {
      planning.applied(OptimizerRule.USE_INDEXES);
    }
    return choices.stream()
        .map(
            choice ->
                new StepIndex(
                    choice.depth(),
                    choice.collection(),
                    choice.direction(),
                    choice.index(),
                    choice.access().search(),
                    choice.access().arguments(),
                    Collections.unmodifiableSequencedMap(before),
                    choice.searchCost(),
                    choice.hinted()))
        .toList();
  }

  /** A clause for each index, each after a space. */
  String describe() {
    StringBuilder text = new StringBuilder();
    for (Choice choice : choices) {
      text.append(" INDEX %s (%s)".formatted(choice.index().name(), choice.index().type()))
          .append(" ON %s %s".formatted(choice.direction(), choice.collection()))
          .append(choice.depth() == Traversal.EVERY_DEPTH ? "" : " AT DEPTH " + choice.depth())
          .append(choice.hinted() ? "" : " ABOVE " + choice.searchCost() + " EDGES");
    }
    return text.toString();
  }
}
