package dev.quiver.search.query;

import dev.quiver.search.analysis.Feature;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.util.BytesRef;

/**
 * A field of terms across all parts of a search.
 *
 * @param path its path alone, without the analyzer
 */
record TextField(
    String path,
    String name,
    Set<Feature> features,
    List<SegmentSnapshot> parts,
    Runnable checkCancelled,
    Map<BytesRef, Long> frequencies) {
  TextField(
      String path,
      String name,
      Set<Feature> features,
      List<SegmentSnapshot> parts,
      Runnable checkCancelled) {
    this(path, name, features, parts, checkCancelled, new ConcurrentHashMap<>());
  }

  SegmentSnapshot.Totals totals() throws IOException {
    long documents = 0;
    long tokens = 0;
    for (SegmentSnapshot part : parts) {
      SegmentSnapshot.Totals totals = part.totals(name);
      documents += totals.documents();
      tokens += totals.tokens();
    }
    return new SegmentSnapshot.Totals(documents, tokens);
  }

  /** The number of documents that have the term. */
  long frequency(BytesRef term) throws IOException {
    Long known = frequencies.get(term);
    if (known == null) {
      known = frequencies(TermSet.of(List.of(term))).getOrDefault(term, 0L);
      frequencies.put(term, known);
    }
    return known;
  }

  /** The same for each term of a set that some document has. */
  Map<BytesRef, Long> frequencies(TermSet set) throws IOException {
    Map<BytesRef, Long> found = new TreeMap<>();
    for (SegmentSnapshot part : parts) {
      set.forEach(
          part,
          this,
          (term, position) -> {
            long frequency = part.frequency(position);
            if (frequency > 0) {
              found.merge(BytesRef.deepCopyOf(term), frequency, Long::sum);
            }
          });
    }
    return found;
  }
}
