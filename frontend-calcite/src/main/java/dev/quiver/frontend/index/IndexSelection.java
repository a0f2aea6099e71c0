package dev.quiver.frontend.index;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.PrimarySearch;
import dev.quiver.store.index.UnionSearch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses among the indexes of one loop's collection, by its hints and else by cost. */
public final class IndexSelection {
  /** Each alternative of an OR costs a match against every index. */
  private static final int MAX_ALTERNATIVES = 16;

  /** The edge index is built on first use, which a collection this small never pays back. */
  private static final int MIN_EDGES = 4096;

  /** What a scan costs that a hint rules out: more than any search, but not so as to drown sums. */
  private static final double UNWANTED = 1e14;

  private static final List<IndexMatcher> OWN = List.of(new KeyMatcher(), new BoxMatcher());

  private final ScanRel scan;
  private final List<String> hints;
  private final boolean disabled;
  private final List<IndexDefinition> indexes = new ArrayList<>();

  /** Loads the other modules' matchers once a collection has an index. */
  private static final class Provided {
    static final List<IndexMatcher> MATCHERS =
        Stream.concat(
                OWN.stream(),
                ServiceLoader.load(IndexMatcher.class, IndexMatcher.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get))
            .toList();
  }

  /** A choice among the given indexes, whatever the loop's hints. */
  private IndexSelection(ScanRel scan, List<IndexDefinition> among) {
    this.scan = scan;
    hints = List.of();
    disabled = false;
    indexes.addAll(among);
  }

  public IndexSelection(ScanRel scan) {
    this.scan = scan;
    disabled = Casts.toBoolean(scan.options().attribute("disableIndex"));
    boolean secondary = !disabled && scan.planning().allows(OptimizerRule.USE_INDEXES);
    Value hint = scan.options().attribute("indexHint");
    List<String> named =
        (!secondary
                ? List.<Value>of()
                : hint instanceof ArrayValue names ? names.elements() : List.of(hint))
            .stream().filter(StringValue.class::isInstance).map(Casts::toText).toList();
    hints =
        named.isEmpty() || Casts.toBoolean(scan.options().attribute("forceIndexHint"))
            ? named
            : named.stream()
                .filter(
                    name ->
                        IndexDefinition.all(scan.collection()).stream()
                            .anyMatch(index -> index.name().equals(name)))
                .toList();
    if (secondary) {
      if (scan.collection().isEdge()
          && (scan.collection().count() >= MIN_EDGES || hints.contains("edge"))) {
        indexes.add(IndexDefinition.EDGE);
      }
      indexes.addAll(IndexDefinition.of(scan.collection()));
    }
    indexes.removeIf(index -> isForced() && !hints.contains(index.name()));
  }

  /** Whether there is any index to choose, besides the primary one. */
  public boolean hasIndexes() {
    return !indexes.isEmpty();
  }

  boolean isForced() {
    return !hints.isEmpty() && Casts.toBoolean(scan.options().attribute("forceIndexHint"));
  }

  List<String> hints() {
    return hints;
  }

  /**
   * Whether one of the conditions is an OR for each of whose alternatives there is an index, hinted
   * or not. ArangoDB then waives a forced hint.
   */
  boolean servesAlternatives(List<Expression> conditions) {
    IndexSelection any = new IndexSelection(scan, IndexDefinition.all(scan.collection()));
    return conditions.stream()
        .filter(condition -> condition.form() == ExpressionKind.Plain.OR)
        .anyMatch(
            or ->
                or.arguments().stream()
                    .map(Expression::conjuncts)
                    .allMatch(tests -> testsKey(tests) || any.best(tests, null) != null));
  }

  /** Whether the primary index can serve one of the conditions. */
  boolean testsKey(List<Expression> conditions) {
    return !new IndexQuery(scan, conditions, null).comparisons(scan::isKeyOrId).isEmpty();
  }

  /** Whether the primary or another index can be searched for a loop's conditions. */
  public boolean serves(List<Expression> conditions) {
    return byKey(conditions) != null || best(conditions, null) != null;
  }

  /** Whether there is an index, or an OR with an alternative that the primary index serves. */
  public boolean maySearch(List<Expression> conditions) {
    for (Expression condition : conditions) {
      if (condition.form() == ExpressionKind.Plain.OR
          && condition.arguments().stream().anyMatch(part -> byKey(part.conjuncts()) != null)) {
        return true;
      }
    }
    return hasIndexes();
  }

  private @Nullable IndexAccess byKey(List<Expression> conditions) {
    if (disabled || isForced() || !scan.planning().allows(OptimizerRule.LOOK_UP_KEYS)) {
      return null;
    }
    for (IndexQuery.Comparison found :
        new IndexQuery(scan, conditions, null).comparisons(scan::isKeyOrId)) {
      boolean one = found.operator() == ScalarOperator.EQUAL;
      if (one
          || (found.operator() == ScalarOperator.IN
              && found.value().operator() != ScalarOperator.RANGE)) {
        Expression keys = one ? Expression.array(List.of(found.value())) : found.value();
        double rows = scan.planning().statistics().length(keys);
        return new IndexAccess(
            List.of(IndexDefinition.PRIMARY),
            new PrimarySearch(found.subject().path().contains("_id")),
            List.of(keys),
            rows,
            CostModel.KEY_LOOKUP * rows,
            0,
            null);
      }
    }
    return null;
  }

