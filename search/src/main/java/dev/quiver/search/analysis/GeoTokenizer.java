package dev.quiver.search.analysis;

import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2Loop;
import com.google.common.geometry.S2Point;
import com.google.common.geometry.S2Polygon;
import com.google.common.geometry.S2Polyline;
import com.google.common.geometry.S2Region;
import com.google.common.geometry.S2RegionCoverer;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.geo.GeoJson;
import dev.quiver.functions.geo.Geometry;
import dev.quiver.search.definition.Settings;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The geo analyzers, which take objects and arrays as shapes, and give the cells that cover them.
 */
public final class GeoTokenizer implements Tokenizer {
  private final boolean pairs;
  private final String kind;
  private final boolean legacy;
  private final List<String> latitude;
  private final List<String> longitude;
  private final S2RegionCoverer coverer;

  GeoTokenizer(String type, Settings properties) {
    pairs = type.equals("geopoint");
    kind = pairs ? "point" : properties.choice("type", "shape", "centroid", "point");
    latitude = pairs ? properties.texts("latitude") : List.of();
    longitude = pairs ? properties.texts("longitude") : List.of();
    if (latitude.isEmpty() != longitude.isEmpty()) {
      throw properties.invalid("'latitude' and 'longitude' must be given together");
    }
    legacy = type.equals("geojson") && properties.flag("legacy", false);
    if (type.equals("geo_s2")) {
      properties.choice("format", "latLngDouble", "latLngInt", "s2Point");
    }
    Settings options = properties.within("options");
    int cells = options.integer("maxCells", 20, 0, 1 << 16);
    int coarsest = options.integer("minLevel", 4, 0, S2CellId.MAX_LEVEL);
    int finest = options.integer("maxLevel", Math.max(23, coarsest), coarsest, S2CellId.MAX_LEVEL);
    properties.put("options", options.kept());
    // Cells are searched by ranges of their ids, so a least level would only multiply them.
    coverer = S2RegionCoverer.builder().setMaxCells(Math.max(1, cells)).setMaxLevel(finest).build();
  }

  /** A string is no shape. */
  @Override
  public List<AnalyzedToken> tokens(String text) {
    return List.of();
  }

  /** The GeoJSON object or {@code [longitude, latitude]} pair that a field's value stands for. */
  public Value geoJson(Value value) {
    if (!pairs) {
      return value;
    }
    if (!latitude.isEmpty()) {
      return ArrayValue.of(at(value, longitude), at(value, latitude));
    }
    return value instanceof ArrayValue pair && pair.size() == 2
        ? ArrayValue.of(pair.get(1), pair.get(0))
        : Value.NULL;
  }

  private static Value at(Value value, List<String> path) {
    Value found = value;
    for (String name : path) {
      found = found.attribute(name);
    }
    return found;
  }

  /** What is indexed of the result of {@link #geoJson}; null if nothing is. */
  public @Nullable Geometry shape(Value geoJson) {
    Geometry shape;
    try {
      shape = parse(geoJson);
    } catch (AqlException e) {
      return null;
    }
    return switch (kind) {
      case "centroid" -> new Geometry.Points(List.of(shape.centroid().normalize()));
      case "point" ->
          shape instanceof Geometry.Points(List<S2Point> points) && points.size() == 1
              ? shape
              : null;
      default -> shape;
    };
  }

  /** A legacy polygon is the smaller side of its ring. */
  public Geometry parse(Value geoJson) {
    Geometry shape = GeoJson.parse(geoJson);
    if (legacy
        && shape instanceof Geometry.Area(S2Polygon polygon)
        && polygon.getArea() > 2 * Math.PI) {
      List<S2Loop> loops = new ArrayList<>();
      for (S2Loop loop : polygon.getLoops()) {
        loops.add(new S2Loop(new ArrayList<>(loop.vertices())));
        loops.getLast().normalize();
      }
      return new Geometry.Area(new S2Polygon(loops));
    }
    return shape;
  }

  /** Cells that hold the whole shape and its centroid, which can lie outside it. */
  public Set<S2CellId> cells(Geometry shape) {
    Set<S2CellId> cells = new LinkedHashSet<>();
    switch (shape) {
      case Geometry.Points(List<S2Point> points) ->
          points.forEach(point -> cells.add(S2CellId.fromPoint(point)));
      case Geometry.Lines(List<S2Polyline> lines) ->
          lines.forEach(line -> cells.addAll(cover(line)));
      case Geometry.Area(S2Polygon polygon) -> cells.addAll(cover(polygon));
    }
    cells.add(S2CellId.fromPoint(shape.centroid()));
    return cells;
  }

  public List<S2CellId> cover(S2Region region) {
    return coverer.getCovering(region).cellIds();
  }
}
