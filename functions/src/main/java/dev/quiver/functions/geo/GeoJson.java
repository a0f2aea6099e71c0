package dev.quiver.functions.geo;

import com.google.common.geometry.S2Error;
import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2Loop;
import com.google.common.geometry.S2Point;
import com.google.common.geometry.S2Polygon;
import com.google.common.geometry.S2Polyline;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.PreparedArgumentCache;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads GeoJSON. What is malformed fails with {@link ErrorCode#BAD_PARAMETER}. */
public final class GeoJson {
  private static final long BYTES_PER_VERTEX = 200;

  /**
   * Polygons are costly to check and index, and one argument of a predicate is mostly a constant.
   */
  private static final PreparedArgumentCache<Identity, Geometry> AREAS =
      new PreparedArgumentCache<>(
          key -> read(key.value()),
          (_, shape) ->
              shape instanceof Geometry.Area area
                  ? BYTES_PER_VERTEX * area.polygon().getNumVertices()
                  : 0);

  private GeoJson() {}

  /** The shape of a GeoJSON object, or the point of a {@code [longitude, latitude]} pair. */
  public static Geometry parse(Value value) {
    if (value instanceof ArrayValue) {
      return new Geometry.Points(List.of(point(value, true)));
    }
    return Casts.toText(value.attribute("type")).endsWith("Polygon")
        ? AREAS.get(new Identity(value))
        : read(value);
  }

  static S2Point point(Value position, boolean longitudeFirst) {
    if (!(position instanceof ArrayValue array)
        || array.size() < 2
        || array.size() > 3
        || !array.elements().stream().allMatch(NumberValue.class::isInstance)) {
      throw invalid("a position must be an array of two or three numbers");
    }
    return S2LatLng.fromDegrees(
            Casts.toDouble(array.get(longitudeFirst ? 1 : 0)),
            Casts.toDouble(array.get(longitudeFirst ? 0 : 1)))
        .normalized()
        .toPoint();
  }

  /**
   * The loop through these positions, whose last may repeat the first. Its inside is on the left.
   */
  static S2Loop loop(Value positions, boolean longitudeFirst) {
    List<S2Point> vertices = vertices(positions, longitudeFirst);
    if (vertices.size() > 1 && vertices.getFirst().equalsPoint(vertices.getLast())) {
      vertices.removeLast();
    }
    if (vertices.size() < 3) {
      throw invalid("a ring needs three distinct positions");
    }
    S2Loop loop = new S2Loop(vertices);
    S2Error error = new S2Error();
    if (loop.findValidationError(error)) {
      throw invalid(error.text());
    }
    return loop;
  }

  private static Geometry read(Value value) {
    Value coordinates = value.attribute("coordinates");
    return switch (Casts.toText(value.attribute("type")).toLowerCase(Locale.ROOT)) {
      case "point" -> new Geometry.Points(List.of(point(coordinates, true)));
      case "multipoint" ->
          new Geometry.Points(
              parts(coordinates).stream().map(position -> point(position, true)).toList());
      case "linestring" -> new Geometry.Lines(List.of(line(coordinates)));
      case "multilinestring" ->
          new Geometry.Lines(parts(coordinates).stream().map(GeoJson::line).toList());
      case "polygon" -> area(List.of(coordinates));
      case "multipolygon" -> area(parts(coordinates));
      default -> throw invalid("the type must be Point, LineString, Polygon or their Multi forms");
    };
  }

  private static S2Polyline line(Value positions) {
    List<S2Point> vertices = vertices(positions, true);
    if (vertices.size() < 2) {
      throw invalid("a line needs two distinct positions");
    }
    return new S2Polyline(vertices);
  }

  private static Geometry area(List<Value> polygons) {
    List<S2Loop> loops = new ArrayList<>();
    for (Value rings : polygons) {
      int outer = loops.size();
      for (Value ring : parts(rings)) {
        List<Value> positions = parts(ring);
        if (!point(positions.getFirst(), true).equalsPoint(point(positions.getLast(), true))) {
          throw invalid("a ring must end where it starts");
        }
        S2Loop loop = loop(ring, true);
        if (loops.size() > outer && !loops.get(outer).contains(loop)) {
          // A hole may run either way.
          loop.invert();
          if (!loops.get(outer).contains(loop)) {
            throw invalid("a hole must lie within the first ring");
          }
        }
        loops.add(loop);
      }
    }
    S2Polygon polygon = new S2Polygon(loops);
    S2Error error = new S2Error();
    if (polygon.findValidationError(error)) {
      throw invalid(error.text());
    }
    return new Geometry.Area(polygon);
  }

  /** The points, without immediate repeats. */
  private static List<S2Point> vertices(Value positions, boolean longitudeFirst) {
    List<S2Point> vertices = new ArrayList<>();
    for (Value position : parts(positions)) {
      S2Point point = point(position, longitudeFirst);
      if (vertices.isEmpty() || !vertices.getLast().equalsPoint(point)) {
        vertices.add(point);
      }
    }
    return vertices;
  }

  private static List<Value> parts(Value coordinates) {
    if (!(coordinates instanceof ArrayValue array) || array.size() == 0) {
      throw invalid("coordinates must be arrays that are not empty");
    }
    return array.elements();
  }

  private static AqlException invalid(String problem) {
    return new AqlException(ErrorCode.BAD_PARAMETER, "invalid GeoJSON: " + problem);
  }

  /** A key that costs the same for a polygon of any size. */
  private record Identity(Value value) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity key && key.value == value;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(value);
    }
  }
}
