package dev.quiver.search.inverted;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.quiver.store.RowGroup;
import dev.quiver.store.index.IndexSegment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** A segment that is being read. Its reader holds only memory, and so is never closed. */
final class OpenSegment {
  /** The key of the name that the collection had, and so its ids, when it was indexed. */
  static final String COLLECTION = "collection";

  /** By the identity of the data, of which a reader holds only slices. */
  private static final Cache<MemorySegment, OpenSegment> OPEN =
      CacheBuilder.newBuilder().weakKeys().build();

  /**
   * The documents, nested ones included, that one state of the row group has.
   *
   * @param deleted the group's own bitmap, by which the state is known again
   */
  record Liveness(
      @Nullable RoaringBitmap deleted,
      RoaringBitmap rows,
      RoaringBitmap all,
      RoaringBitmap dead,
      Map<String, SegmentSnapshot.Totals> totals) {}

  final LeafReader reader;
  final String collection;
  private final int size;
  private final int[] parents;
  private final RoaringBitmap omitted = new RoaringBitmap();
  private volatile @Nullable Liveness last;

  private OpenSegment(MemorySegment data, int size) {
    this.size = size;
    try {
      DirectoryReader whole = DirectoryReader.open(PackedFiles.unpack(data.asSlice(0)));
      reader = whole.leaves().getFirst().reader();
      collection = Objects.requireNonNull(whole.getIndexCommit().getUserData().get(COLLECTION));
      parents = new int[reader.maxDoc() - size];
      NumericDocValues stored = DocValues.getNumeric(reader, LuceneFieldNames.PARENT);
      while (stored.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        parents[stored.docID() - size] = (int) stored.longValue();
      }
      NumericDocValues marks = DocValues.getNumeric(reader, LuceneFieldNames.OMITTED);
      while (marks.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
        omitted.add(marks.docID());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static OpenSegment of(IndexSegment segment) {
    OpenSegment known = OPEN.getIfPresent(segment.data());
    return known != null
        ? known
        : OPEN.asMap()
            .computeIfAbsent(segment.data(), data -> new OpenSegment(data, segment.size()));
  }

  int parent(int element) {
    return parents[element - size];
  }

  /** The segment starts at this offset of the group. */
  Liveness liveness(RowGroup group, int offset) {
    Liveness known = last;
    if (known != null && known.deleted() == group.deleted()) {
      return known;
    }
    RoaringBitmap dead =
        group.deleted() == null
            ? new RoaringBitmap()
            : RoaringBitmap.addOffset(
                group.deleted().selectRange(offset, (long) offset + size), -offset);
    for (int element = size; element < reader.maxDoc() && !dead.isEmpty(); element++) {
      if (dead.contains(parent(element))) {
        dead.add(element);
      }
    }
    RoaringBitmap absent = RoaringBitmap.or(dead, omitted);
    known =
        new Liveness(
            group.deleted(),
            RoaringBitmap.andNot(RoaringBitmap.bitmapOfRange(0, size), absent),
            RoaringBitmap.andNot(RoaringBitmap.bitmapOfRange(0, reader.maxDoc()), absent),
            dead,
            new ConcurrentHashMap<>());
    last = known;
    return known;
  }
}
