package dev.quiver.search.geo;

import com.google.common.geometry.S2LatLng;
import com.google.common.geometry.S2Point;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Vector;
import dev.quiver.functions.geo.GeoJson;
import dev.quiver.functions.geo.Geometry;
import dev.quiver.store.index.BoxTree;
import dev.quiver.store.index.BuildBudget;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexedField;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where documents have their places, and the boxes in space that hold them. */
record Places(Encoding encoding, List<IndexedField> fields) {
  /** How the fields spell a place. */
  enum Encoding {
    LATITUDE_AND_LONGITUDE,
    LATITUDE_FIRST,
    LONGITUDE_FIRST,
    GEOJSON
  }

  static Places of(IndexDefinition index) {
    List<IndexedField> fields = index.fields();
    return new Places(
        fields.size() == 2
            ? Encoding.LATITUDE_AND_LONGITUDE
            : index.is("geoJson") ? Encoding.GEOJSON : Encoding.LATITUDE_FIRST,
        fields);
  }

  /** The point at two numbers that are in range; else null. */
  static @Nullable S2Point point(Value latitude, Value longitude) {
    return latitude instanceof NumberValue north
            && longitude instanceof NumberValue east
            && Math.abs(north.asDouble()) <= 90
            && Math.abs(east.asDouble()) <= 180
        ? S2LatLng.fromDegrees(north.asDouble(), east.asDouble()).toPoint()
        : null;
  }

  /** What the geo functions make of a value; null if it is malformed or a pair out of range. */
  static @Nullable Geometry shape(Value value) {
    if (value instanceof ArrayValue pair
        ? pair.size() < 2 || point(pair.get(1), pair.get(0)) == null
        : !(value instanceof ObjectValue)) {
      return null;
    }
    try {
      return GeoJson.parse(value);
    } catch (AqlException malformed) {
      return null;
    }
  }

  /** A document's place; null if it has none. */
  @Nullable Geometry in(Value document) {
    return read(fields.getFirst().in(document), fields.getLast().in(document));
  }

  private @Nullable Geometry read(Value first, Value last) {
    if (encoding == Encoding.GEOJSON) {
      return shape(first);
    }
    int latitude = encoding == Encoding.LATITUDE_FIRST ? 0 : 1;
    S2Point point =
        encoding == Encoding.LATITUDE_AND_LONGITUDE
            ? point(first, last)
            : first instanceof ArrayValue pair && pair.size() >= 2
                ? point(pair.get(latitude), pair.get(1 - latitude))
                : null;
    return point == null ? null : new Geometry.Points(List.of(point));
  }

  IndexSegments segments() {
    return new IndexSegments(
        "places 1 "
            + encoding
            + " "
            + fields.stream().map(field -> Value.of(field.toString())).toList(),
        (documents, firstRow, size, _, budget) -> build(documents, firstRow, size, budget));
  }

  /** A box holds its shape, for containment, and the shape's centroid, for distances. */
  private MemorySegment build(Column documents, int firstRow, int size, BuildBudget budget) {
    Vector first = budget.read(fields.getFirst(), documents, firstRow, size);
    Vector last =
        fields.size() == 1 ? null : budget.read(fields.getLast(), documents, firstRow, size);
    BoxTree.Builder tree = new BoxTree.Builder(3, false, size, budget);
    double[] least = new double[3];
    double[] greatest = new double[3];
    for (int row = 0; row < size; row++) {
      Geometry shape = read(first.get(row), last == null ? Value.NULL : last.get(row));
      if (shape instanceof Geometry.Points(List<S2Point> points) && points.size() == 1) {
        Arrays.setAll(least, points.getFirst()::get);
        tree.add(row, least, least);
      } else if (shape != null && Ball.centroid(shape) instanceof S2Point centroid) {
        budget.checkCancelled();
        Ball ball = Ball.around(shape);
        Arrays.setAll(
            least, axis -> Math.min(centroid.get(axis), ball.centre().get(axis) - ball.radius()));
        Arrays.setAll(
            greatest,
            axis -> Math.max(centroid.get(axis), ball.centre().get(axis) + ball.radius()));
        tree.add(row, least, greatest);
      } else {
        tree.addStray(row);
      }
    }
    return tree.build();
  }
}
