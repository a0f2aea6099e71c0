package dev.quiver.search.query;

import dev.quiver.core.value.Value;
import dev.quiver.search.inverted.LuceneFieldNames;
import dev.quiver.search.inverted.Postings;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Matchers that combine others. */
final class BooleanMatchers {
  private BooleanMatchers() {}

  /** The documents that match at least so many of the conditions. */
  static Matcher atLeast(long count, List<? extends Matcher> conditions) {
    if (count > conditions.size()) {
      return Matcher.NONE;
    }
    if (conditions.isEmpty()) {
      return Matcher.ALL;
    }
    if (count == conditions.size()) {
      return count == 1 ? conditions.getFirst() : new All(conditions);
    }
    return new AtLeast((int) Math.max(0, count), conditions);
  }

  static Matcher all(List<? extends Matcher> conditions) {
    return atLeast(conditions.size(), conditions);
  }

  static Matcher any(List<? extends Matcher> conditions) {
    return atLeast(1, conditions);
  }

  static Matcher not(Matcher condition) {
    if (condition == Matcher.ALL || condition == Matcher.NONE) {
      return condition == Matcher.ALL ? Matcher.NONE : Matcher.ALL;
    }
    return (part, among) -> RoaringBitmap.andNot(among, condition.match(part, among));
  }

  private static void explainEach(
      List<? extends Matcher> conditions,
      SegmentSnapshot part,
      RoaringBitmap matches,
      float boost,
      MatchListener evidence)
      throws IOException {
    for (Matcher condition : matches.isEmpty() ? List.<Matcher>of() : conditions) {
      condition.explain(part, matches, boost, evidence);
    }
  }

  /** The rarest condition goes first, and each narrows the candidates of the next. */
  private record All(List<? extends Matcher> conditions) implements Matcher {
    @Override
    public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
      long[] order = new long[conditions.size()];
      for (int index = 0; index < order.length; index++) {
        order[index] =
            Math.min(conditions.get(index).estimate(part), Integer.MAX_VALUE) << Integer.SIZE
                | index;
      }
      Arrays.sort(order);
      RoaringBitmap left = among;
      for (int index = 0; index < order.length && !left.isEmpty(); index++) {
        left = conditions.get((int) order[index]).match(part, left);
      }
      return left;
    }

    @Override
    public long estimate(SegmentSnapshot part) throws IOException {
      long least = Long.MAX_VALUE;
      for (Matcher condition : conditions) {
        least = Math.min(least, condition.estimate(part));
      }
      return least;
    }

    @Override
    public void explain(
        SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
        throws IOException {
      explainEach(conditions, part, match(part, among), boost, evidence);
    }
  }

  private record AtLeast(int count, List<? extends Matcher> conditions) implements Matcher {
    /** The bitmap at each index has the documents that have matched so many conditions so far. */
    @Override
    public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
      RoaringBitmap[] reached = new RoaringBitmap[count + 1];
      Arrays.setAll(reached, times -> times == 0 ? among : new RoaringBitmap());
      for (int index = 0; index < conditions.size() && count > 0; index++) {
        int needed = Math.max(0, count - (conditions.size() - index));
        RoaringBitmap matches = conditions.get(index).match(part, reached[needed]);
        for (int times = Math.min(count, index + 1); times > needed; times--) {
          reached[times].or(times == 1 ? matches : RoaringBitmap.and(reached[times - 1], matches));
        }
      }
      return reached[count];
    }

    @Override
    public long estimate(SegmentSnapshot part) throws IOException {
      long sum = 0;
      for (Matcher condition : conditions) {
        sum += condition.estimate(part);
      }
      return count == 0 ? Matcher.super.estimate(part) : sum / count;
    }

    @Override
    public void explain(
        SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
        throws IOException {
      explainEach(conditions, part, count <= 1 ? among : match(part, among), boost, evidence);
    }
  }

  record Boost(Matcher condition, float factor) implements Matcher {
    @Override
    public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
      return condition.match(part, among);
    }

    @Override
    public long estimate(SegmentSnapshot part) throws IOException {
      return condition.estimate(part);
    }

    @Override
    public void explain(
        SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
        throws IOException {
      condition.explain(part, among, boost * factor, evidence);
    }
  }

  /** The candidates for which one of the whole values that the index keeps passes a test. */
  record Checked(Matcher candidates, TextField field, Predicate<Value> test) implements Matcher {
    @Override
    public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
      BinaryDocValues kept =
          DocValues.getBinary(part.reader(), LuceneFieldNames.originals(field.name()));
      RoaringBitmap passed = new RoaringBitmap();
      Postings.forEach(
          kept,
          candidates.match(part, among),
          document -> {
            field.checkCancelled().run();
            if (Postings.values(kept).stream().anyMatch(test)) {
              passed.add(document);
            }
          });
      return passed;
    }
  }

  /**
   * The documents with a nested array in which the number of matching elements is within bounds.
   *
   * @param arrays finds the documents that have the array
   * @param elements finds its elements
   */
  record Nested(Matcher arrays, Matcher elements, Matcher condition, long least, long most)
      implements Matcher {
    @Override
    public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
      RoaringBitmap holders = arrays.match(part, among);
      PeekableIntIterator matching =
          condition.match(part, elementsOf(part, holders)).getIntIterator();
      RoaringBitmap matches = new RoaringBitmap();
      for (int holder : holders.toArray()) {
        int count = 0;
        for (; matching.hasNext() && part.parent(matching.peekNext()) == holder; matching.next()) {
          count++;
        }
        if (count >= least && count <= most) {
          matches.add(holder);
        }
      }
      return matches;
    }

    private RoaringBitmap elementsOf(SegmentSnapshot part, RoaringBitmap holders)
        throws IOException {
      RoaringBitmap found = new RoaringBitmap();
      for (int element : elements.match(part, part.live()).toArray()) {
        if (holders.contains(part.parent(element))) {
          found.add(element);
        }
      }
      return found;
    }

    @Override
    public void explain(
        SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
        throws IOException {
      evidence.ofElements(condition, elementsOf(part, match(part, among)), boost);
    }
  }
}
