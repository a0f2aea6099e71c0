package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.SortKey;
import dev.quiver.frontend.algebra.DistinctRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.LimitRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.algebra.SortRel;
import dev.quiver.frontend.algebra.UnnestRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds the clauses of one query or subquery, in turn. */
final class ClauseBinder {
  private static final Map<String, OptionCheck> FOR_OPTIONS =
      Map.of(
          "indexHint", OptionCheck.NAMES,
          "forceIndexHint", OptionCheck.FLAG,
          "disableIndex", OptionCheck.FLAG,
          "maxProjections", OptionCheck.COUNT,
          "useCache", OptionCheck.FLAG,
          "lookahead", OptionCheck.COUNT,
          "waitForSync", OptionCheck.FLAG,
          "readOwnWrites", OptionCheck.FLAG);

  private final QueryBlock block;
  private final CollectBinder collects;
  private final SearchBinder searches;
  private final @Nullable Clause counted;
  private @Nullable Expression result;

  private ClauseBinder(QueryBlock block, Query query, boolean fullCount) {
    this.block = block;
    collects = new CollectBinder(block, query.clauses());
    searches = new SearchBinder(block, query.clauses());
    counted =
        fullCount
            ? query.clauses().reversed().stream()
                .filter(Clause.Limit.class::isInstance)
                .findFirst()
                .orElse(null)
            : null;
  }

  /**
   * Adds the query's clauses to the block, and gives what it returns; null if it ends in a write.
   */
  static @Nullable Expression bind(QueryBlock block, Query query, boolean fullCount) {
    ClauseBinder binder = new ClauseBinder(block, query, fullCount);
    query.declared().stream()
        .filter(name -> !binder.searches.isView(name))
        .forEach(block.binder()::collection);
    for (Clause clause : query.clauses()) {
      try {
        binder.bind(clause);
      } catch (AqlException e) {
        throw e.at(clause.span());
      }
    }
    return binder.result;
  }

  private void bind(Clause clause) {
    collects.before(clause);
    switch (clause) {
      case Clause.For loop -> loop(loop);
      case Clause.Traversal traversal -> GraphBinder.traversal(block, traversal);
      case Clause.PathSearch search -> GraphBinder.pathSearch(block, search);
      case Clause.Let let -> block.assign(let.target(), block.bind(let.value()));
      case Clause.Filter filter -> filter(searches.unanswered(filter.condition()));
      case Clause.Sort sort -> sort(sort);
      case Clause.Limit limit -> limit(limit);
      case Clause.Collect collect -> collects.bind(collect);
      case Clause.Window window -> WindowBinder.bind(block, window);
      case Clause.Return end -> result = result(end);
      case Clause.Write write -> WriteBinder.bind(block, write);
    }
  }

  private void loop(Clause.For loop) {
    SourceName source = ExpressionBinder.collectionName(block, loop.source());
    if (source != null && searches.isView(source)) {
      block.destructure(loop.target(), searches.view(loop, source));
      return;
    }
    CollectionSnapshot collection =
        source == null ? null : ExpressionBinder.collection(block, source);
    if (loop.search() != null && collection != null) {
      throw new AqlException(
          ErrorCode.DATA_SOURCE_NOT_FOUND,
          "view not found: '"
              + collection.name()
              + "' is a collection, which takes FILTER, not SEARCH",
          loop.source().span());
    }
    if (loop.search() != null) {
      throw new AqlException(
          ErrorCode.PARSE, "SEARCH condition used on non-view", loop.search().span());
    }
    ObjectValue options =
        block.validOptions(loop.options(), "FOR", FOR_OPTIONS.keySet(), FOR_OPTIONS);
    block.warnOfIdleHint(options, "FOR");
    Variable variable;
    if (loop.source() instanceof AstExpression.Call call && GraphBinder.isAlgorithm(call)) {
      variable = GraphBinder.algorithm(block, call, () -> block.variableFor(loop.target()));
    } else if (collection == null) {
      Expression array = block.bind(loop.source());
      variable = block.variableFor(loop.target());
      block.add(new UnnestRel(block.rel(), array, variable, true));
    } else if (searches.hinted(loop, collection, options) instanceof Variable document) {
      variable = document;
    } else {
      variable = block.variableFor(loop.target());
      block.add(
          JoinRel.cross(
              block.rel(),
              new ScanRel(block.planning(), collection, variable, options, List.of())));
    }
    block.destructure(loop.target(), variable);
  }

  private void filter(AstExpression condition) {
    if (condition instanceof AstExpression.And chain && block.binder().hasSubquery(chain)) {
      // A subquery after a filter needs no guard.
      chain.operands().forEach(this::filter);
    } else {
      Expression bound = block.bind(condition);
      block.add(FilterRel.over(block.rel(), List.of(bound)));
    }
  }

  private void sort(Clause.Sort sort) {
    List<SortKey> keys = new ArrayList<>();
    for (Clause.SortKey key : sort.keys()) {
      keys.add(
          new SortKey(
              block.bind(key.value()),
              key.boundDirection() == null
                  ? key.descending()
                  : isDescending(key.boundDirection())));
    }
    block.add(new SortRel(block.rel(), keys, SortRel.ALL));
  }

  private boolean isDescending(AstExpression.Parameter direction) {
    return switch (block.binder().bindValues().fix(direction.key())) {
      case BooleanValue(boolean ascending) -> !ascending;
      case StringValue(String word) when word.equalsIgnoreCase("ASC") -> false;
      case StringValue(String word) when word.equalsIgnoreCase("DESC") -> true;
      default -> throw BindValues.wrongType(direction, "\"ASC\", \"DESC\" or a boolean");
    };
  }

  private void limit(Clause.Limit limit) {
    long offset = limit.offset() == null ? 0 : limitValue(limit.offset(), "offset", 0);
    long count = limitValue(limit.count(), "count", Long.MAX_VALUE);
    block.add(new LimitRel(block.rel(), offset, count, limit == counted));
  }

  private long limitValue(AstExpression term, String role, long forNull) {
    Value value = block.constant(term);
    if (value == null) {
      throw new AqlException(
          ErrorCode.NUMBER_OUT_OF_RANGE,
          "LIMIT " + role + " must be a constant number",
          term.span());
    }
    if (!(value instanceof NumberValue || value.isNull()) || Casts.toLong(value) < 0) {
      throw new AqlException(
          ErrorCode.NUMBER_OUT_OF_RANGE,
          "LIMIT " + role + " value is not a number or out of range",
          term.span());
    }
    return value.isNull() ? forNull : Casts.toLong(value);
  }

  private Expression result(Clause.Return end) {
    Expression value = block.bind(end.value());
    if (!end.distinct()) {
      return value;
    }
    if (!collects.hasLoop()) {
      throw new AqlException(
          ErrorCode.PARSE,
          "cannot use DISTINCT modifier on top-level query element: RETURN DISTINCT needs a loop");
    }
    Variable key = block.planning().temporary();
    block.add(new DistinctRel(block.rel(), key, value));
    return Expression.reference(key);
  }
}
