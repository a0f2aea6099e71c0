package dev.quiver.frontend.algebra;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.ExpressionText;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.adjacency.Graph;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** A collection's documents, in no promised order, that pass conditions without effects. */
public final class ScanRel extends AqlRel {
  private final CollectionSnapshot collection;
  private final Variable document;
  private final ObjectValue options;
  private final List<Expression> conditions;

  /** What its rows must pass further up, which an index may serve too. */
  private List<Expression> conditionsAbove = List.of();

  public ScanRel(
      PlanningContext planning,
      CollectionSnapshot collection,
      Variable document,
      ObjectValue options,
      List<Expression> conditions) {
    super(planning, 0);
    this.collection = collection;
    this.document = document;
    this.options = options;
    this.conditions = conditions;
    planning.statistics().define(document, ValueOrigin.document(collection));
  }

  public CollectionSnapshot collection() {
    return collection;
  }

  public Variable document() {
    return document;
  }

  /** The OPTIONS of the FOR. */
  public ObjectValue options() {
    return options;
  }

  public List<Expression> conditions() {
    return conditions;
  }

  public ScanRel withConditions(List<Expression> changed) {
    return new ScanRel(planning(), collection, document, options, changed);
  }

  /** A copy that knows of these conditions further up. No further copy does. */
  public ScanRel below(List<Expression> above) {
    ScanRel copy = withConditions(conditions);
    copy.conditionsAbove = above;
    return copy;
  }

  public List<Expression> allConditions() {
    return Stream.concat(conditions.stream(), conditionsAbove.stream()).toList();
  }

  /** Whether it scans edges as they are before the query, and asks for no particular way. */
  public boolean hasAdjacency() {
    return planning().runsLocally()
        && collection.source() == null
        && collection.isEdge()
        && options.shape().names().isEmpty()
        && !planning().collectionsWritten().contains(collection.name())
        && Graph.fitsMemory(planning().snapshot(), collection);
  }

  /** Whether the expression is the document's {@code _from} or {@code _to}. */
  public boolean isEnd(Expression value) {
    return value.isEndOf(document);
  }

  /** Whether the condition can be one of this scan's own. */
  public boolean accepts(Expression condition) {
    return condition.isQuiet() && Set.of(document).containsAll(condition.variables());
  }

  /** Whether it surely has a row. A cached plan is dropped when its collection becomes empty. */
  public boolean hasRows() {
    return conditions.isEmpty() && collection.estimatedCount() > 0;
  }

  @Override
  public List<Expression> expressions() {
    return conditions;
  }

  @Override
  public List<Variable> defines() {
    return List.of(document);
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return withConditions(Expression.map(conditions, rewrite));
  }

  @Override
  protected double estimateRows() {
    return Math.max(1, documents() * planning().statistics().selectivity(conditions));
  }

  @Override
  public double cost() {
    return documents() * (CostModel.SCAN + CostModel.EXPRESSION * Math.min(2, conditions.size()));
  }

  private double documents() {
    return planning().statistics().documents(collection, document);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Scan(collection.name(), document, conditions);
  }

  @Override
  public String describe() {
    return "FOR "
        + document
        + " IN "
        + collection.name()
        + (conditions.isEmpty() ? "" : " FILTER " + ExpressionText.of(conditions, " AND "));
  }

  /**
   * Whether the expression is a {@code _key} or {@code _id} that can be looked up; files have no
   * index.
   */
  public boolean isKeyOrId(Expression value) {
    return collection.source() == null
        && value.form() instanceof ExpressionKind.Attribute(String name)
        && (name.equals("_key") || name.equals("_id"))
        && document.equals(value.argument(0).variable());
  }

  /** For each input row, the document of this scan whose key or id has the value. */
  public AqlRel lookUp(AqlRel input, Expression keyOrId, Expression value) {
    return FilterRel.over(
        new KeyLookupRel(input, collection, document, keyOrId.path().contains("_id"), value),
        conditions);
  }
}
