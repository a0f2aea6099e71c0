package dev.quiver.search.query;

import dev.quiver.core.value.Value;
import dev.quiver.exec.search.SearchRequest;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.inverted.FieldSpec;
import dev.quiver.search.inverted.InvertedIndex;
import dev.quiver.search.inverted.SegmentSnapshot;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The indexes of a view, or one inverted index, as a source of hits.
 *
 * @param infersAnalyzers whether each field has one analyzer, which a query need not name
 */
public record IndexSource(List<Member> members, boolean infersAnalyzers) implements SearchSource {
  /** An index and the name of its collection. */
  public record Member(String collection, InvertedIndex index) {}

  @Override
  public List<String> collections() {
    return members.stream().map(Member::collection).distinct().toList();
  }

  @Override
  public List<Order> primarySort() {
    return members.isEmpty() ? List.of() : members.getFirst().index().primarySort();
  }

  @Override
  public boolean lists(List<Value> path) {
    List<Value> elements = Stream.concat(path.stream(), Stream.of(Value.NULL)).toList();
    return members.stream()
        .map(member -> member.index().root())
        .anyMatch(root -> root.find(path, true) != null || root.find(elements, true) != null);
  }

  @Override
  public Searcher open(SearchRequest request, Snapshot snapshot, Runnable checkCancelled) {
    List<SegmentSnapshot> parts = new ArrayList<>();
    for (Member member : members) {
      parts.addAll(member.index().parts(snapshot.collection(member.collection()), checkCancelled));
    }
    AnalyzerCatalog analyzers = AnalyzerCatalog.of(snapshot);
    List<FieldSpec> roots =
        infersAnalyzers
            ? members.stream().map(member -> member.index().root()).toList()
            : List.of();
    return new Searcher() {
      @Override
      public int partCount() {
        return parts.size();
      }

      @Override
      public Search search(Value[] operands) {
        return new InvertedIndexSearch(
            request,
            operands,
            new FieldScope(parts, analyzers, roots, checkCancelled, List.of(), null));
      }
    };
  }
}
