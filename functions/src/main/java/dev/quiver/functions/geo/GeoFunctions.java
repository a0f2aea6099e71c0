package dev.quiver.functions.geo;

import com.google.common.geometry.S2Loop;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import java.util.Arrays;
import java.util.Optional;

/** Functions that make, measure and compare shapes on the Earth. */
final class GeoFunctions implements FunctionFamily {
  private static final Shape GEOJSON = Shape.of("type", "coordinates");

  private GeoFunctions() {}

  @AqlFunction(
      name = "DISTANCE",
      summary = "The metres between two places, on a sphere.",
      example = "ROUND(DISTANCE(0, 0, 0, 1))")
  static double haversine(
      NumberValue latitude1,
      NumberValue longitude1,
      NumberValue latitude2,
      NumberValue longitude2) {
    double north = Math.sin(Math.toRadians(latitude2.asDouble() - latitude1.asDouble()) / 2);
    double east = Math.sin(Math.toRadians(longitude2.asDouble() - longitude1.asDouble()) / 2);
    double haversine =
        Math.clamp(
            north * north
                + Math.cos(Math.toRadians(latitude1.asDouble()))
                    * Math.cos(Math.toRadians(latitude2.asDouble()))
                    * east
                    * east,
            0.0,
            1.0);
    return 2 * Earth.RADIUS * Math.atan2(Math.sqrt(haversine), Math.sqrt(1 - haversine));
  }

  @AqlFunction(
      name = "GEO_DISTANCE",
      summary =
          "The metres between the centroids of two shapes, on the `'sphere'` (the default) or on"
              + " `'wgs84'`.",
      example = "ROUND(GEO_DISTANCE([0, 0], [1, 0], 'wgs84'))")
  static double distance(
      FunctionInvocation call, Value first, Value second, Optional<Value> ellipsoid) {
    Geometry from = shape(call, first);
    Geometry to = shape(call, second);
    return earth(call, ellipsoid).distance(from.centroid(), to.centroid());
  }

  @AqlFunction(
      name = "GEO_IN_RANGE",
      summary = "Whether GEO_DISTANCE lies between two bounds, which are included by default.",
      example = "GEO_IN_RANGE([0, 0], [1, 0], 0, 120000)",
      wrongType = ErrorCode.BAD_PARAMETER)
  static boolean inRange(
      FunctionInvocation call,
      Value first,
      Value second,
      NumberValue low,
      NumberValue high,
      Optional<BooleanValue> includeLow,
      Optional<BooleanValue> includeHigh,
      Optional<Value> ellipsoid) {
    double distance = distance(call, first, second, ellipsoid);
    return (distance > low.asDouble()
            || (distance == low.asDouble() && includeLow.orElse(BooleanValue.TRUE).value()))
        && (distance < high.asDouble()
            || (distance == high.asDouble() && includeHigh.orElse(BooleanValue.TRUE).value()));
  }

  @AqlFunction(
      name = "GEO_AREA",
      summary =
          "The square metres of a polygon, with an ellipsoid as for GEO_DISTANCE; 0 for other"
              + " shapes.",
      example = "ROUND(GEO_AREA(GEO_POLYGON([[0, 0], [1, 0], [0, 1], [0, 0]])) / 1e6)")
  static double area(FunctionInvocation call, Value shape, Optional<Value> ellipsoid) {
    return shape(call, shape) instanceof Geometry.Area area
        ? earth(call, ellipsoid).area(area.polygon())
        : 0;
  }

  @AqlFunction(
      name = "GEO_CONTAINS",
      summary = "Whether a polygon holds all of a shape.",
      example = "GEO_CONTAINS(GEO_POLYGON([[0, 0], [4, 0], [0, 4], [0, 0]]), [1, 1])")
  static boolean contains(FunctionInvocation call, ObjectValue polygon, Value shape) {
    if (!(shape(call, polygon) instanceof Geometry.Area area)) {
      throw call.reject("only a Polygon or a MultiPolygon can contain a shape");
    }
    return area.contains(shape(call, shape));
  }

  @AqlFunction(
      name = "GEO_INTERSECTS",
      summary = "Whether two shapes share a point.",
      example =
          "GEO_INTERSECTS(GEO_LINESTRING([[0, 0], [2, 2]]), GEO_LINESTRING([[0, 2], [2, 0]]))")
  static boolean intersects(FunctionInvocation call, ObjectValue first, Value second) {
    return shape(call, first).intersects(shape(call, second));
  }

  @AqlFunction(
      name = "GEO_EQUALS",
      summary = "Whether two shapes have the same vertices in the same order.",
      example = "GEO_EQUALS(GEO_POINT(1, 2), GEO_POINT(1, 2, 300))")
  static boolean areEqual(FunctionInvocation call, ObjectValue first, ObjectValue second) {
    return shape(call, first).equals(shape(call, second));
  }

