package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.exec.plan.Assignment;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.AggregateRel;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.OuterRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Binds the COLLECTs of one query or subquery.
 *
 * <p>Variables from before the first loop stay in scope after a COLLECT, though grouping drops all
 * variables. With keys, each group carries them as its first row's. Without keys there is a row
 * even for no input, so the whole loop becomes a subquery of the row that has them.
 */
final class CollectBinder {
  private static final Map<String, OptionCheck> OPTIONS =
      Map.of(
          "method", OptionCheck.oneOf("hash", "sorted"),
          "disableIndex", OptionCheck.FLAG,
          "aggregateIntoExpressionOnDBServers", OptionCheck.FLAG);

  private final QueryBlock block;
  private final List<Clause> clauses;
  private int position = -1;
  private boolean hasLoop;

  /** The one row from which the first loop starts, and its variables. */
  private @Nullable AqlRel base;

  private final Map<String, Variable> outside = new LinkedHashMap<>();

  CollectBinder(QueryBlock block, List<Clause> clauses) {
    this.block = block;
    this.clauses = clauses;
  }

  boolean hasLoop() {
    return hasLoop;
  }

  /** Hears of every clause before it is bound. */
  void before(Clause clause) {
    position++;
    boolean loops =
        clause instanceof Clause.For
            || clause instanceof Clause.Traversal
            || clause instanceof Clause.PathSearch;
    hasLoop |= loops;
    if (loops) {
      block.openLoop();
    }
    if (base != null || !(loops || clause instanceof Clause.Collect)) {
      return;
    }
    base = block.rel();
    outside.putAll(block.scope());
    for (int later = position; later < clauses.size(); later++) {
      if (clauses.get(later) instanceof Clause.Collect collect && collect.keys().isEmpty()) {
        if (!clauses.subList(0, position).stream().allMatch(Clause.Let.class::isInstance)
            && !usedAfter(later).isEmpty()) {
          ensureOneRow();
        }
        return;
      }
    }
  }

  /** Gives the loop a base row even if a filter has dropped it; the loop itself then sees none. */
  private void ensureOneRow() {
    Variable count = block.planning().temporary();
    List<AggregateCall> calls = new ArrayList<>(List.of(AggregateCall.count(count)));
    outside.replaceAll((_, variable) -> carry(variable, calls));
    block.scope().putAll(outside);
    base = new AggregateRel(block.rel(), List.of(), calls);
    block.add(FilterRel.over(base, List.of(Expression.reference(count))));
  }

  private Variable carry(Variable variable, List<AggregateCall> calls) {
    Variable carried = block.planning().variable(variable.name());
    calls.add(
        new AggregateCall(carried, AggregateFunction.FIRST, Expression.reference(variable), false));
    return carried;
  }

  /** The names from outside the loop that clauses after this position mention. */
  private Set<String> usedAfter(int clause) {
    Set<String> names = new HashSet<>();
    if (!outside.isEmpty()) {
      clauses.subList(clause + 1, clauses.size()).forEach(later -> addNames(later, names));
    }
    names.retainAll(outside.keySet());
    return names;
  }

  private static void addNames(Clause clause, Set<String> names) {
    AstExpressions.of(clause).forEach(term -> addNames(term, names));
    if (clause instanceof Clause.Collect collect && collect.into() != null) {
      collect.into().keep().forEach(name -> names.add(name.name()));
    }
  }

  private static void addNames(AstExpression term, Set<String> names) {
    switch (term) {
      case AstExpression.Name name -> names.add(name.name());
      case AstExpression.Subquery subquery ->
          subquery.query().clauses().forEach(clause -> addNames(clause, names));
      default -> AstExpressions.children(term).forEach(child -> addNames(child, names));
    }
  }

  void bind(Clause.Collect collect) {
    block.validOptions(collect.options(), "COLLECT", OPTIONS.keySet(), OPTIONS);
    List<Expression> keyValues = new ArrayList<>();
    for (Clause.Assignment key : collect.keys()) {
      keyValues.add(block.bind(key.value()));
      block.announce(key.variable());
    }
    List<AggregateBinder.Bound> aggregates = AggregateBinder.bind(block, collect.aggregates());
    Expression member = collect.into() == null ? Expression.NULL : member(collect.into());

    List<AggregateCall> calls = new ArrayList<>();
    Set<String> used = usedAfter(position);
    Map<String, Variable> before = new HashMap<>(block.scope());
    block.closeScope();
    collect.keys().stream()
        .filter(key -> key.variable().span().equals(key.value().span()))
        .forEach(key -> outside.remove(key.variable().name()));
    outside.forEach(
        (name, variable) ->
            block
                .scope()
                .put(
                    name,
                    used.contains(name) && !keyValues.isEmpty()
                        ? carry(before.getOrDefault(name, variable), calls)
                        : variable));

    List<Assignment> keys = new ArrayList<>();
    for (Clause.Assignment key : collect.keys()) {
      keys.add(new Assignment(declareKey(key), keyValues.get(keys.size())));
    }
    List<Assignment> afterwards = new ArrayList<>();
    aggregates.forEach(aggregate -> calls.add(aggregate.declare(block, afterwards)));
    if (collect.into() != null) {
      calls.add(
          new AggregateCall(
              block.declare(collect.into().variable()), AggregateFunction.PUSH, member));
    }
    if (collect.count() != null) {
      calls.add(AggregateCall.count(block.declare(collect.count())));
    }

    AqlRel grouped = new AggregateRel(block.rel(), keys, calls);
    if (!keys.isEmpty()) {
      block.add(SortRel.ascending(grouped, keys.stream().map(Assignment::variable).toList()));
    } else if (used.isEmpty()) {
      block.add(grouped);
    } else {
      block.add(
          new ApplyRel(
              Objects.requireNonNull(base),
              Expression.TRUE,
              detach(grouped),
              PhysicalPlan.ApplyMode.BATCH));
    }
    afterwards.forEach(
        result -> block.add(new ComputeRel(block.rel(), result.variable(), result.value())));
  }

  /** A bare {@code COLLECT x} may take the name of an enclosing query's variable. */
  private Variable declareKey(Clause.Assignment key) {
    if (!key.variable().span().equals(key.value().span())) {
      return block.declare(key.variable());
    }
    Variable variable = block.planning().variable(key.variable().name());
    block.scope().put(variable.name(), variable);
    return variable;
  }

  private AqlRel detach(AqlRel node) {
    return node == base ? new OuterRel(block.planning(), 1) : node.withInput(detach(node.input()));
  }

  /** What INTO gathers of each row. */
  private Expression member(Clause.Into into) {
    if (into.projection() != null) {
      return block.bind(into.projection());
    }
    Map<String, Expression> members = new LinkedHashMap<>();
    for (AstExpression.Name name : into.keep()) {
      Variable variable = block.find(name.name());
      if (variable == null) {
        block.rejectAnnounced(name);
        throw new AqlException(
            ErrorCode.PARSE, "use of unknown variable '" + name.name() + "' for KEEP", name.span());
      }
      members.put(name.name(), Expression.reference(variable));
    }
    if (into.keep().isEmpty()) {
      boolean first = block.rel() == base;
      block
          .scope()
          .forEach(
              (name, variable) -> {
                if (first || !outside.containsKey(name)) {
                  members.put(name, Expression.reference(variable));
                }
              });
    }
    return Expression.object(members);
  }
}
