package dev.quiver.search.query;

import dev.quiver.search.analysis.Feature;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Adds up the scores of some documents of a part. */
final class Scores implements MatchListener {
  private final SegmentSnapshot part;
  private final Scoring scoring;
  private final int[] documents;
  private final float[] sums;

  private Scores(SegmentSnapshot part, Scoring scoring, int[] documents) {
    this.part = part;
    this.scoring = scoring;
    this.documents = documents;
    sums = new float[documents.length];
  }

  /** A score for each of the documents, in their order. */
  static float[] of(
      Matcher condition,
      SegmentSnapshot part,
      RoaringBitmap documents,
      float boost,
      Scoring scoring)
      throws IOException {
    Scores scores = new Scores(part, scoring, documents.toArray());
    condition.explain(part, documents, boost, scores);
    return scores.sums;
  }

  @Override
  public boolean wantsOffsets() {
    return false;
  }

  @Override
  public @Nullable Matches of(TextField field, Kind kind, Collection<BytesRef> terms, float boost)
      throws IOException {
    NumericDocValues lengths = part.reader().getNormValues(field.name());
    if (lengths == null) {
      return null;
    }
    SegmentSnapshot.Totals totals = field.totals();
    float rarity = 0;
    for (BytesRef term : terms) {
      long frequency = field.frequency(term);
      rarity += frequency == 0 ? 0 : scoring.rarity(totals.documents(), frequency);
    }
    Scoring.Formula formula = scoring.formula(boost * rarity, totals);
    boolean hasNorm = field.features().contains(Feature.NORM);
    return new Matches() {
      private int index;

      @Override
      public void count(int document, int frequency, float weight) throws IOException {
        index = find(document, index);
        long length = hasNorm && lengths.advanceExact(document) ? lengths.longValue() : 1;
        sums[index] += weight * formula.score(frequency, length);
      }
    };
  }

  /** Searches in growing steps, as the document is mostly near. */
  private int find(int document, int from) {
    int low = from;
    int step = 1;
    while (low + step < documents.length && documents[low + step] <= document) {
      low += step;
      step *= 2;
    }
    return documents[low] == document
        ? low
        : Arrays.binarySearch(documents, low, Math.min(low + step, documents.length), document);
  }

  @Override
  public void ofElements(Matcher condition, RoaringBitmap elements, float boost)
      throws IOException {
    PeekableIntIterator each = elements.getIntIterator();
    for (float score : of(condition, part, elements, boost, scoring)) {
      sums[Arrays.binarySearch(documents, part.parent(each.next()))] += score;
    }
  }
}
