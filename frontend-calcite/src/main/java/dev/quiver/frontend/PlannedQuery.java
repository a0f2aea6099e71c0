package dev.quiver.frontend;

import dev.quiver.core.error.Warning;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.explain.PlanNode;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A plan, ready to be run any number of times.
 *
 * @param result the variable that holds the results; null if the query returns none
 * @param warnings those raised while planning, which belong to every run
 * @param rules the rules that changed the plan
 */
public record PlannedQuery(
    PhysicalPlan root,
    @Nullable Variable result,
    List<Warning> warnings,
    Set<String> collectionsRead,
    Set<String> collectionsWritten,
    PlanNode description,
    List<String> rules) {}
