package dev.quiver.search.query;

import com.google.common.collect.Range;
import com.google.common.geometry.S1Angle;
import com.google.common.geometry.S2Cap;
import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2Point;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.geo.Geometry;
import dev.quiver.search.analysis.GeoTokenizer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Predicate;

/** The geo functions on a field: cells give candidates, and their exact shapes decide. */
final class GeoConditions {
  private static final double EARTH_RADIUS = 6_371_000;

  /** In radians, what rounding may put between a distance and the cap that is drawn for it. */
  private static final double MARGIN = 1e-9;

  private final FieldScope field;
  private final GeoTokenizer geo;
  private final Geometry given;

  private GeoConditions(FieldScope field, GeoTokenizer geo, Geometry given) {
    this.field = field;
    this.geo = geo;
    this.given = given;
  }

  /** The first argument is the shape that is not the field. */
  private static Matcher on(
      FieldScope field, SearchArguments arguments, Function<GeoConditions, Matcher> condition) {
    if (field.analyzer().tokenizer() instanceof GeoTokenizer geo) {
      return condition.apply(new GeoConditions(field, geo, geo.parse(arguments.get(0))));
    }
    if (field.isUnindexed()) {
      return Matcher.NONE;
    }
    throw arguments.wrong("'" + field.analyzer().name() + "' is no geo analyzer");
  }

  static Matcher distance(FieldScope field, ScalarOperator operator, SearchArguments arguments) {
    if (operator == ScalarOperator.NOT_EQUAL) {
      return BooleanMatchers.not(distance(field, ScalarOperator.EQUAL, arguments));
    }
    if (!(arguments.get(1) instanceof NumberValue metres)) {
      throw arguments.wrong(
          "a distance can be compared only with a number, not " + arguments.get(1));
    }
    boolean bounded =
        operator != ScalarOperator.GREATER && operator != ScalarOperator.GREATER_OR_EQUAL;
    return on(
        field,
        arguments,
        self ->
            self.around(
                bounded ? metres.asDouble() : Double.MAX_VALUE,
                distance -> operator.test(Value.of(distance), metres)));
  }

  static Matcher inRange(FieldScope field, SearchArguments arguments) {
    double low = arguments.number(1);
    double high = arguments.number(2);
    boolean withLow = arguments.flag(3, true);
    boolean withHigh = arguments.flag(4, true);
    if (arguments.size() > 5) {
      throw arguments.wrong("an index measures only on the sphere");
    }
    return on(
        field,
        arguments,
        self ->
            self.around(
                high,
                distance ->
                    (withLow ? distance >= low : distance > low)
                        && (withHigh ? distance <= high : distance < high)));
  }

  static Matcher intersects(FieldScope field, SearchArguments arguments) {
    return on(field, arguments, self -> self.overlapping(self.given::intersects));
  }

  static Matcher contains(FieldScope field, SearchArguments arguments, boolean fieldFirst) {
    return on(
        field,
        arguments,
        self ->
            self.overlapping(
                shape -> fieldFirst ? holds(shape, self.given) : holds(self.given, shape)));
  }

  private static boolean holds(Geometry outer, Geometry inner) {
    return switch (outer) {
      case Geometry.Area area -> area.contains(inner);
      case Geometry _ when inner instanceof Geometry.Points(List<S2Point> points) ->
          points.stream().allMatch(point -> outer.intersects(new Geometry.Points(List.of(point))));
      default -> outer.equals(inner);
    };
  }

  private Matcher around(double radius, DoublePredicate test) {
    S2Point centre = given.centroid();
    S2Cap cap =
        S2Cap.fromAxisAngle(
            centre.normalize(),
            S1Angle.radians(Math.clamp(radius / EARTH_RADIUS, 0, Math.PI) + MARGIN));
    return inCells(
        geo.cover(cap), shape -> test.test(shape.centroid().angle(centre) * EARTH_RADIUS));
  }

  private Matcher overlapping(Predicate<Geometry> test) {
    return inCells(geo.cells(given), test);
  }

  /** A cell overlaps those within it, which have a range of ids, and those that it lies in. */
  private Matcher inCells(Collection<S2CellId> cells, Predicate<Geometry> test) {
    Set<Range<Long>> ranges = new HashSet<>();
    for (S2CellId cell : cells) {
      ranges.add(Range.closed(cell.rangeMin().id(), cell.rangeMax().id()));
      for (int level = 0; level < cell.level(); level++) {
        ranges.add(Range.singleton(cell.parent(level).id()));
      }
    }
    TextField text = field.text();
    return ranges.isEmpty()
        ? Matcher.NONE
        : new BooleanMatchers.Checked(
            PointsMatcher.of(text.name(), List.copyOf(ranges)),
            text,
            value -> geo.shape(value) instanceof Geometry shape && test.test(shape));
  }
}
