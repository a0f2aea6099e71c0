package dev.quiver.search.inverted;

import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.RowGroup;
import dev.quiver.store.index.IndexSegment;
import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.roaringbitmap.RoaringBitmap;

/**
 * A segment as one snapshot sees it. Its statistics leave deleted documents out, so that a score
 * depends on the documents alone and not on the writes that led to them.
 */
public final class SegmentSnapshot {
  /** The documents that have a field, and their tokens in it. */
  public record Totals(long documents, long tokens) {}

  private final Column documents;
  private final int firstRow;
  private final OpenSegment segment;
  private final OpenSegment.Liveness liveness;

  SegmentSnapshot(CollectionSnapshot collection, IndexSegment run) {
    documents = collection.documents();
    firstRow = run.firstRow();
    segment = OpenSegment.of(run);
    RowGroup group = collection.rowGroups().get(firstRow >> collection.groupShift());
    liveness = segment.liveness(group, firstRow - group.firstRow());
  }

  String indexedName() {
    return segment.collection;
  }

  public LeafReader reader() {
    return segment.reader;
  }

  /** The live documents that are rows; never to be changed. */
  public RoaringBitmap rows() {
    return liveness.rows();
  }

  /** The live rows and their nested elements; never to be changed. */
  public RoaringBitmap live() {
    return liveness.all();
  }

  /** The document that a nested element lies in. It never falls from one element to the next. */
  public int parent(int element) {
    return segment.parent(element);
  }

  public ReferenceVector references(int[] rows) {
    int[] ids = new int[rows.length];
    for (int index = 0; index < ids.length; index++) {
      ids[index] = firstRow + rows[index];
    }
    return new ReferenceVector(documents, ids, false, ids.length);
  }

  /** Each row's place in the primary sort. */
  public NumericDocValues ranks() throws IOException {
    return DocValues.getNumeric(reader(), LuceneFieldNames.RANK);
  }

  /** The live documents that have the term at which the enumeration stands. */
  public int frequency(TermsEnum term) throws IOException {
    int[] count = {term.docFreq()};
    if (!liveness.dead().isEmpty()) {
      Postings.forEach(term.postings(null, PostingsEnum.NONE), liveness.dead(), _ -> count[0]--);
    }
    return count[0];
  }

  /** For a field with frequencies. */
  public Totals totals(String field) throws IOException {
    if (liveness.totals().get(field) instanceof Totals known) {
      return known;
    }
    Terms terms = reader().terms(field);
    NumericDocValues lengths = reader().getNormValues(field);
    if (terms == null || lengths == null) {
      return new Totals(0, 0);
    }
    long[] sums = {terms.getDocCount(), terms.getSumTotalTermFreq()};
    Postings.forEach(
        lengths,
        liveness.dead(),
        _ -> {
          sums[0]--;
          sums[1] -= lengths.longValue();
        });
    Totals totals = new Totals(sums[0], sums[1]);
    liveness.totals().put(field, totals);
    return totals;
  }
}
