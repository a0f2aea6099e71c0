package dev.quiver.search.query;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.quiver.search.inverted.Postings;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.util.DocIdSetBuilder;
import org.roaringbitmap.RoaringBitmap;

/** The documents with a point, a number or the id of a cell, in some closed ranges. */
record PointsMatcher(String field, RangeSet<Long> ranges) implements Matcher {
  static Matcher of(String field, List<Range<Long>> ranges) {
    return new PointsMatcher(field, ImmutableRangeSet.unionOf(ranges));
  }

  static Matcher between(String field, long low, long high) {
    return low > high ? NONE : of(field, List.of(Range.closed(low, high)));
  }

  @Override
  public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
    DocIdSetBuilder found = new DocIdSetBuilder(part.reader().maxDoc());
    if (part.reader().getPointValues(field) instanceof PointValues points) {
      points.intersect(new Collector(found));
    }
    return Postings.of(found, among);
  }

  @Override
  public long estimate(SegmentSnapshot part) throws IOException {
    return part.reader().getPointValues(field) instanceof PointValues points
        ? points.estimatePointCount(new Collector(new DocIdSetBuilder(part.reader().maxDoc())))
        : 0;
  }

  private final class Collector implements PointValues.IntersectVisitor {
    private final DocIdSetBuilder found;
    private final Range<Long> hull = ranges.span();
    private final long low = hull.lowerEndpoint();
    private final long high = hull.upperEndpoint();
    private final boolean hasGaps = !ranges.encloses(hull);
    private DocIdSetBuilder.BulkAdder adder;

    Collector(DocIdSetBuilder found) {
      this.found = found;
      adder = found.grow(0);
    }

    @Override
    public void grow(int count) {
      adder = found.grow(count);
    }

    @Override
    public void visit(int document) {
      adder.add(document);
    }

    @Override
    public void visit(int document, byte[] packed) {
      long point = LongPoint.decodeDimension(packed, 0);
      if (point >= low && point <= high && (!hasGaps || ranges.contains(point))) {
        adder.add(document);
      }
    }

    @Override
    public PointValues.Relation compare(byte[] least, byte[] greatest) {
      Range<Long> cell =
          Range.closed(LongPoint.decodeDimension(least, 0), LongPoint.decodeDimension(greatest, 0));
      if (!ranges.intersects(cell)) {
        return PointValues.Relation.CELL_OUTSIDE_QUERY;
      }
      return ranges.encloses(cell)
          ? PointValues.Relation.CELL_INSIDE_QUERY
          : PointValues.Relation.CELL_CROSSES_QUERY;
    }
  }
}
