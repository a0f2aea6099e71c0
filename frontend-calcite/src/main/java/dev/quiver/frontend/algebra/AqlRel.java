package dev.quiver.frontend.algebra;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelRecordType;
import org.jspecify.annotations.Nullable;

/**
 * A node of the algebra. The rules that work on any node know it only through these methods, so a
 * new kind of node needs no change elsewhere.
 */
public abstract class AqlRel extends AbstractRelNode {
  /**
   * Rows are open sets of variables, so all have one type, and rules may add and drop variables.
   */
  static final RelDataType ROW = new RelRecordType(List.of());

  private static final double MAX_ROWS = 1e30;

  /** All of planning makes or visits nodes, so that is where it can be stopped. */
  private static final int VISIT_STEPS = 16;

  private final PlanningContext planning;
  private final List<RelNode> inputs;
  private final double outerRows;
  private double rows = -1;
  private @Nullable OptimizerRule proposer;

  /** A node without inputs, which stands for so many outer rows; 0 unless it is the Outer. */
  protected AqlRel(PlanningContext planning, double outerRows) {
    this(planning, List.of(), outerRows);
  }

  protected AqlRel(List<RelNode> inputs) {
    this(of(inputs.getFirst()).planning, inputs, 0);
  }

  private AqlRel(PlanningContext planning, List<RelNode> inputs, double ownOuterRows) {
    super(planning.cluster(), planning.cluster().traitSet());
    CancellationScope.poll(VISIT_STEPS);
    this.planning = planning;
    this.inputs = new ArrayList<>(inputs);
    double most = ownOuterRows;
    for (RelNode input : inputs) {
      most = Math.max(most, of(input).outerRows);
    }
    outerRows = most;
  }

  /** The node itself, out of the wrapper in which a Calcite planner holds it. */
  public static AqlRel of(RelNode node) {
    return (AqlRel) node.stripped();
  }

  /** The expressions that the node evaluates. Those of a {@link #body} are not among them. */
  public List<Expression> expressions() {
    return List.of();
  }

  /** The variables that the node adds to its rows. */
  public List<Variable> defines() {
    return List.of();
  }

