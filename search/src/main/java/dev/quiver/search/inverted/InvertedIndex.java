package dev.quiver.search.inverted;

import com.ibm.icu.util.VersionInfo;
import dev.quiver.core.value.Value;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.index.IndexSegment;
import dev.quiver.store.index.IndexSegments;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.util.Version;

/** A view's link or an inverted index: its fields, and the segments that hold them. */
public record InvertedIndex(
    FieldSpec root, List<SearchSource.Order> primarySort, IndexSegments segments) {
  /** Changes with whatever could make other terms or files of the same documents. */
  private static final String FORMAT =
      "inverted-3/" + Version.LATEST + "/" + VersionInfo.ICU_VERSION + "/";

  /** The definition is all that the fields were read from, with their analyzers' own. */
  public static InvertedIndex of(
      FieldSpec root, List<SearchSource.Order> primarySort, Value definition) {
    return new InvertedIndex(
        root,
        primarySort,
        new IndexSegments(FORMAT + primarySort + definition, new SegmentWriter(root, primarySort)));
  }

  /** Builds what is missing. */
  public List<SegmentSnapshot> parts(CollectionSnapshot collection, Runnable checkCancelled) {
    List<SegmentSnapshot> parts = parts(segments, collection, checkCancelled);
    boolean hasIds =
        root.attribute(Names.ID) != null
            || primarySort.stream().anyMatch(key -> key.path().equals(List.of(Names.ID)));
    return hasIds && parts.stream().anyMatch(part -> !part.indexedName().equals(collection.name()))
        ? parts(renamed(collection), collection, checkCancelled)
        : parts;
  }

  private static List<SegmentSnapshot> parts(
      IndexSegments data, CollectionSnapshot collection, Runnable checkCancelled) {
    List<SegmentSnapshot> parts = new ArrayList<>();
    for (IndexSegment run : data.of(collection, checkCancelled)) {
      parts.add(new SegmentSnapshot(collection, run));
    }
    return parts;
  }

  /** Renaming a collection changes the ids of its documents, but not its row groups. */
  private IndexSegments renamed(CollectionSnapshot collection) {
    return new IndexSegments(segments.name() + "/" + collection.name(), segments.builder());
  }

  public void discard(CollectionSnapshot collection) {
    segments.discard(collection);
    renamed(collection).discard(collection);
  }
}
