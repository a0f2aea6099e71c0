package dev.quiver.search.geo;

import dev.quiver.frontend.index.IndexAccess;
import dev.quiver.frontend.index.IndexMatcher;
import dev.quiver.frontend.index.IndexQuery;
import dev.quiver.frontend.index.IndexQuery.Comparison;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.store.index.IndexDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Serves bounds on a distance, sorts by one, GEO_IN_RANGE, GEO_CONTAINS and GEO_INTERSECTS. */
public final class GeoMatcher implements IndexMatcher {
  private static final double DESCENT = 400;
  private static final double FUNCTION = 150;

  /** Nothing is known of how places are spread. */
  private static final double NEARBY_SHARE = 0.01;

  @Override
  public List<IndexAccess> match(IndexDefinition index, IndexQuery query) {
    if (!index.type().equals(GeoIndex.NAME)) {
      return List.of();
    }
    Places places = Places.of(index);
    List<IndexAccess> accesses = new Match(index, places, query).accesses();
    return accesses.isEmpty() && places.encoding() == Places.Encoding.GEOJSON
        ? new Match(index, new Places(Places.Encoding.LONGITUDE_FIRST, places.fields()), query)
            .accesses()
        : accesses;
  }

  /** A bound on the distance from a centre. */
  private record Bound(Expression centre, Expression metres, boolean upper) {}

  private record Match(IndexDefinition index, Places places, IndexQuery query) {
    List<IndexAccess> accesses() {
      List<Bound> bounds = bounds();
      Expression region =
          query.conditions().stream()
              .filter(test -> test.calls("GEO_CONTAINS") || test.calls("GEO_INTERSECTS"))
              .map(this::otherShape)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(Expression.NULL);
      Bound outer = bounds.stream().filter(Bound::upper).findFirst().orElse(null);
      double count = query.rows(List.of());
      double cost = DESCENT * query.segments();
      List<IndexAccess> accesses = new ArrayList<>();
      if (!bounds.isEmpty() || !region.equals(Expression.NULL)) {
        Expression centre =
            outer != null
                ? outer.centre()
                : bounds.isEmpty() ? Expression.NULL : bounds.getFirst().centre();
        double rows =
            outer == null && region.equals(Expression.NULL) ? count : NEARBY_SHARE * count;
        accesses.add(
            new IndexAccess(
                List.of(index),
                new GeoSearch(places, 0, false),
                arguments(centre, bounds, region),
                rows,
                cost,
                FUNCTION,
                null));
      }
      if (query.order() instanceof IndexQuery.Order order
          && centre(order.key()) instanceof Expression centre
          && (outer == null || outer.centre().equals(centre))) {
        double rows =
            Math.min(
                count,
                (double) order.limit() * count / Math.max(1, query.rows(query.conditions())));
        accesses.add(
            new IndexAccess(
                List.of(index),
                new GeoSearch(places, order.limit(), order.descending()),
                arguments(centre, bounds, region),
                rows,
                cost + FUNCTION * rows,
                FUNCTION,
                order));
      }
      return accesses;
    }

    private static List<Expression> arguments(
        Expression centre, List<Bound> bounds, Expression region) {
      Function<Boolean, Expression> metres =
          upper ->
              bounds.stream()
                  .filter(bound -> bound.upper() == upper && bound.centre().equals(centre))
                  .map(Bound::metres)
                  .findFirst()
                  .orElse(Expression.NULL);
      return List.of(centre, metres.apply(false), metres.apply(true), region);
    }

    private List<Bound> bounds() {
      List<Bound> bounds = new ArrayList<>();
      for (Comparison comparison : query.comparisons(subject -> centre(subject) != null)) {
        if (comparison.operator() != ScalarOperator.IN) {
          bounds.add(
              new Bound(
                  Objects.requireNonNull(centre(comparison.subject())),
                  comparison.value(),
                  !comparison.isLowerBound()));
        }
      }
      for (Expression test : query.conditions()) {
        // With a seventh argument, the distance may be measured on an ellipsoid.
        if (test.calls("GEO_IN_RANGE")
            && test.arguments().size() < 7
            && otherShape(test) instanceof Expression centre
            && query.isKnown(test.argument(2))
            && query.isKnown(test.argument(3))) {
          bounds.add(new Bound(centre, test.argument(2), false));
          bounds.add(new Bound(centre, test.argument(3), true));
        }
      }
      return bounds;
    }

    /** From where the expression measures the distance to the document's place, if it does. */
    private @Nullable Expression centre(Expression distance) {
      if (distance.calls("GEO_DISTANCE") && distance.arguments().size() == 2) {
        return otherShape(distance);
      }
      for (int own = 0; distance.calls("DISTANCE") && own < 4; own += 2) {
        Expression centre =
            Expression.array(List.of(distance.argument(3 - own), distance.argument(2 - own)));
        if (isPair(distance.argument(own), distance.argument(own + 1)) && query.isKnown(centre)) {
          return centre;
        }
      }
      return null;
    }

    /** Of a call's first two arguments, the known one, if the other is the document's place. */
    private @Nullable Expression otherShape(Expression call) {
      for (int own = 0; own < 2; own++) {
        if (isPlace(call.argument(own)) && query.isKnown(call.argument(1 - own))) {
          return call.argument(1 - own);
        }
      }
      return null;
    }

    private boolean isPlace(Expression shape) {
      if (places.encoding() == Places.Encoding.GEOJSON) {
        return query.reads(shape, places.fields().getFirst().path());
      }
      return (shape.form() == ExpressionKind.Plain.ARRAY || shape.calls("GEO_POINT"))
          && shape.arguments().size() == 2
          && isPair(shape.argument(1), shape.argument(0));
    }

    private boolean isPair(Expression latitude, Expression longitude) {
      return switch (places.encoding()) {
        case LATITUDE_AND_LONGITUDE ->
            query.reads(latitude, places.fields().getFirst().path())
                && query.reads(longitude, places.fields().getLast().path());
        case LATITUDE_FIRST -> isElement(latitude, 0) && isElement(longitude, 1);
        case LONGITUDE_FIRST -> isElement(latitude, 1) && isElement(longitude, 0);
        case GEOJSON -> false;
      };
    }

    private boolean isElement(Expression value, int position) {
      return value.operator() == ScalarOperator.INDEX
          && query.reads(value.argument(0), places.fields().getFirst().path())
          && value.argument(1).equals(Expression.literal(position));
    }
  }
}
