package dev.quiver.search.query;

import dev.quiver.functions.EditDistance;
import dev.quiver.search.analysis.Feature;
import dev.quiver.search.inverted.Postings;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.DocIdSetBuilder;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The documents that have any of some terms. Each term adds a score of its own. */
final class TermsMatcher implements Matcher {
  /** As in ArangoDB, of the terms that a pattern stands for only the most frequent are scored. */
  static final int SCORED_TERMS = 128;

  /** Skipping through postings pays where they are this many times the candidates. */
  private static final int SKIP_RATIO = 8;

  final TextField field;
  final TermSet set;
  private final int scoredTerms;
  private final Map<BytesRef, Float> weights;
  private @Nullable List<BytesRef> scored;

  TermsMatcher(TextField field, TermSet set) {
    this(field, set, SCORED_TERMS, Map.of());
  }

  TermsMatcher(TextField field, TermSet set, int scoredTerms, Map<BytesRef, Float> weights) {
    this.field = field;
    this.set = set;
    this.scoredTerms = scoredTerms;
    this.weights = weights;
  }

  /**
   * The terms of the set that are nearest to a word, each weighed by how near; all if most is 0.
   */
  static TermsMatcher nearest(TextField field, TermSet set, String word, boolean swaps, int most)
      throws IOException {
    Map<BytesRef, Float> similarities = new HashMap<>();
    for (BytesRef term : field.frequencies(set).keySet()) {
      String text = term.utf8ToString();
      int shorter =
          Math.min(text.codePointCount(0, text.length()), word.codePointCount(0, word.length()));
      int edits = EditDistance.between(text, word, swaps, field.checkCancelled());
      similarities.put(term, Math.max(0, 1 - (float) edits / Math.max(1, shorter)));
    }
    List<BytesRef> best =
        similarities.entrySet().stream()
            .sorted(
                Map.Entry.<BytesRef, Float>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey())
                    .reversed())
            .limit(most == 0 ? Long.MAX_VALUE : most)
            .map(Map.Entry::getKey)
            .toList();
    return new TermsMatcher(field, TermSet.of(best), best.size(), similarities);
  }

  @Override
  public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
    field.checkCancelled().run();
    DocIdSetBuilder found = new DocIdSetBuilder(part.reader().maxDoc());
    long skippingFrom = SKIP_RATIO * among.getLongCardinality();
    @Nullable PostingsEnum[] reused = {null};
    set.forEach(
        part,
        field,
        (_, term) -> {
          PostingsEnum postings = term.postings(reused[0], PostingsEnum.NONE);
          reused[0] = postings;
          if (postings.cost() < skippingFrom) {
            found.add(postings);
          } else {
            Postings.forEach(postings, among, document -> found.grow(1).add(document));
          }
        });
    return reused[0] == null ? new RoaringBitmap() : Postings.of(found, among);
  }

  @Override
  public long estimate(SegmentSnapshot part) throws IOException {
    if (!(set instanceof TermSet.Listed)) {
      return Matcher.super.estimate(part) / 2;
    }
    long[] sum = {0};
    set.forEach(part, field, (_, term) -> sum[0] += term.docFreq());
    return sum[0];
  }

  synchronized List<BytesRef> scored() throws IOException {
    if (scored == null) {
      scored =
          set instanceof TermSet.Listed listed
              ? listed.terms()
              : field.frequencies(set).entrySet().stream()
                  .sorted(Map.Entry.<BytesRef, Long>comparingByValue().reversed())
                  .limit(scoredTerms)
                  .map(Map.Entry::getKey)
                  .toList();
    }
    return scored;
  }

  @Override
  public void explain(
      SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
      throws IOException {
    boolean offsets = evidence.wantsOffsets();
    if (!field.features().contains(offsets ? Feature.OFFSET : Feature.FREQUENCY)) {
      return;
    }
    (offsets ? set : TermSet.of(scored()))
        .forEach(
            part,
            field,
            (term, position) -> {
              MatchListener.Matches matches =
                  evidence.of(
                      field,
                      MatchListener.Kind.TERM,
                      List.of(term),
                      boost * weights.getOrDefault(term, 1f));
              if (matches == null) {
                return;
              }
              PostingsEnum postings =
                  position.postings(null, offsets ? PostingsEnum.OFFSETS : PostingsEnum.FREQS);
              Postings.forEach(
                  postings,
                  among,
                  document -> {
                    matches.count(document, postings.freq(), 1);
                    for (int left = offsets ? postings.freq() : 0; left > 0; left--) {
                      postings.nextPosition();
                      matches.span(document, postings.startOffset(), postings.endOffset());
                    }
                  });
            });
  }
}
