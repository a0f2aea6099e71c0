package dev.quiver.search.query;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.search.SearchRequest;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.util.LongHeap;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * One search with the values of its operands: finds a part's hits, and what is asked about them.
 */
final class InvertedIndexSearch implements SearchSource.Search {
  private static final float DEFAULT_SATURATION = 1.2f;
  private static final float DEFAULT_LENGTH_SHARE = 0.75f;

  /** A column for some hits of a part. */
  @FunctionalInterface
  private interface Output {
    Vector of(SegmentSnapshot part, RoaringBitmap hits) throws IOException;
  }

  private final List<SegmentSnapshot> parts;
  private final Matcher condition;
  private final List<Output> outputs = new ArrayList<>();
  private final SearchRequest.@Nullable Best best;

  InvertedIndexSearch(SearchRequest request, Value[] operands, FieldScope scope) {
    parts = scope.parts();
    best = request.best();
    Conditions conditions = new Conditions(operands);
    try {
      condition = conditions.of(request.condition(), scope);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (SearchRequest.Output output : request.outputs()) {
      outputs.add(output(conditions.arguments(output.function(), output.arguments())));
    }
  }

  private Output output(SearchArguments arguments) {
    if (arguments.function().equals("OFFSET_INFO")) {
      List<Highlights.Rule> rules = Highlights.rules(arguments.get(0));
      return (part, hits) ->
          new BoxedVector(Highlights.of(condition, part, hits, rules), hits.getCardinality());
    }
    Scoring scoring =
        arguments.function().equals("TFIDF")
            ? new Scoring.TfIdf(arguments.flag(0, false))
            : new Scoring.Bm25(
                arguments.size() > 0 ? (float) arguments.number(0) : DEFAULT_SATURATION,
                arguments.size() > 1 ? (float) arguments.number(1) : DEFAULT_LENGTH_SHARE);
    return (part, hits) -> {
      float[] scores = Scores.of(condition, part, hits, 1, scoring);
      double[] numbers = new double[scores.length];
      for (int index = 0; index < numbers.length; index++) {
        // AQL has no infinite numbers, which absurd arguments could make.
        numbers[index] = Float.isFinite(scores[index]) ? scores[index] : 0;
      }
      return new DoubleVector(numbers, null, numbers.length);
    };
  }

  @Override
  public Batch hits(int number) {
    SegmentSnapshot part = parts.get(number);
    try {
      RoaringBitmap hits = condition.match(part, part.rows());
      if (hits.isEmpty()) {
        return new Batch(new Vector[0], 0);
      }
      if (best != null && hits.getCardinality() > best.count()) {
        hits = best(part, hits, best);
      }
      Vector[] columns = new Vector[1 + outputs.size()];
      columns[0] = part.references(hits.toArray());
      for (int index = 1; index < columns.length; index++) {
        columns[index] = outputs.get(index - 1).of(part, hits);
      }
      return new Batch(columns, columns[0].size());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Of equal hits the earlier win, as in a stable sort. */
  private RoaringBitmap best(SegmentSnapshot part, RoaringBitmap hits, SearchRequest.Best wanted)
      throws IOException {
    RoaringBitmap kept = new RoaringBitmap();
    if (wanted.count() == 0) {
      return kept;
    }
    int[] documents = hits.toArray();
    int[] merits = merits(part, hits, documents, wanted);
    LongHeap heap = new LongHeap((int) wanted.count());
    for (int index = 0; index < documents.length; index++) {
      heap.insertWithOverflow(key(merits[index], documents[index]));
    }
    long least = wanted.withTies() ? heap.top() >> Integer.SIZE << Integer.SIZE : heap.top();
    for (int index = 0; index < documents.length; index++) {
      if (key(merits[index], documents[index]) >= least) {
        kept.add(documents[index]);
      }
    }
    return kept;
  }

  private static long key(int merit, int document) {
    return (long) merit << Integer.SIZE | (Integer.MAX_VALUE - document);
  }

  /** For each hit, a number that is greater the earlier it sorts. */
  private int[] merits(
      SegmentSnapshot part, RoaringBitmap hits, int[] documents, SearchRequest.Best wanted)
      throws IOException {
    int[] merits = new int[documents.length];
    if (wanted.output() == SearchRequest.Best.PRIMARY_SORT) {
      NumericDocValues ranks = part.ranks();
      for (int index = 0; index < merits.length; index++) {
        merits[index] = ranks.advanceExact(documents[index]) ? -(int) ranks.longValue() : 0;
      }
    } else {
      double[] scores = ((DoubleVector) outputs.get(wanted.output()).of(part, hits)).values();
      for (int index = 0; index < merits.length; index++) {
        int order = NumericUtils.floatToSortableInt((float) scores[index] + 0f);
        merits[index] = wanted.descending() ? order : ~order;
      }
    }
    return merits;
  }
}
