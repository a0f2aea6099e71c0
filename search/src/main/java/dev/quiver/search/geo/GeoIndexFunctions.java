package dev.quiver.search.geo;

import com.google.common.geometry.R1Interval;
import com.google.common.geometry.S1Interval;
import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2LatLngRect;
import com.google.common.geometry.S2Point;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.SnapshotView;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.index.IndexCandidates;
import dev.quiver.store.index.IndexDefinition;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The functions that read a collection through its first geo index. */
public final class GeoIndexFunctions implements FunctionFamily {
  private static final long DEFAULT_LIMIT = 100;

  /** In radians, under a millimetre: what the round trip through space may move a point. */
  private static final double ROUNDING = 1e-14;

  private record Hit(ObjectValue document, S2Point place) {
    double metres(S2Point centre) {
      return place.angle(centre) * Ball.EARTH_METRES;
    }
  }

  @AqlFunction(
      name = "NEAR",
      summary =
          "The documents nearest to a place by the collection's geo index, 100 by default. A last"
              + " argument names an attribute for the distance.",
      example = "NEAR(places, 48.85, 2.35, 1)[*].name",
      purity = ScalarFunction.Purity.STABLE,
      collectionNames = 0)
  static Value near(
      FunctionInvocation call,
      String collection,
      Value latitude,
      Value longitude,
      Optional<Value> limit,
      Optional<Value> distanceName) {
    S2Point centre = centre(call, latitude, longitude);
    long most =
        limit
            .filter(value -> !value.isNull())
            .map(value -> (long) number(call, value, "limit"))
            .orElse(DEFAULT_LIMIT);
    List<Hit> hits =
        find(
            call,
            collection,
            (index, found) -> index.nearest(centre, Math.max(1, most), (_, _) -> true, found));
    return byDistance(call, hits.stream(), centre, Math.max(0, most), distanceName);
  }

  @AqlFunction(
      name = "WITHIN",
      summary = "The documents within so many metres of a place, nearest first. Otherwise as NEAR.",
      example = "WITHIN(places, 48.85, 2.35, 5000)[*].name",
      purity = ScalarFunction.Purity.STABLE,
      collectionNames = 0)
  static Value within(
      FunctionInvocation call,
      String collection,
      Value latitude,
      Value longitude,
      Value radius,
      Optional<Value> distanceName) {
    S2Point centre = centre(call, latitude, longitude);
    double metres = number(call, radius, "radius");
    Ball ball = new Ball(centre, Ball.chord(metres));
    List<Hit> hits = find(call, collection, (index, found) -> index.within(ball::touches, found));
    return byDistance(
        call,
        hits.stream().filter(hit -> hit.metres(centre) <= metres),
        centre,
        Long.MAX_VALUE,
        distanceName);
  }

  @AqlFunction(
      name = "WITHIN_RECTANGLE",
      summary =
          "The documents between the latitudes and the longitudes of two corners, by the"
              + " collection's geo index.",
      example = "WITHIN_RECTANGLE(places, 48, 2, 49, 3)[*].name",
      purity = ScalarFunction.Purity.STABLE,
      collectionNames = 0)
  static Value withinRectangle(
      FunctionInvocation call,
      String collection,
      Value latitude1,
      Value longitude1,
      Value latitude2,
      Value longitude2) {
    R1Interval north =
        radians(
            number(call, latitude1, "latitude"), number(call, latitude2, "latitude"), Math.PI / 2);
    R1Interval east =
        radians(
            number(call, longitude1, "longitude"), number(call, longitude2, "longitude"), Math.PI);
    S2LatLngRect rectangle = new S2LatLngRect(north, new S1Interval(east.lo(), east.hi()));
    Ball ball = Ball.of(rectangle.getCapBound());
    return new ArrayValue(
        find(call, collection, (index, found) -> index.within(ball::touches, found)).stream()
            .filter(hit -> rectangle.contains(new S2LatLng(hit.place())))
            .<Value>map(Hit::document)
            .toList());
  }

  private static R1Interval radians(double first, double second, double most) {
    return new R1Interval(
        Math.clamp(Math.toRadians(Math.min(first, second)) - ROUNDING, -most, most),
        Math.clamp(Math.toRadians(Math.max(first, second)) + ROUNDING, -most, most));
  }

  private static double number(FunctionInvocation call, Value value, String role) {
    if (value instanceof NumberValue number) {
      return number.asDouble();
    }
    throw call.fail(ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, "the " + role + " must be a number");
  }

  private static S2Point centre(FunctionInvocation call, Value latitude, Value longitude) {
    return S2LatLng.fromDegrees(
            number(call, latitude, "latitude"), number(call, longitude, "longitude"))
        .toPoint();
  }

  private static List<Hit> find(
      FunctionInvocation call, String name, BiConsumer<PlaceTrees, IndexCandidates> search) {
    CollectionSnapshot collection = SnapshotView.of(call.context()).collection(name);
    Places places =
        IndexDefinition.of(collection).stream()
            .filter(index -> index.type().equals(GeoIndex.NAME))
            .findFirst()
            .map(Places::of)
            .orElseThrow(
                () ->
                    call.fail(
                        ErrorCode.GEO_INDEX_MISSING,
                        "no suitable geo index found for geo restriction on '" + name + "'"));
    IndexCandidates found = new IndexCandidates(collection, null, call.context()::checkCancelled);
    search.accept(PlaceTrees.open(places, collection, found::checkCancelled), found);
    return found.documents(call.context()::checkAllocation, Long.MAX_VALUE).stream()
        .map(
            document ->
                new Hit(
                    (ObjectValue) document, Objects.requireNonNull(places.in(document)).centroid()))
        .toList();
  }

  private static Value byDistance(
      FunctionInvocation call,
      Stream<Hit> hits,
      S2Point centre,
      long limit,
      Optional<Value> distanceName) {
    Value name = distanceName.orElse(Value.NULL);
    if (!name.isNull() && !(name instanceof StringValue)) {
      throw call.fail(
          ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, "the distance's name must be a string");
    }
    return new ArrayValue(
        hits.sorted(Comparator.comparingDouble(hit -> hit.metres(centre)))
            .limit(limit)
            .<Value>map(
                hit -> {
                  if (name.isNull()) {
                    return hit.document();
                  }
                  Map<String, Value> attributes = hit.document().toMap();
                  attributes.put(Casts.toText(name), Value.of(hit.metres(centre)));
                  return ObjectValue.of(attributes);
                })
            .toList());
  }
}
