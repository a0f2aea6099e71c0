package dev.quiver.core.table;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The least and greatest values of some rows by attribute path, by which a scan can skip them. */
@FunctionalInterface
public interface ZoneMaps {
  ZoneMaps NONE = _ -> null;

  /**
   * The path that stands for {@link ScanColumn.Special#ROW_NUMBER}. No attribute's name has half a
   * surrogate pair.
   */
  List<String> ROW_NUMBERS = List.of("\uD800row number");

  /** Limits in AQL's order, if any are known. */
  Column.@Nullable Bounds bounds(List<String> path);

  /** Whether a row may hold the value. Files order strings by bytes, which only this can use. */
  default boolean mayHold(List<String> path, Value value) {
    return true;
  }
}