  /** A copy over other inputs, with each of its {@link #expressions} rewritten. */
  public abstract AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite);

  /** Guesses the number of rows; within a subquery, for all {@link #outerRows} together. */
  protected double estimateRows() {
    return input().rows();
  }

  /** The physical node. It lowers its inputs in their order, by {@link Lowering#plan}. */
  public abstract PhysicalPlan lower(Lowering lowering);

  /** One line for explain, as much like AQL as may be. */
  public abstract String describe();

  /** The work of this node alone, in the units of {@link CostModel}. */
  public double cost() {
    return CostModel.EXPRESSION
        * (inputs.isEmpty() ? rows() : input().rows())
        * expressions().size();
  }

  /** What running this node alone can do besides giving rows. */
  public Effect effect() {
    return Expression.effectOf(expressions());
  }

  /** The variables that the node reads from its inputs or from enclosing queries. */
  public Set<Variable> reads() {
    return Expression.variablesOf(expressions());
  }

  /** Whether the inputs' variables are still there in the node's own rows. */
  public boolean keepsVariables() {
    return true;
  }

  /** Whether the inputs' order matters, given whether this node's own does. */
  public boolean observesOrder(boolean observed) {
    return observed || effect() == Effect.VOLATILE;
  }

  /** Whether this node's rows come in an order that the language promises. */
  public boolean hasOrder() {
    for (RelNode input : inputs) {
      if (of(input).hasOrder()) {
        return true;
      }
    }
    return false;
  }

  /**
   * This node less what nothing above needs: itself, a cheaper copy, or its input.
   *
   * @param live the variables that are read above
   * @param observed whether anything above can tell the order of the rows
   */
  public AqlRel trim(Set<Variable> live, boolean observed) {
    return this;
  }

  /** A plan of its own that the node runs, which Calcite's planners do not see as an input. */
  public @Nullable AqlRel body() {
    return null;
  }

  /** A copy with another {@link #body}. */
  public AqlRel withBody(AqlRel body) {
    throw new IllegalStateException(getRelTypeName() + " has no body");
  }

  /** Notes the rule that offers this node as an alternative, to be credited if it is chosen. */
  public final void proposedBy(OptimizerRule rule) {
    proposer = rule;
  }

  /** Credits the rule that offered this node, if any did. */
  public final void markChosen() {
    if (proposer != null) {
      planning.applied(proposer);
    }
  }

  public final PlanningContext planning() {
    return planning;
  }

  /** The first input. */
  public final AqlRel input() {
    return of(inputs.getFirst());
  }

  public final List<AqlRel> inputs() {
    CancellationScope.poll(VISIT_STEPS);
    List<AqlRel> nodes = new ArrayList<>(inputs.size());
    for (RelNode input : inputs) {
      nodes.add(of(input));
    }
    return nodes;
  }

  /** A copy with another first input. */
  public final AqlRel withInput(AqlRel input) {
    List<RelNode> changed = new ArrayList<>(inputs);
    changed.set(0, input);
    return with(changed, UnaryOperator.identity());
  }

  /** This with each input rewritten; the same instance if none changes. */
  public final AqlRel mapInputs(UnaryOperator<AqlRel> rewrite) {
    List<RelNode> rewritten = new ArrayList<>(inputs.size());
    for (RelNode input : inputs) {
      rewritten.add(rewrite.apply(of(input)));
    }
    return rewritten.equals(inputs()) ? this : with(rewritten, UnaryOperator.identity());
  }

  /** This with its body, if any, rewritten; the same instance if that does not change. */
  public final AqlRel mapBody(UnaryOperator<AqlRel> rewrite) {
    AqlRel body = body();
    AqlRel rewritten = body == null ? null : rewrite.apply(body);
    return rewritten == null || rewritten == body ? this : withBody(rewritten);
  }

  /** This with its own expressions rewritten; the same instance if none changes. */
  public final AqlRel mapExpressions(UnaryOperator<Expression> rewrite) {
    IdentityHashMap<Expression, Expression> changes = new IdentityHashMap<>();
    for (Expression expression : expressions()) {
      Expression rewritten = rewrite.apply(expression);
      if (rewritten != expression) {
        changes.put(expression, rewritten);
      }
    }
    return changes.isEmpty()
        ? this
        : with(inputs, expression -> changes.getOrDefault(expression, expression));
  }

  /** Rewrites every node of the tree and of its bodies, each after its inputs and its body. */
  public final AqlRel transform(UnaryOperator<AqlRel> rewrite) {
    UnaryOperator<AqlRel> deeper = node -> node.transform(rewrite);
    return rewrite.apply(mapInputs(deeper).mapBody(deeper));
  }

  /** Visits the nodes of the tree, each after its inputs. Bodies are left out. */
  public final void forEachNode(Consumer<AqlRel> visitor) {
    for (RelNode input : inputs) {
      of(input).forEachNode(visitor);
    }
    visitor.accept(this);
  }

  /** Whether the test holds for any node of the tree, or with {@code bodies}, of its bodies. */
  public final boolean anyNode(boolean bodies, Predicate<AqlRel> test) {
    boolean found =
        test.test(this) || (bodies && body() instanceof AqlRel body && body.anyNode(true, test));
    for (int index = 0; !found && index < inputs.size(); index++) {
      found = of(inputs.get(index)).anyNode(bodies, test);
    }
    return found;
  }

  /** The nodes, given from the top down, over this one. */
  public final AqlRel under(List<AqlRel> nodes) {
    AqlRel node = this;
    for (AqlRel above : nodes.reversed()) {
      node = above.withInput(node);
    }
    return node;
  }

  /** The variables of this node's rows, but for those of enclosing queries. */
  public final Set<Variable> variables() {
    Set<Variable> variables = new HashSet<>();
    addVariables(variables);
    return variables;
  }

  private void addVariables(Set<Variable> variables) {
    variables.addAll(defines());
    if (keepsVariables()) {
      for (RelNode input : inputs) {
        of(input).addVariables(variables);
      }
    }
  }

  /** The variables of enclosing queries that the tree reads. */
  public final Set<Variable> freeVariables() {
    Set<Variable> free = new LinkedHashSet<>();
    forEachNode(node -> free.addAll(node.reads()));
    forEachNode(node -> node.defines().forEach(free::remove));
    return free;
  }

  /** The strongest effect in the whole tree. */
  public final Effect treeEffect() {
    Effect effect = effect();
    for (RelNode input : inputs) {
      effect = effect.and(of(input).treeEffect());
    }
    return effect;
  }

  /** The tree with another node in place of its {@link OuterRel}. */
  public final AqlRel replaceOuter(AqlRel replacement) {
    if (this instanceof OuterRel || !hasOuter()) {
      return hasOuter() ? replacement : this;
    }
    AqlRel node = mapInputs(input -> input.replaceOuter(replacement));
    return node instanceof JoinRel join && join.isCross()
        ? JoinRel.cross(join.input(), join.build())
        : node;
  }

  /** Whether the {@link OuterRel} of a subquery is under this node. */
  public final boolean hasOuter() {
    return outerRows > 0;
  }

  /** The number of rows for which the enclosing subquery runs; 1 outside of subqueries. */
  final double outerRows() {
    return Math.max(1, outerRows);
  }

  /** The estimate, which stays good when a planner swaps an input for an equivalent one. */
  public final double rows() {
    if (rows < 0) {
      double estimate = estimateRows();
      rows = Double.isNaN(estimate) ? 1 : Math.min(estimate, MAX_ROWS);
    }
    return rows;
  }

  /** The work of the whole tree. */
  final double totalCost() {
    double total = cost();
    for (RelNode input : inputs) {
      total += of(input).totalCost();
    }
    return total;
  }

  @Override
  public final List<RelNode> getInputs() {
    CancellationScope.poll(VISIT_STEPS);
    return Collections.unmodifiableList(inputs);
  }

  @Override
  public final void replaceInput(int position, RelNode input) {
    inputs.set(position, input);
  }

  @Override
  public final RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    AqlRel copy = with(newInputs, UnaryOperator.identity());
    copy.proposer = proposer;
    return copy;
  }

  @Override
  protected final RelDataType deriveRowType() {
    return ROW;
  }

  @Override
  public final double estimateRowCount(RelMetadataQuery query) {
    return rows();
  }

  @Override
  public final RelWriter explainTerms(RelWriter writer) {
    for (RelNode input : inputs) {
      writer.input("input", input);
    }
    return writer.item("text", describe());
  }

  // Each variable is defined once, so no two parts of a plan are alike and digests would be wasted.
  @Override
  public final boolean deepEquals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public final int deepHashCode() {
    return getId();
  }
}