  /** Whether documents may be looked up by their keys. */
  public boolean allowsPrimary() {
    if (!scan.planning().allows(OptimizerRule.LOOK_UP_KEYS)) {
      return false;
    }
    if (hints.isEmpty() || hints.contains("primary")) {
      return !disabled;
    }
    return !isForced()
        && !(best(scan.conditions(), null) instanceof IndexAccess access && isHinted(access));
  }

  /** What it costs to read the loop's documents once, by a scan or an index. */
  public double cost() {
    if (!hasIndexes() && hints.isEmpty()) {
      return scan.cost();
    }
    IndexAccess access = best(scan.conditions(), null);
    if (access != null && (isHinted(access) || hints.isEmpty())) {
      return isHinted(access) ? access.totalCost() : Math.min(scan.cost(), access.totalCost());
    }
    return hints.isEmpty() ? scan.cost() : UNWANTED;
  }

  /** What one search costs; that of an index without a hint is no better than a scan's. */
  public double cost(IndexAccess access) {
    return access.totalCost() + (hints.isEmpty() || isHinted(access) ? 0 : UNWANTED);
  }

  /**
   * The search at the cost by which it competes with the scan: less that of the function calls that
   * it spares the filters above, and free where the query asks for it.
   */
  public IndexAccess againstScan(IndexAccess access) {
    double spared =
        isHinted(access) || Double.isInfinite(access.functionCost())
            ? Double.MAX_VALUE
            : (scan.rows() - access.rows()) * access.functionCost();
    return access.cheaperBy(Math.min(spared, access.totalCost()));
  }

  /**
   * The search for the first rows in an order, if it serves so many outer rows better than one scan
   * does.
   */
  @Nullable IndexAccess forOrder(
      List<Expression> conditions, IndexQuery.Order order, double outerRows) {
    IndexAccess access = best(conditions, order);
    if (access == null || isHinted(access) || Double.isInfinite(access.functionCost())) {
      return access;
    }
    IndexQuery query = new IndexQuery(scan, conditions, order);
    if (!query.comparisons(scan::isKeyOrId).stream()
        .allMatch(found -> found.isLowerBound() || found.isUpperBound())) {
      return null;
    }
    double scanning =
        scan.cost()
            + outerRows * query.rows(conditions) * (access.functionCost() + CostModel.OUTPUT);
    return outerRows * (access.totalCost() + access.rows() * access.functionCost()) < scanning
        ? access
        : null;
  }

  /** The first hinted search that is possible, or else the cheapest; null if none is. */
  public @Nullable IndexAccess best(List<Expression> conditions, IndexQuery.@Nullable Order order) {
    IndexQuery query = new IndexQuery(scan, conditions, order);
    List<IndexAccess> accesses = new ArrayList<>();
    for (IndexDefinition index : indexes) {
      for (IndexMatcher matcher : index.equals(IndexDefinition.EDGE) ? OWN : Provided.MATCHERS) {
        accesses.addAll(matcher.match(index, query));
      }
    }
    for (Expression condition : conditions) {
      if (condition.form() == ExpressionKind.Plain.OR
          && union(condition.arguments()) instanceof IndexAccess union) {
        accesses.add(union);
      }
    }
    double functionCost =
        accesses.stream()
            .mapToDouble(IndexAccess::functionCost)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    return accesses.stream()
        .min(
            Comparator.comparingInt(this::preference)
                .thenComparing(access -> Double.isFinite(access.functionCost()))
                .thenComparingDouble(access -> access.totalCost() + access.rows() * functionCost))
        .orElse(null);
  }

  private @Nullable IndexAccess union(List<Expression> alternatives) {
    List<IndexAccess> parts = new ArrayList<>();
    for (Expression alternative : alternatives) {
      IndexAccess part = byKey(alternative.conjuncts());
      part =
          part != null || alternatives.size() > MAX_ALTERNATIVES
              ? part
              : best(alternative.conjuncts(), null);
      if (part == null) {
        return null;
      }
      parts.add(part);
    }
    return new IndexAccess(
        parts.stream().flatMap(part -> part.indexes().stream()).distinct().toList(),
        new UnionSearch(parts.stream().map(IndexAccess::search).toList()),
        parts.stream().map(part -> Expression.array(part.arguments())).toList(),
        parts.stream().mapToDouble(IndexAccess::rows).sum(),
        parts.stream().mapToDouble(IndexAccess::cost).sum(),
        parts.stream().mapToDouble(IndexAccess::functionCost).max().orElse(0),
        null);
  }

  /** The place among the hints of the last index that the search needs; after them all if none. */
  private int preference(IndexAccess access) {
    int place = 0;
    for (IndexDefinition index : access.indexes()) {
      place =
          Math.max(
              place, hints.contains(index.name()) ? hints.indexOf(index.name()) : hints.size());
    }
    return place;
  }

  private boolean isHinted(IndexAccess access) {
    return preference(access) < hints.size();
  }
}
