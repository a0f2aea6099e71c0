package dev.quiver.cli.terminal;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.ArrayList;
import java.util.List;

/** Copies the start of a huge value, as a table pads every line to its widest cell. */
final class CellAbbreviator {
  /** A cell keeps so many values and characters of strings together. */
  private static final int CELL_LIMIT = 100_000;

  private static final String MORE = "…";

  private int room = CELL_LIMIT;

  private CellAbbreviator() {}

  /** A row that outlives its cursor, with each of its cells cut to size. */
  static Value row(Value view) {
    return view instanceof ObjectValue object
        ? new ObjectValue(
            object.shape(),
            object.values().stream().map(cell -> new CellAbbreviator().copy(cell)).toList())
        : new CellAbbreviator().copy(view);
  }

  private Value copy(Value value) {
    if (room-- <= 0) {
      return Value.of(MORE);
    }
    return switch (value) {
      case StringValue(String text) -> {
        int end = Math.min(room, text.length());
        room -= end;
        yield end == text.length() ? value : Value.of(text.substring(0, end) + MORE);
      }
      case ArrayValue array -> new ArrayValue(copy(array.elements()));
      case ObjectValue object -> {
        List<Value> values = copy(object.values());
        yield new ObjectValue(new Shape(object.shape().names().subList(0, values.size())), values);
      }
      default -> value;
    };
  }

  /** The first member that finds no room becomes the mark, and ends the list. */
  private List<Value> copy(List<Value> members) {
    List<Value> kept = new ArrayList<>();
    for (boolean fits = true; fits && kept.size() < members.size(); ) {
      fits = room > 0;
      kept.add(copy(members.get(kept.size())));
    }
    return kept;
  }
}
