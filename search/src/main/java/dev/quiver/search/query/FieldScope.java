package dev.quiver.search.query;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.inverted.FieldSpec;
import dev.quiver.search.inverted.LuceneFieldNames;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a condition stands, and so which fields its paths mean.
 *
 * @param inferring the definitions that tell each field's analyzer; none for an arangosearch view
 * @param steps the path so far, with null after each nested array
 * @param chosen the analyzer that the query names here, if any
 */
record FieldScope(
    List<SegmentSnapshot> parts,
    AnalyzerCatalog analyzers,
    List<FieldSpec> inferring,
    Runnable checkCancelled,
    List<Value> steps,
    @Nullable String chosen) {
  static String path(List<Value> steps) {
    String path = "";
    for (Value step : steps) {
      path =
          switch (step) {
            case StringValue(String name) -> LuceneFieldNames.attribute(path, name);
            case NumberValue position -> LuceneFieldNames.position(path, position.asLong());
            default -> LuceneFieldNames.nested(path);
          };
    }
    return path;
  }

  String path() {
    return path(steps);
  }

  /** The scope of a field, given the value of a path. */
  FieldScope at(Value path) {
    List<Value> more = ((ArrayValue) path).elements();
    if (!more.stream()
        .allMatch(step -> step instanceof StringValue || step instanceof NumberValue)) {
      throw SearchArguments.invalid("a path has only names and positions, unlike " + path);
    }
    return below(more);
  }

  FieldScope inElements() {
    return below(List.of(Value.NULL));
  }

  private FieldScope below(List<Value> more) {
    List<Value> longer = new ArrayList<>(steps);
    longer.addAll(more);
    return new FieldScope(parts, analyzers, inferring, checkCancelled, longer, chosen);
  }

  FieldScope analyzedBy(String name) {
    return new FieldScope(
        parts, analyzers, inferring, checkCancelled, steps, analyzers.require(name).name());
  }

  Analyzer analyzer() {
    for (FieldSpec root : inferring) {
      if (root.find(steps, false) instanceof FieldSpec field
          && (chosen == null || chosen.equals(field.analyzers.getFirst().name()))) {
        return field.analyzers.getFirst();
      }
    }
    return analyzers.require(chosen == null ? AnalyzerCatalog.IDENTITY : chosen);
  }

  /** Whether neither the query nor a definition gives the field an analyzer. */
  boolean isUnindexed() {
    return chosen == null
        && !inferring.isEmpty()
        && inferring.stream().allMatch(root -> root.find(steps, false) == null);
  }

  /** The terms that the analyzer made of this field. */
  TextField text() {
    Analyzer analyzer = analyzer();
    return new TextField(
        path(),
        LuceneFieldNames.analyzed(path(), analyzer.name()),
        analyzer.features(),
        parts,
        checkCancelled);
  }

  /** Finds terms in one of the index's own fields, which are never scored. */
  Matcher flags(String field, TermSet terms) {
    return new TermsMatcher(new TextField("", field, Set.of(), parts, checkCancelled), terms);
  }
}
