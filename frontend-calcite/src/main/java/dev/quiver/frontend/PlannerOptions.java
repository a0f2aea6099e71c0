package dev.quiver.frontend;

import dev.quiver.exec.plan.OptimizerRule;
import java.util.Set;

/**
 * The options of a query that shape its plan.
 *
 * @param disabledRules the rules that may not rewrite the query
 * @param fullCount whether the last top-level LIMIT counts the rows that reach it
 * @param misled whether collections seem far larger than they are, each by a factor of its own, so
 *     that a test with little data gets the plans of large ones
 * @param adjacency whether the plan runs where edges are in adjacency lists, and not joined as on a
 *     cluster
 */
public record PlannerOptions(
    Set<OptimizerRule> disabledRules, boolean fullCount, boolean misled, boolean adjacency) {}
