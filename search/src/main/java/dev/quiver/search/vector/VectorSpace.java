package dev.quiver.search.vector;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.index.BuildBudget;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexedField;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.apache.lucene.search.TaskExecutor;
import org.apache.lucene.util.IntsRefBuilder;
import org.apache.lucene.util.hnsw.HnswConcurrentMergeBuilder;
import org.apache.lucene.util.hnsw.HnswGraphBuilder;
import org.apache.lucene.util.hnsw.NeighborArray;
import org.apache.lucene.util.hnsw.OnHeapHnswGraph;
import org.apache.lucene.util.hnsw.RandomVectorScorerSupplier;
import org.apache.lucene.util.hnsw.UpdateableRandomVectorScorer;

/** The vectors that an index holds, and the builder of its {@link VectorSegment}s. */
record VectorSpace(IndexedField field, Metric metric, int dimension) {
  /** Fewer vectors are compared faster than a graph is built and searched. */
  private static final int MIN_GRAPH_SIZE = 2048;

  private static final int BUILD_BEAM = 64;
  private static final int READ_ROWS = 1024;

  /** A node's links and their scores in Lucene's graph, and the links again in the data. */
  private static final int BYTES_PER_NODE = 40 * VectorSegment.MAX_LINKS;

  static VectorSpace of(IndexDefinition index) {
    Value params = index.options().attribute("params");
    return new VectorSpace(
        index.fields().getFirst(),
        Metric.of(params.attribute("metric")),
        (int) Casts.toLong(params.attribute("dimension")));
  }

  IndexSegments segments() {
    return new IndexSegments("vectors 1 " + metric + " " + dimension + " " + field, this::build);
  }

  private MemorySegment build(
      Column documents, int firstRow, int size, boolean sealed, BuildBudget budget) {
    int[] rows = new int[size];
    List<float[]> vectors = new ArrayList<>();
    for (int first = 0; first < size; first += READ_ROWS) {
      budget.checkCancelled();
      int known = vectors.size();
      Vector values = field.read(documents, firstRow + first, Math.min(READ_ROWS, size - first));
      for (int index = 0; index < values.size(); index++) {
        if (metric.prepare(values.get(index), dimension) instanceof float[] vector) {
          rows[vectors.size()] = first + index;
          vectors.add(vector);
        }
      }
      // Each vector is held twice, on its own and in the data.
      budget.reserve((vectors.size() - known) * (2L * Float.BYTES * dimension + BYTES_PER_NODE));
    }
    int count = vectors.size();
    OnHeapHnswGraph graph =
        sealed && count >= MIN_GRAPH_SIZE ? link(vectors, budget.cancellation()) : null;
    int starts = Math.toIntExact(VectorSegment.HEADER + count * (1L + dimension));
    IntsRefBuilder links = new IntsRefBuilder();
    if (graph != null) {
      flatten(graph, starts, links);
    }
    int[] ints = new int[starts + links.length()];
    System.arraycopy(
        new int[] {
          count,
          dimension,
          graph == null ? 0 : graph.numLevels(),
          graph == null ? 0 : graph.entryNode()
        },
        0,
        ints,
        0,
        VectorSegment.HEADER);
    System.arraycopy(rows, 0, ints, VectorSegment.HEADER, count);
    System.arraycopy(links.ints(), 0, ints, starts, links.length());
    MemorySegment data = MemorySegment.ofArray(ints);
    for (int node = 0; node < count; node++) {
      MemorySegment.copy(
          vectors.get(node),
          0,
          data,
          ValueLayout.JAVA_FLOAT,
          Float.BYTES * (VectorSegment.HEADER + count + (long) node * dimension),
          dimension);
    }
    return data;
  }

  /** Writes where each node's links start, counted from an offset, and then the links. */
  private static void flatten(OnHeapHnswGraph graph, int offset, IntsRefBuilder links) {
    links.grow(graph.size());
    links.setLength(graph.size());
    for (int node = 0; node < graph.size(); node++) {
      links.setIntAt(node, offset + links.length());
      for (int level = 0; graph.nodeExistAtLevel(level, node); level++) {
        NeighborArray neighbours = graph.getNeighbors(level, node);
        links.append(neighbours.size());
        for (int index = 0; index < neighbours.size(); index++) {
          links.append(neighbours.nodes()[index]);
        }
      }
    }
  }

  private OnHeapHnswGraph link(List<float[]> vectors, Runnable checkCancelled) {
    try {
      Scorers scorers = new Scorers(metric, vectors);
      OnHeapHnswGraph empty =
          HnswGraphBuilder.create(scorers, VectorSegment.MAX_LINKS, BUILD_BEAM, 1, vectors.size())
              .getGraph();
      HnswConcurrentMergeBuilder builder =
          new HnswConcurrentMergeBuilder(
              new TaskExecutor(ForkJoinPool.commonPool()),
              Runtime.getRuntime().availableProcessors(),
              scorers,
              VectorSegment.MAX_LINKS,
              BUILD_BEAM,
              empty,
              null);
      builder.setAbortCheck(checkCancelled::run);
      return builder.build(vectors.size());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private record Scorers(Metric metric, List<float[]> vectors)
      implements RandomVectorScorerSupplier {
    @Override
    public UpdateableRandomVectorScorer scorer() {
      return new UpdateableRandomVectorScorer() {
        private float[] from = vectors.getFirst();

        @Override
        public void setScoringOrdinal(int node) {
          from = vectors.get(node);
        }

        @Override
        public float score(int node) {
          return metric.score(from, vectors.get(node));
        }

        @Override
        public int maxOrd() {
          return vectors.size();
        }
      };
    }

    @Override
    public RandomVectorScorerSupplier copy() {
      return this;
    }
  }
}
