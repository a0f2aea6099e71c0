package dev.quiver.search.query;

import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import org.roaringbitmap.RoaringBitmap;

/**
 * A condition with its values. It works on a whole segment at a time, from a bitmap of candidates
 * to one of matches, and changes no bitmap that it is given. Safe for many threads.
 */
interface Matcher {
  Matcher ALL = (_, among) -> among;
  Matcher NONE = (_, _) -> new RoaringBitmap();

  RoaringBitmap match(SegmentSnapshot part, RoaringBitmap among) throws IOException;

  /** About how many documents match, where that is cheap to tell. */
  default long estimate(SegmentSnapshot part) throws IOException {
    return part.reader().maxDoc();
  }

  /** Tells how those of the candidates match that do. */
  default void explain(
      SegmentSnapshot part, RoaringBitmap among, float boost, MatchListener evidence)
      throws IOException {}
}
