package dev.quiver.formats.csv;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.Mapping;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The header of a file made for Neo4j's importer, in which a column's type follows its name.
 *
 * <pre>
 * id:ID(Person),age:int,:LABEL          _key and id, age, labels
 * :START_ID(Person),:END_ID(City),:TYPE  _from in Person, _to in City, type
 * </pre>
 */
record Neo4jHeader(List<Column> columns) {
  private static final Pattern TYPED =
      Pattern.compile(
          "(?i)(.*?):(ID|START_ID|END_ID|LABEL|TYPE|IGNORE|int|long|short|byte|float|double|boolean"
              + "|char|string|point|date|localtime|time|localdatetime|datetime|duration)"
              + "(\\[])?(?:\\((.*)\\))?(?:\\{.*})?");
  private static final Map<String, String> IDENTIFIERS =
      Map.of("id", "_key", "start_id", "_from", "end_id", "_to");

  /**
   * One column.
   *
   * @param type in lower case, and empty if the header gives none
   * @param prefix what goes before an edge's end
   */
  record Column(String name, String type, boolean array, String prefix) {}

  /** The header, or null if the names are to be taken as they are. */
  static @Nullable Neo4jHeader of(
      List<String> cells, Mapping mapping, String place, Consumer<String> notes) {
    List<Column> columns = cells.stream().map(cell -> column(cell.strip(), mapping)).toList();
    // Options that name a column with its type show that the user maps the file by hand.
    if (columns.stream().noneMatch(column -> IDENTIFIERS.containsKey(column.type))
        || mapping.sources().stream().anyMatch(source -> TYPED.matcher(source).matches())) {
      return null;
    }
    List<String> changes = new ArrayList<>();
    for (int index = 0; index < columns.size(); index++) {
      Column column = columns.get(index);
      String target = IDENTIFIERS.get(column.type);
      if (target == null) {
        continue;
      }
      if (!target.equals("_key") && column.prefix.isEmpty()) {
        notes.accept(
            place
                + ": to make edges of Neo4j's :START_ID and :END_ID, name their collections with"
                + " --from-collection-prefix and --to-collection-prefix");
        return null;
      }
      changes.add(cells.get(index).strip() + " gives " + target);
    }
    if (columns.stream().filter(column -> column.type.equals("id")).count() > 1) {
      notes.accept(
          place + ": several columns are Neo4j's :ID; --key names the one that gives _key");
      return null;
    }
    notes.accept(place + ": the header was read as Neo4j's, so " + String.join(" and ", changes));
    return new Neo4jHeader(columns);
  }

  private static Column column(String cell, Mapping mapping) {
    Matcher parts = TYPED.matcher(cell);
    if (!parts.matches()) {
      return new Column(cell, "", false, "");
    }
    String type = parts.group(2).toLowerCase(Locale.ROOT);
    String target = IDENTIFIERS.getOrDefault(type, "");
    String name =
        switch (parts.group(1).isEmpty() ? type : "") {
          case "" -> parts.group(1);
          case "label" -> "labels";
          default -> target.isEmpty() ? type : target;
        };
    String collection = mapping.prefixes().getOrDefault(target, parts.group(4));
    return new Column(
        name,
        type,
        parts.group(3) != null || type.equals("label"),
        collection == null || type.equals("id") ? "" : collection + '/');
  }

  List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  /** Whether the header gives a column its type, so that its cells must arrive as text. */
  boolean isTyped(int column) {
    return !columns.get(column).type.isEmpty();
  }

  /** Makes the document of a row whose attributes have these names, column by column. */
  ObjectValue document(List<String> names, ObjectValue row) {
    Map<String, Value> attributes = new LinkedHashMap<>();
    for (int index = 0; index < columns.size(); index++) {
      Column column = columns.get(index);
      String name = names.get(index);
      if (!row.has(name) || column.type.equals("ignore")) {
        continue;
      }
      Value value = row.attribute(name);
      String target = IDENTIFIERS.get(column.type);
      if (value instanceof StringValue(String text)) {
        if (target != null) {
          attributes.put(target, Value.of(column.prefix + text));
        } else if (column.array) {
          value =
              new ArrayValue(
                  Arrays.stream(text.split(";", -1))
                      .filter(element -> !text.isEmpty())
                      .map(element -> typed(column, element))
                      .toList());
        } else {
          value = typed(column, text);
        }
      }
      attributes.putIfAbsent(name, value);
    }
    return ObjectValue.of(attributes);
  }

  private static Value typed(Column column, String text) {
    AttributeType type =
        switch (column.type) {
          case "int", "long", "short", "byte", "float", "double" -> AttributeType.NUMBER;
          case "boolean" -> AttributeType.BOOLEAN;
          default -> AttributeType.STRING;
        };
    return text.isEmpty() && type != AttributeType.STRING
        ? Value.NULL
        : type.cast(column.name, Value.of(text));
  }
}
