package dev.quiver.search.query;

import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.Terms;
import org.apache.lucene.util.BytesRef;
import org.roaringbitmap.RoaringBitmap;

/** The documents in which terms follow each other in some way. */
abstract class SequenceMatcher implements Matcher {
  /** One match, with the share of the terms that it has. */
  record SequenceMatch(int start, int end, float weight) {}

  private final List<TermsMatcher> slots;
  private final Matcher candidates;
  private final MatchListener.Kind kind;

  /** A document must have terms of at least {@code least} slots. */
  SequenceMatcher(List<TermsMatcher> slots, int least, MatchListener.Kind kind) {
    this.slots = slots;
    this.kind = kind;
    candidates = BooleanMatchers.atLeast(least, slots);
  }

  /** The matches in one document, given where it has the terms of each slot. */
  abstract List<SequenceMatch> runs(List<List<TermOccurrences.Occurrence>> slots);

  @FunctionalInterface
  private interface Visitor {
    void visit(int document, List<SequenceMatch> runs) throws IOException;
  }

  private void forEach(SegmentSnapshot part, RoaringBitmap among, boolean offsets, Visitor visitor)
      throws IOException {
    TextField field = slots.getFirst().field;
    if (!Terms.getTerms(part.reader(), field.name()).hasPositions()) {
      return;
    }
    List<TermOccurrences> readers = new ArrayList<>();
    for (int document : candidates.match(part, among).toArray()) {
      field.checkCancelled().run();
      List<List<TermOccurrences.Occurrence>> found = new ArrayList<>(slots.size());
      for (int slot = 0; slot < slots.size(); slot++) {
        if (slot == readers.size()) {
          readers.add(new TermOccurrences(part, slots.get(slot), offsets));
        }
        found.add(readers.get(slot).in(document));
      }
      List<SequenceMatch> runs = runs(found);
      if (!runs.isEmpty()) {
        visitor.visit(document, runs);
      }
    }
  }

  @Override
  public RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException {
    RoaringBitmap matches = new RoaringBitmap();
    forEach(part, among, false, (document, _) -> matches.add(document));
    return matches;
  }

  @Override
  public long estimate(SegmentSnapshot part) throws IOException {
    return candidates.estimate(part);
  }

  @Override
  public void explain(
      SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
      throws IOException {
    List<BytesRef> terms = new ArrayList<>();
    for (TermsMatcher slot : slots) {
      terms.addAll(slot.scored());
    }
    if (evidence.of(slots.getFirst().field, kind, terms, boost)
        instanceof MatchListener.Matches matches) {
      forEach(
          part,
          among,
          evidence.wantsOffsets(),
          (document, runs) -> {
            matches.count(document, runs.size(), runs.getFirst().weight());
            runs.forEach(run -> matches.span(document, run.start(), run.end()));
          });
    }
  }
}
