package dev.quiver.frontend.algebra;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Warning;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.estimate.StatisticsResolver;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.type.RelDataType;

/** What all stages of planning one query share. Not for more than one thread at a time. */
public final class PlanningContext {
  private final Snapshot snapshot;
  private final StatisticsResolver statistics;
  private final boolean local;
  private final Set<OptimizerRule> disabledRules;
  private final VolcanoPlanner volcano = new VolcanoPlanner(RelOptCostImpl.FACTORY, null);
  private final RelOptCluster cluster;
  private final Set<String> read = new LinkedHashSet<>();
  private final Set<String> written = new LinkedHashSet<>();
  private final Set<OptimizerRule> rules = new LinkedHashSet<>();
  private final List<Warning> warnings = new ArrayList<>();
  private int variables;
  private int temporaries;
  private int rewrites;

  public PlanningContext(
      Snapshot snapshot,
      StatisticsResolver statistics,
      boolean local,
      Set<OptimizerRule> disabledRules) {
    this.disabledRules = disabledRules;
    this.local = local;
    this.snapshot = snapshot;
    this.statistics = statistics;
    volcano.addRelTraitDef(ConventionTraitDef.INSTANCE);
    volcano.setNoneConventionHasInfiniteCost(false);
    cluster = BareCluster.of(volcano);
  }

  /** Loads the classes of Calcite that every plan needs. */
  public static void loadCalcite() {
    RelDataType _ = AqlRel.ROW;
    BareCluster.of(new VolcanoPlanner(RelOptCostImpl.FACTORY, null)).getMetadataQuery();
  }

  /**
   * Whether this process runs the whole plan, with adjacency lists and every operator; a cluster
   * lacks some.
   */
  public boolean runsLocally() {
    return local;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public StatisticsResolver statistics() {
    return statistics;
  }

  /** The one planner that Calcite lets the nodes of this query be registered with. */
  public VolcanoPlanner volcano() {
    return volcano;
  }

  RelOptCluster cluster() {
    return cluster;
  }

  /** A new variable, whatever others have that name. */
  public Variable variable(String name) {
    return new Variable(variables++, name);
  }

  /** A new variable that the query does not name. */
  public Variable temporary() {
    return variable("#" + ++temporaries);
  }

  /**
   * The collections that the query reads. A cached plan is dropped when their sizes change much.
   */
  public Set<String> collectionsRead() {
    return read;
  }

  public Set<String> collectionsWritten() {
    return written;
  }

  public void warn(ErrorCode code, String message) {
    warnings.add(new Warning(code, message));
  }

  public List<Warning> warnings() {
    return warnings;
  }

  /** Whether the query leaves the rule switched on. */
  public boolean allows(OptimizerRule rule) {
    return !disabledRules.contains(rule);
  }

  public boolean allowsAll() {
    return disabledRules.isEmpty();
  }

  /** Records that a rule changed the plan. */
  public void applied(OptimizerRule rule) {
    rules.add(rule);
    rewrites++;
  }

  /** The rules that changed the plan, in the order of their first use. */
  public List<String> rules() {
    return rules.stream().map(OptimizerRule::label).toList();
  }

  /** How often rules have changed the plan so far. */
  public int rewrites() {
    return rewrites;
  }
}
