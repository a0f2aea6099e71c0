package dev.quiver.search.query;

import java.io.IOException;
import java.util.Collection;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Hears where and how often documents have the terms that they match by. */
interface MatchListener {
  /** What made a match. */
  enum Kind {
    TERM,
    PHRASE,
    NGRAM
  }

  /** Takes the matches of one term or sequence, by rising document. */
  interface Matches {
    default void count(int document, int frequency, float weight) throws IOException {}

    default void span(int document, int start, int end) {}
  }

  boolean wantsOffsets();

  /** Null if matches in that field tell it nothing. */
  @Nullable Matches of(TextField field, Kind kind, Collection<BytesRef> terms, float boost)
      throws IOException;

  /** Has the evidence about nested elements count for the documents that they lie in. */
  default void ofElements(Matcher condition, RoaringBitmap elements, float boost)
      throws IOException {}
}
