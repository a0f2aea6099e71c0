package dev.quiver.frontend.join;

import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.estimate.StatisticsResolver;
import dev.quiver.functions.Effect;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run of loops, steps and filters, taken apart into elements and the conditions among them. A set
 * of elements is a mask, in which element {@code i}, in the written order, has bit {@code i}.
 *
 * <p>Effects become needs. What can warn needs everything before it that can drop rows, so that it
 * sees no others. A step that can fail is, besides, needed by all that could drop its rows later.
 */
final class JoinGraph {
  static final int MAX_ELEMENTS = Long.SIZE - 1;

  private final StatisticsResolver statistics;
  private final List<Element> elements = new ArrayList<>();
  private final List<Condition> conditions = new ArrayList<>();
  private final List<Equality> equalities = new ArrayList<>();
  private final Map<Variable, Long> owners = new HashMap<>();
  private final List<Integer> failing = new ArrayList<>();

  /** The elements so far that can drop rows, or that a condition reads. */
  private long dropping;

  /** A relation, which needs nothing, or a step, which is put over a plan with what it needs. */
  record Element(AqlRel node, @Nullable StepRel step, long needs) {}

  /** A condition, which applies as soon as a plan has what it needs, and its place among all. */
  record Condition(Expression test, long needs, int position) {
    /** One that the query implies. */
    Condition(Expression test, long needs) {
      this(test, needs, -1);
    }
  }

  /** An expression over some elements, and its number of different values. */
  record Member(Expression value, long needs, double distinct) {}

  /**
   * Expressions that are all equal, so that any two may be join keys once a plan has what the
   * equality needs besides.
   */
  record Equality(List<Member> members, long needs, boolean warns, int position) {}

  /** Takes apart the nodes, which are given from the bottom up and start with a relation. */
  JoinGraph(List<AqlRel> nodes) {
    statistics = nodes.getFirst().planning().statistics();
    addRelation(nodes.getFirst());
    for (AqlRel node : nodes.subList(1, nodes.size())) {
      switch (node) {
        case JoinRel join -> addRelation(join.build());
        case StepRel step -> addStep(step);
        default -> node.expressions().forEach(this::addCondition);
      }
    }
    // An implied condition could come before a step that fails.
    if (failing.isEmpty()) {
      new PredicateInference(this).derive();
    }
  }

  StatisticsResolver statistics() {
    return statistics;
  }

  List<Element> elements() {
    return elements;
  }

  List<Condition> conditions() {
    return conditions;
  }

  List<Equality> equalities() {
    return equalities;
  }

  long all() {
    return (1L << elements.size()) - 1;
  }

  static boolean covers(long set, long needs) {
    return (needs & ~set) == 0;
  }

  /** The elements that define the variables. Those of enclosing queries come with the first. */
  long owners(Set<Variable> variables) {
    long mask = 0;
    for (Variable variable : variables) {
      mask |= owners.getOrDefault(variable, 1L);
    }
    return mask;
  }

  private void addRelation(AqlRel relation) {
    boolean hasRows =
        relation instanceof OuterRel || (relation instanceof ScanRel scan && scan.hasRows());
    add(new Element(relation, null, 0), relation.variables(), !hasRows);
  }

  private void addStep(StepRel step) {
    long needs = needs(owners(step.reads()), step.effect());
    if (step.effect() == Effect.FAILS) {
      failing.add(elements.size());
    }
    add(new Element(step, step, needs), step.defines(), !step.isOneToOne());
  }

  private void add(Element element, Collection<Variable> variables, boolean drops) {
    long bit = 1L << elements.size();
    elements.add(element);
    variables.forEach(variable -> owners.put(variable, bit));
    dropping |= drops ? bit | element.needs() : 0;
  }

  private long needs(long read, Effect effect) {
    long needs = close(effect == Effect.NONE ? read : read | dropping);
    for (int step : failing) {
      long before = elements.get(step).needs();
      needs |= before == 0 || (needs & before) != 0 ? before | 1L << step : 0;
    }
    return needs;
  }

  private long close(long set) {
    long closed = set;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      closed |= elements.get(Long.numberOfTrailingZeros(rest)).needs();
    }
    return closed;
  }

  private void addCondition(Expression test) {
    long needs = needs(test.variables().isEmpty() ? 1 : owners(test.variables()), test.effect());
    dropping |= needs;
    int position = conditions.size() + equalities.size();
    if (test.operator() == ScalarOperator.EQUAL) {
      long left = owners(test.argument(0).variables());
      long right = owners(test.argument(1).variables());
      if (left != 0 && right != 0 && (close(left) & close(right)) == 0) {
        boolean plain = test.isQuiet() && failing.isEmpty();
        equalities.add(
            new Equality(
                List.of(member(test.argument(0), left), member(test.argument(1), right)),
                plain ? 0 : needs,
                !test.isQuiet(),
                position));
        return;
      }
    }
    conditions.add(new Condition(test, needs, position));
  }

  /** A value of which nothing is known is taken for a key of its rows. */
  private Member member(Expression value, long owners) {
    double rows = elements.get(Long.SIZE - 1 - Long.numberOfLeadingZeros(owners)).node().rows();
    return new Member(value, close(owners), statistics.distinct(value, Math.max(1, rows)));
  }
}
