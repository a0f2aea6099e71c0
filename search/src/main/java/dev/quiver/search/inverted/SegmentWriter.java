package dev.quiver.search.inverted;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.index.BuildBudget;
import dev.quiver.store.index.IndexSegments;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.FieldInvertState;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.LogDocMergePolicy;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.search.similarities.BM25Similarity;
import org.apache.lucene.store.Directory;

/**
 * Indexes a run of rows as one Lucene segment. A row's document has the row's offset as its id, and
 * the elements of nested arrays follow the last row.
 */
record SegmentWriter(FieldSpec root, List<SearchSource.Order> primarySort)
    implements IndexSegments.Builder {
  private static final int ROWS_AT_ONCE = 1024;

  /** The most that Lucene buffers; under a memory limit, an eighth of that. */
  private static final int BUFFER_MEGABYTES = 64;

  /** ArangoDB scores by a field's exact length, which Lucene would round to a byte. */
  private static final class ExactLengths extends BM25Similarity {
    @Override
    public long computeNorm(FieldInvertState state) {
      return state.getLength();
    }
  }

  @Override
  public MemorySegment build(
      Column documents, int firstRow, int size, boolean sealed, BuildBudget budget) {
    int[] ranks = ranks(documents, firstRow, size, budget);
    try (Directory directory = PackedFiles.create()) {
      try (IndexWriter writer = new IndexWriter(directory, config(budget))) {
        DocumentFields fields = new DocumentFields();
        long held = 0;
        for (int offset = 0; offset < size; ) {
          for (Value row :
              read(documents, firstRow + offset, Math.min(ROWS_AT_ONCE, size - offset))) {
            budget.checkCancelled();
            List<IndexableField> document = fields.ofRow(root, row);
            if (ranks.length > 0) {
              document.add(new NumericDocValuesField(LuceneFieldNames.RANK, ranks[offset]));
            }
            writer.addDocument(document);
            offset++;
          }
          held = charge(writer, held, budget);
        }
        while (!fields.elements.isEmpty()) {
          budget.checkCancelled();
          writer.addDocument(fields.ofElement(fields.elements.remove()));
          held = fields.elements.size() % ROWS_AT_ONCE == 0 ? charge(writer, held, budget) : held;
        }
        writer.forceMerge(1);
        writer.setLiveCommitData(
            Map.of(OpenSegment.COLLECTION, collectionName(documents, firstRow)).entrySet());
        writer.commit();
      }
      return PackedFiles.pack(directory);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Holds what the writer has, if that is more than before. Its files are copied twice when they
   * are packed; merging them takes less.
   */
  private static long charge(IndexWriter writer, long held, BuildBudget budget) throws IOException {
    long bytes = writer.ramBytesUsed();
    for (String file : writer.getDirectory().listAll()) {
      bytes += 3 * writer.getDirectory().fileLength(file);
    }
    budget.reserve(Math.max(0, bytes - held));
    return Math.max(held, bytes);
  }

  /**
   * One thread adds the documents and only neighbouring segments merge, so ids keep their order.
   */
  private static IndexWriterConfig config(BuildBudget budget) {
    return new IndexWriterConfig()
        .setSimilarity(new ExactLengths())
        .setRAMBufferSizeMB(Math.clamp(budget.memory().limit() >> 23, 1, BUFFER_MEGABYTES))
        .setMergePolicy(new LogDocMergePolicy())
        .setMergeScheduler(new SerialMergeScheduler())
        .setCommitOnClose(false);
  }

  private static String collectionName(Column documents, int row) {
    return Casts.toText(documents.attribute(Names.ID).get(row)).split("/", 2)[0];
  }

  /** The documents, with only the attributes that are indexed, as assembling others is wasted. */
  private List<Value> read(Column documents, int firstRow, int count) {
    if (root.others != null) {
      return IntStream.range(firstRow, firstRow + count).mapToObj(documents::get).toList();
    }
    ReferenceVector rows =
        new ReferenceVector(documents, Gather.sequence(firstRow, count, Scratch.HEAP), true, count);
    List<Map<String, Value>> attributes =
        Stream.<Map<String, Value>>generate(LinkedHashMap::new).limit(count).toList();
    for (String name : root.fields.keySet()) {
      BooleanVector present = documents.has(name, rows, Scratch.HEAP);
      Vector values = rows.attribute(name).read(Scratch.HEAP);
      for (int row = 0; row < count; row++) {
        if (Casts.toBoolean(present.get(row))) {
          attributes.get(row).put(name, values.get(row));
        }
      }
    }
    return attributes.stream().<Value>map(ObjectValue::of).toList();
  }

  /** Each row's place in the primary sort; none without one. */
  private int[] ranks(Column documents, int firstRow, int size, BuildBudget budget) {
    if (primarySort.isEmpty()) {
      return new int[0];
    }
    Comparator<Integer> order = (_, _) -> 0;
    for (SearchSource.Order key : primarySort) {
      Column column = documents;
      for (String name : key.path()) {
        column = column.attribute(name);
      }
      List<Value> values =
          IntStream.range(firstRow, firstRow + size).mapToObj(column::get).toList();
      budget.reserve(values.stream().mapToLong(Vectors::footprint).sum());
      Comparator<Integer> ascending = Comparator.comparing(values::get, ValueOrder::compare);
      order = order.thenComparing(key.descending() ? ascending.reversed() : ascending);
    }
    List<Integer> sorted = IntStream.range(0, size).boxed().sorted(order).toList();
    int[] ranks = new int[size];
    for (int rank = 0; rank < size; rank++) {
      ranks[sorted.get(rank)] = rank;
    }
    return ranks;
  }
}
