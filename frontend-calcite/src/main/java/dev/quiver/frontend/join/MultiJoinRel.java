package dev.quiver.frontend.join;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/**
 * Loops, steps and filters whose order is yet to be chosen, by {@link JoinOrderRule}. Its inputs
 * are its relations.
 */
public final class MultiJoinRel extends AqlRel {

  private final JoinCandidates candidates;
  private final boolean observed;
  private final boolean pinned;

  private MultiJoinRel(
      List<RelNode> relations, JoinCandidates candidates, boolean observed, boolean pinned) {
    super(relations);
    this.candidates = candidates;
    this.observed = observed;
    this.pinned = pinned;
  }

  /**
   * Puts one of these in place of each run of nodes in the tree that has a join.
   *
   * @param pinned whether the outer rows of the enclosing subquery must stream, never be hashed
   */
  public static AqlRel gather(AqlRel top, boolean observed, boolean pinned) {
    if (top instanceof FilterRel filter && !filter.effect().isSkippable()) {
      List<Expression> conditions = filter.conditions();
      int free =
          (int)
              conditions.stream().takeWhile(condition -> condition.effect().isSkippable()).count();
      return FilterRel.over(
          gather(
              FilterRel.over(filter.input(), conditions.subList(0, free)),
              filter.observesOrder(observed),
              pinned),
          conditions.subList(free, conditions.size()));
    }
    List<AqlRel> run = run(top);
    int highestJoin = (int) run.stream().takeWhile(node -> !(node instanceof JoinRel)).count();
    if (highestJoin == run.size()) {
      AqlRel bottom = run.isEmpty() ? top : run.getLast();
      return bottom
          .mapInputs(input -> gather(input, bottom.observesOrder(observed), pinned))
          .under(run.subList(0, Math.max(0, run.size() - 1)));
    }
    // Final steps that drop no rows can stay on top, if they would make the search a greedy one.
    boolean crowded =
        run.stream().filter(node -> !(node instanceof FilterRel)).count()
            >= JoinEnumerator.MAX_EXHAUSTIVE;
    if (crowded && top instanceof StepRel step && step.isOneToOne()) {
      return top.withInput(gather(top.input(), observed, pinned));
    }

    AqlRel first = gather(run.getLast().input(), observed, pinned);
    List<AqlRel> nodes = new ArrayList<>(List.of(first));
    List<RelNode> relations = new ArrayList<>(nodes);
    for (AqlRel node : run.reversed()) {
      if (node instanceof JoinRel join) {
        AqlRel relation = gather(join.build(), observed, pinned);
        relations.add(relation);
        nodes.add(new JoinRel(join.input(), relation, JoinRel.Match.ALL, true, 1));
      } else {
        nodes.add(node);
      }
    }
    return new MultiJoinRel(
        relations,
        new JoinCandidates(new JoinGraph(nodes)),
        observed,
        (pinned && first.hasOuter()) || first.treeEffect() == Effect.VOLATILE);
  }

  /** The nodes from this one down that may change places. The one below them is a relation. */
  private static List<AqlRel> run(AqlRel top) {
    List<AqlRel> run = new ArrayList<>();
    int elements = 1;
    for (AqlRel node = top;
        elements < JoinGraph.MAX_ELEMENTS && isMovable(node);
        node = node.input()) {
      run.add(node);
      elements += node instanceof FilterRel ? 0 : 1;
    }
    return run;
  }

  private static boolean isMovable(AqlRel node) {
    return switch (node) {
      case JoinRel join -> join.isCross();
      case FilterRel filter -> filter.effect().isSkippable();
      case StepRel step -> step.effect() != Effect.VOLATILE && !(step.input() instanceof UnitRel);
      default -> false;
    };
  }

  JoinCandidates candidates() {
    return candidates;
  }

  boolean isObserved() {
    return observed;
  }

  boolean isPinned() {
    return pinned;
  }

  /** The inputs, by their elements in the graph. */
  Map<Integer, AqlRel> relations() {
    Map<Integer, AqlRel> relations = new HashMap<>();
    List<AqlRel> inputs = inputs();
    for (int element = 0; element < candidates.graph().elements().size(); element++) {
      if (candidates.graph().elements().get(element).step() == null) {
        relations.put(element, inputs.get(relations.size()));
      }
    }
    return relations;
  }

  private Stream<StepRel> steps() {
    return candidates.graph().elements().stream()
        .map(JoinGraph.Element::step)
        .filter(Objects::nonNull);
  }

  @Override
  public List<Variable> defines() {
    return steps().flatMap(step -> step.defines().stream()).toList();
  }

  @Override
  public boolean hasOrder() {
    return super.hasOrder() || steps().anyMatch(StepRel::ordersRows);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new MultiJoinRel(inputs, candidates, observed, pinned);
  }

  @Override
  protected double estimateRows() {
    return candidates.rows(candidates.graph().all());
  }

  @Override
  public double cost() {
    return CostModel.UNPLANNED;
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    throw new IllegalStateException("the joins have no order yet");
  }

  @Override
  public String describe() {
    return "JOIN IN ANY ORDER";
  }
}
