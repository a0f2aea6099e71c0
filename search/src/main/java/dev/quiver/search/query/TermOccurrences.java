package dev.quiver.search.query;

import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.apache.lucene.index.PostingsEnum;
import org.jspecify.annotations.Nullable;

/** Where the terms of a set stand in one document after another. */
final class TermOccurrences {
  /** A token's position, and its offsets if they were asked for. */
  record Occurrence(int position, int start, int end) {}

  private static final Comparator<Occurrence> BY_POSITION =
      Comparator.comparingInt(Occurrence::position);

  private final PriorityQueue<PostingsEnum> postings =
      new PriorityQueue<>(Comparator.comparingInt(PostingsEnum::docID));

  TermOccurrences(SegmentSnapshot part, TermsMatcher terms, boolean offsets) throws IOException {
    terms.set.forEach(
        part,
        terms.field,
        (_, term) ->
            postings.add(
                term.postings(null, offsets ? PostingsEnum.OFFSETS : PostingsEnum.POSITIONS)));
  }

  /** By position. Each call must be for a later document. */
  List<Occurrence> in(int document) throws IOException {
    List<Occurrence> found = new ArrayList<>();
    while (!postings.isEmpty() && postings.element().docID() <= document) {
      PostingsEnum term = postings.remove();
      if (term.docID() == document || term.advance(document) == document) {
        for (int left = term.freq(); left > 0; left--) {
          found.add(new Occurrence(term.nextPosition(), term.startOffset(), term.endOffset()));
        }
        term.nextDoc();
      }
      postings.add(term);
    }
    found.sort(BY_POSITION);
    return found;
  }

  /** The occurrence at a position, among those that {@link #in} gave. */
  static @Nullable Occurrence at(List<Occurrence> occurrences, int position) {
    int index = Collections.binarySearch(occurrences, new Occurrence(position, 0, 0), BY_POSITION);
    return index < 0 ? null : occurrences.get(index);
  }
}
