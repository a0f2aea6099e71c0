package dev.quiver.frontend.syntax;

import dev.quiver.core.error.Span;
import dev.quiver.frontend.syntax.AstExpression.ObjectLiteral;
import dev.quiver.frontend.syntax.EdgeSource.Direction;
import dev.quiver.frontend.syntax.Target.Declaration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of a query. */
public sealed interface Clause {
  Span span();

  /** {@code FOR target IN source SEARCH search OPTIONS options}. */
  record For(
      Target target,
      AstExpression source,
      @Nullable AstExpression search,
      @Nullable ObjectLiteral options,
      Span span)
      implements Clause {}

  /**
   * {@code FOR vertex, edge, path IN depth OUTBOUND start edges PRUNE prune OPTIONS options}.
   *
   * @param variables up to three: the vertex, the edge and the path
   * @param depth a number or a {@code RANGE} of two; absent means 1
   */
  record Traversal(
      List<Declaration> variables,
      @Nullable AstExpression depth,
      Direction direction,
      AstExpression start,
      EdgeSource edges,
      @Nullable Prune prune,
      @Nullable ObjectLiteral options,
      Span span)
      implements Clause {}

  /** {@code PRUNE variable = condition}. */
  record Prune(@Nullable Declaration variable, AstExpression condition) {}

  /**
   * {@code FOR variables IN depth OUTBOUND kind start TO target edges OPTIONS options}.
   *
   * @param variables the vertex and perhaps the edge for SHORTEST_PATH, else the path
   * @param depth as in a traversal, and only for K_PATHS
   */
  record PathSearch(
      PathKind kind,
      List<Declaration> variables,
      @Nullable AstExpression depth,
      Direction direction,
      AstExpression start,
      AstExpression target,
      EdgeSource edges,
      @Nullable ObjectLiteral options,
      Span span)
      implements Clause {}

  /** The path searches, named by their keywords. */
  enum PathKind {
    SHORTEST_PATH,
    K_SHORTEST_PATHS,
    ALL_SHORTEST_PATHS,
    K_PATHS
  }

  /** {@code LET target = value}. A LET of several assignments is one of these for each. */
  record Let(Target target, AstExpression value, Span span) implements Clause {}

  /** {@code FILTER condition}. */
  record Filter(AstExpression condition, Span span) implements Clause {}

  /** {@code SORT keys}. */
  record Sort(List<SortKey> keys, Span span) implements Clause {}

  /**
   * One key of a SORT.
   *
   * @param boundDirection a parameter that overrides {@code descending}: "ASC" or true, "DESC" or
   *     false
   */
  record SortKey(
      AstExpression value, boolean descending, AstExpression.@Nullable Parameter boundDirection) {}

  /** {@code LIMIT offset, count}. */
  record Limit(@Nullable AstExpression offset, AstExpression count, Span span) implements Clause {}

  /**
   * {@code COLLECT keys AGGREGATE aggregates INTO into WITH COUNT INTO count OPTIONS options}.
   *
   * @param keys a bare {@code COLLECT x} is {@code x = x}, with the same span on both sides
   * @param aggregates as written, so their values need not be calls
   */
  record Collect(
      List<Assignment> keys,
      List<Assignment> aggregates,
      @Nullable Into into,
      @Nullable Declaration count,
      @Nullable ObjectLiteral options,
      Span span)
      implements Clause {}

  /** {@code variable = value}. */
  record Assignment(Declaration variable, AstExpression value) {}

  /** {@code INTO variable = projection} or {@code INTO variable KEEP keep}; or with neither. */
  record Into(
      Declaration variable, @Nullable AstExpression projection, List<AstExpression.Name> keep) {}

  /** {@code WINDOW range WITH bounds AGGREGATE aggregates}. Without a range, it counts rows. */
  record Window(
      @Nullable AstExpression range, ObjectLiteral bounds, List<Assignment> aggregates, Span span)
      implements Clause {}

  /** {@code RETURN DISTINCT value}. */
  record Return(boolean distinct, AstExpression value, Span span) implements Clause {}

  /** A clause that changes a collection. */
  sealed interface Write extends Clause {
    SourceName collection();

    @Nullable ObjectLiteral options();
  }

  /** {@code INSERT document INTO collection}. */
  record Insert(
      AstExpression document, SourceName collection, @Nullable ObjectLiteral options, Span span)
      implements Write {}

  /** {@code UPDATE key WITH document IN collection}, or the same with REPLACE. */
  record Update(
      boolean replace,
      @Nullable AstExpression key,
      AstExpression document,
      SourceName collection,
      @Nullable ObjectLiteral options,
      Span span)
      implements Write {}

  /** {@code REMOVE key IN collection}. */
  record Remove(
      AstExpression key, SourceName collection, @Nullable ObjectLiteral options, Span span)
      implements Write {}

  /**
   * {@code UPSERT search INSERT insert UPDATE update IN collection}, or the same with REPLACE.
   *
   * @param byFilter whether the search is {@code FILTER condition} over CURRENT, rather than an
   *     example or a key
   */
  record Upsert(
      boolean byFilter,
      AstExpression search,
      AstExpression insert,
      boolean replace,
      AstExpression update,
      SourceName collection,
      @Nullable ObjectLiteral options,
      Span span)
      implements Write {}
}
