package dev.quiver.search.inverted;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.search.analysis.Analyzer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is indexed at one place in a document, and below it. The two kinds of definition each fill
 * in a tree of these, which is not changed afterwards.
 */
public final class FieldSpec {
  /** Without any, a value here is not indexed. */
  public List<Analyzer> analyzers = List.of();

  public final Map<String, FieldSpec> fields = new LinkedHashMap<>();

  /** For an object's attributes that are not among the fields; may be this. */
  public @Nullable FieldSpec others;

  /** For an array's elements; may be this. */
  public @Nullable FieldSpec elements;

  /** For an array's elements as documents of their own. */
  public @Nullable FieldSpec nested;

  /** Whether each element has its position in its path. */
  public boolean tracksPositions;

  /** Whether EXISTS can find a value here. */
  public boolean storesPresence;

  public boolean indexesMissingAsNull;

  /** At the root, whether a document of which nothing is indexed is left out altogether. */
  public boolean omitsEmptyDocuments;

  @Nullable FieldSpec attribute(String name) {
    return fields.getOrDefault(name, others);
  }

  /**
   * What indexes the values at a path of names, positions and nulls, which enter a nested array.
   *
   * @param listed whether to count only the attributes that are named in the definition
   */
  public @Nullable FieldSpec find(List<Value> path, boolean listed) {
    FieldSpec found = path.isEmpty() ? (analyzers.isEmpty() ? null : this) : below(path, listed);
    return found != null || elements == null || elements == this
        ? found
        : elements.find(path, listed);
  }

  private @Nullable FieldSpec below(List<Value> path, boolean listed) {
    List<Value> rest = path.subList(1, path.size());
    if (path.getFirst().isNull() && rest.isEmpty()) {
      return nested;
    }
    FieldSpec next =
        switch (path.getFirst()) {
          case StringValue(String name) -> listed ? fields.get(name) : attribute(name);
          case NumberValue _ -> tracksPositions ? elements : null;
          default -> nested;
        };
    return next == null ? null : next.find(rest, listed);
  }
}
