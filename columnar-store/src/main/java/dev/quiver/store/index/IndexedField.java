package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An indexed attribute path, such as {@code a.b} or {@code tags[*].name}.
 *
 * @param path the names that lead to the value, or to the array if there is an expansion
 * @param inElement the names that follow the {@code [*]}; null without one
 */
public record IndexedField(List<String> path, @Nullable List<String> inElement) {
  private static final String EXPANSION = "[*]";

  public static IndexedField parse(String text) {
    List<String> path = new ArrayList<>();
    List<String> inElement = null;
    for (String step : text.split("\\.", -1)) {
      boolean expands = step.endsWith(EXPANSION);
      String name = expands ? step.substring(0, step.length() - EXPANSION.length()) : step;
      if (name.isEmpty() || name.contains("[") || (expands && inElement != null)) {
        throw new AqlException(
            ErrorCode.ATTRIBUTE_PARSER_FAILED,
            "invalid index field "
                + Value.of(text)
                + ": write names between dots, with at most one [*]");
      }
      (inElement == null ? path : inElement).add(name);
      inElement = expands ? new ArrayList<>() : inElement;
    }
    return new IndexedField(List.copyOf(path), inElement == null ? null : List.copyOf(inElement));
  }

  public boolean expands() {
    return inElement != null;
  }

  /** The column at {@link #path}. */
  public Column column(Column documents) {
    Column column = documents;
    for (String name : path) {
      column = column.attribute(name);
    }
    return column;
  }

  /** The values at {@link #path} of a run of rows, deleted ones included. */
  public Vector read(Column documents, int firstRow, int count) {
    return new ReferenceVector(
            column(documents), Gather.sequence(firstRow, count, Scratch.HEAP), true, count)
        .read(Scratch.HEAP);
  }

  /** The value at {@link #path}. */
  public Value in(Value document) {
    return follow(document, path);
  }

  /** What is indexed for the value at {@link #path}: itself, or something for each element. */
  List<Value> entries(Value value) {
    if (inElement == null) {
      return List.of(value);
    }
    List<Value> entries = new ArrayList<>();
    if (value instanceof ArrayValue array) {
      for (Value element : array.elements()) {
        entries.add(follow(element, inElement));
      }
    }
    return entries;
  }

  private static Value follow(Value start, List<String> names) {
    Value value = start;
    for (String name : names) {
      value = value.attribute(name);
    }
    return value;
  }

  @Override
  public String toString() {
    String text = String.join(".", path);
    return inElement == null
        ? text
        : text + EXPANSION + (inElement.isEmpty() ? "" : "." + String.join(".", inElement));
  }
}