  @AqlFunction(
      name = "IS_IN_POLYGON",
      summary =
          "Whether a ring of `[latitude, longitude]` pairs holds a point, given as two numbers or"
              + " as a pair. A last argument of true means that all pairs have the longitude"
              + " first.",
      example = "IS_IN_POLYGON([[0, 0], [0, 4], [4, 0]], 1, 1)")
  static boolean isInPolygon(
      FunctionInvocation call,
      Value ring,
      Value latitudeOrPoint,
      Optional<Value> longitudeOrOrder,
      Optional<Boolean> order) {
    ArrayValue positions = call.expect(ArrayValue.class, ring, ErrorCode.ARRAY_EXPECTED);
    Value third = longitudeOrOrder.orElse(Value.NULL);
    boolean longitudeFirst = order.orElse(false) || third.equals(BooleanValue.TRUE);
    Value point =
        position(
            call,
            latitudeOrPoint instanceof ArrayValue
                ? latitudeOrPoint
                : longitudeFirst
                    ? ArrayValue.of(third, latitudeOrPoint)
                    : ArrayValue.of(latitudeOrPoint, third));
    try {
      S2Loop loop = GeoJson.loop(positions, longitudeFirst);
      loop.normalize();
      return loop.contains(GeoJson.point(point, longitudeFirst));
    } catch (AqlException e) {
      throw call.reject(e.code(), e.getMessage());
    }
  }

  @AqlFunction(name = "GEO_POINT", summary = "A GeoJSON Point.", example = "GEO_POINT(2.35, 48.85)")
  static Value point(NumberValue longitude, NumberValue latitude, Optional<NumberValue> elevation) {
    return geoJson(
        "Point",
        elevation.isPresent()
            ? ArrayValue.of(longitude, latitude, elevation.get())
            : ArrayValue.of(longitude, latitude));
  }

  @AqlFunction(
      name = "GEO_MULTIPOINT",
      summary = "A GeoJSON MultiPoint of at least two positions.",
      example = "GEO_MULTIPOINT([[0, 0], [1, 1]]).type",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value multiPoint(FunctionInvocation call, ArrayValue positions) {
    return geoJson("MultiPoint", nested(call, positions, 2));
  }

  @AqlFunction(
      name = "GEO_LINESTRING",
      summary = "A GeoJSON LineString through at least two positions.",
      example = "GEO_LINESTRING([[0, 0], [1, 1]]).type",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value lineString(FunctionInvocation call, ArrayValue positions) {
    return geoJson("LineString", nested(call, positions, 2));
  }

  @AqlFunction(
      name = "GEO_MULTILINESTRING",
      summary = "A GeoJSON MultiLineString.",
      example = "GEO_MULTILINESTRING([[[0, 0], [1, 1]]]).type",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value multiLineString(FunctionInvocation call, ArrayValue lines) {
    return geoJson("MultiLineString", nested(call, lines, 1, 2));
  }

  @AqlFunction(
      name = "GEO_POLYGON",
      summary =
          "A checked GeoJSON Polygon from one closed ring, or from an array of an outer ring and"
              + " its holes.",
      example = "GEO_POLYGON([[0, 0], [1, 0], [0, 1], [0, 0]]).type",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value polygon(FunctionInvocation call, ArrayValue rings) {
    boolean oneRing =
        rings.size() > 0
            && rings.get(0) instanceof ArrayValue first
            && first.size() > 0
            && !(first.get(0) instanceof ArrayValue);
    return checked(
        call, geoJson("Polygon", nested(call, oneRing ? ArrayValue.of(rings) : rings, 0, 3)));
  }

  @AqlFunction(
      name = "GEO_MULTIPOLYGON",
      summary = "A checked GeoJSON MultiPolygon of at least two polygons, each an array of rings.",
      example =
          "GEO_MULTIPOLYGON([[[[0, 0], [1, 0], [0, 1], [0, 0]]], [[[5, 5], [6, 5], [5, 6], [5,"
              + " 5]]]]).type",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value multiPolygon(FunctionInvocation call, ArrayValue polygons) {
    return checked(call, geoJson("MultiPolygon", nested(call, polygons, 2, 0, 3)));
  }

  /** Checks arrays around positions, each level of which has at least so many elements. */
  private static Value nested(FunctionInvocation call, Value coordinates, int... leastSizes) {
    if (leastSizes.length == 0) {
      return position(call, coordinates);
    }
    ArrayValue array = call.expect(ArrayValue.class, coordinates);
    if (array.size() < leastSizes[0]) {
      throw call.reject("expected at least " + leastSizes[0] + " elements, got " + array.size());
    }
    int[] inner = Arrays.copyOfRange(leastSizes, 1, leastSizes.length);
    array.elements().forEach(element -> nested(call, element, inner));
    return coordinates;
  }

  private static Value position(FunctionInvocation call, Value position) {
    int size = call.numbers(call.expect(ArrayValue.class, position)).length;
    if (size < 2 || size > 3) {
      throw call.reject("a position has two or three numbers");
    }
    return position;
  }

  private static Value geoJson(String type, Value coordinates) {
    return ObjectValue.of(GEOJSON, Value.of(type), coordinates);
  }

  private static Value checked(FunctionInvocation call, Value geoJson) {
    shape(call, geoJson);
    return geoJson;
  }

  private static Geometry shape(FunctionInvocation call, Value value) {
    try {
      return GeoJson.parse(value);
    } catch (AqlException e) {
      throw call.reject(e.code(), e.getMessage());
    }
  }

  private static Earth earth(FunctionInvocation call, Optional<Value> ellipsoid) {
    String name = ellipsoid.map(Casts::toText).orElse("sphere");
    if (!name.equals("sphere") && !name.equals("wgs84")) {
      call.warn(ErrorCode.BAD_PARAMETER, "unknown ellipsoid '" + name + "'; using 'sphere'");
    }
    return name.equals("wgs84") ? Earth.WGS84 : Earth.SPHERE;
  }
}
