package dev.quiver.search.vector;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.index.IndexCandidates;
import dev.quiver.store.index.IndexSearch;
import dev.quiver.store.index.IndexSegment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopKnnCollector;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.hnsw.HnswGraphSearcher;
import org.apache.lucene.util.hnsw.RandomVectorScorer;

/** Finds about the nearest vectors. The arguments are the sought one and the function's options. */
record VectorSearch(VectorSpace space, long limit, long defaultProbes) implements IndexSearch {
  private static final int BASE_BEAM = 96;
  private static final int BEAM_PER_PROBE = 8;

  /** The sort above computes in doubles, and may order the last few differently. */
  private static final int SPARE = 4;

  /** About how many vectors a search of the graph compares for each one in its beam. */
  private static final int VISITS_PER_RESULT = 12;

  @Override
  public Finder open(CollectionSnapshot collection, Runnable checkCancelled) {
    List<IndexSegment> segments = space.segments().of(collection, checkCancelled);
    return (arguments, found) -> {
      float[] sought = space.metric().prepare(arguments.getFirst(), space.dimension());
      if (sought == null) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            "in function '"
                + space.metric().function()
                + "()': the sought vector must be an array of "
                + space.dimension()
                + " numbers, as in the index");
      }
      long wanted = Math.min(limit, Integer.MAX_VALUE) + SPARE;
      long beam = Math.max(2 * wanted, BASE_BEAM + BEAM_PER_PROBE * probes(arguments.getLast()));
      List<ScoreDoc> best = new ArrayList<>();
      for (IndexSegment segment : segments) {
        VectorSegment vectors = new VectorSegment(segment);
        for (ScoreDoc hit :
            search(
                vectors,
                sought,
                Math.clamp(beam, 1, Math.max(1, vectors.size())),
                wanted,
                collection,
                found)) {
          best.add(new ScoreDoc(vectors.row(hit.doc), hit.score));
        }
      }
      best.sort((left, right) -> Float.compare(right.score, left.score));
      best.stream().limit(wanted).forEach(hit -> found.add(hit.doc));
    };
  }

  private long probes(Value options) {
    if (options instanceof ObjectValue given && given.size() > (given.has("nProbe") ? 1 : 0)) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "a vector search has the one option nProbe, but got " + options);
    }
    Value probes = options.attribute("nProbe");
    if (!probes.isNull() && !(probes instanceof NumberValue number && number.asDouble() >= 1)) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "nProbe must be a number of at least 1, not " + probes);
    }
    return probes.isNull() ? defaultProbes : Math.min(Casts.toLong(probes), Integer.MAX_VALUE);
  }

  private ScoreDoc[] search(
      VectorSegment vectors,
      float[] sought,
      int beam,
      long wanted,
      CollectionSnapshot collection,
      IndexCandidates found) {
    found.checkCancelled();
    Bits live = new Live(vectors, collection);
    if (!found.isFiltered()) {
      return nearest(vectors, sought, beam, live, vectors.size());
    }
    if (isWorthWalking(vectors, beam, vectors.size())) {
      // Where many rows pass, testing the nearest few spares testing them all.
      ScoreDoc[] hits = nearest(vectors, sought, beam, live, vectors.size());
      FixedBitSet passing =
          passing(vectors, Stream.of(hits).mapToInt(hit -> hit.doc).sorted().toArray(), found);
      if (passing.cardinality() >= 2 * wanted) {
        return Stream.of(hits).filter(hit -> passing.get(hit.doc)).toArray(ScoreDoc[]::new);
      }
    }
    FixedBitSet passing = passing(vectors, Gather.sequence(0, vectors.size(), Scratch.HEAP), found);
    return nearest(vectors, sought, beam, passing, passing.cardinality());
  }

  /** The fewer pass, the more of the graph a search must walk to meet enough of them. */
  private static boolean isWorthWalking(VectorSegment vectors, int beam, int passing) {
    return vectors.numLevels() > 0
        && (double) passing * passing > (double) VISITS_PER_RESULT * beam * vectors.size();
  }

  private ScoreDoc[] nearest(
      VectorSegment vectors, float[] sought, int beam, Bits accepted, int count) {
    TopKnnCollector best = new TopKnnCollector(beam, Integer.MAX_VALUE);
    if (isWorthWalking(vectors, beam, count)) {
      try {
        HnswGraphSearcher.search(
            new Scorer(space.metric(), vectors, sought), best, vectors, accepted);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      if (best.numCollected() == beam) {
        return best.topDocs().scoreDocs;
      }
      best = new TopKnnCollector(beam, Integer.MAX_VALUE);
    }
    for (int node = 0; node < vectors.size(); node++) {
      if (accepted.get(node)) {
        best.collect(node, space.metric().score(sought, vectors.vector(node)));
      }
    }
    return best.topDocs().scoreDocs;
  }

  private static FixedBitSet passing(VectorSegment vectors, int[] nodes, IndexCandidates found) {
    int[] rows = new int[nodes.length];
    Arrays.setAll(rows, index -> vectors.row(nodes[index]));
    int count = found.retain(rows, rows.length);
    FixedBitSet passing = new FixedBitSet(vectors.size());
    for (int index = 0, next = 0; next < count; index++) {
      if (vectors.row(nodes[index]) == rows[next]) {
        passing.set(nodes[index]);
        next++;
      }
    }
    return passing;
  }

  private record Live(VectorSegment vectors, CollectionSnapshot collection) implements Bits {
    @Override
    public boolean get(int node) {
      return collection.isLive(vectors.row(node));
    }

    @Override
    public int length() {
      return vectors.size();
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Scorer(Metric metric, VectorSegment vectors, float[] sought)
      implements RandomVectorScorer {
    @Override
    public float score(int node) {
      return metric.score(sought, vectors.vector(node));
    }

    @Override
    public int maxOrd() {
      return vectors.size();
    }
  }
}
