package dev.quiver.formats.parquet;

import dev.quiver.formats.input.StructFieldNames;
import dev.quiver.formats.parquet.ParquetField.Levels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;

/** Makes a tree of a footer's schema, with the layouts of lists and maps that old writers used. */
final class ParquetSchema {
  /** Levels are held in bytes. */
  private static final int DEEPEST = 120;

  private final Set<String> textColumns;
  private int leaves;

  /** An element of the footer's list, with those under it. */
  private record Node(SchemaElement element, List<Node> children) {
    boolean is(ConvertedType converted) {
      return element.converted_type == converted;
    }

    boolean isRepeated() {
      return element.repetition_type == FieldRepetitionType.REPEATED;
    }

    boolean wrapsRepeated() {
      return children.size() == 1 && children.getFirst().isRepeated();
    }
  }

  private ParquetSchema(Set<String> textColumns) {
    this.textColumns = textColumns;
  }

  /** The rows' type. In {@code textColumns}, bytes without an annotation are taken for text. */
  static ParquetField.Struct of(List<SchemaElement> elements, Set<String> textColumns)
      throws IOException {
    return new ParquetSchema(textColumns)
        .struct(node(elements.iterator(), 0), new Levels(0, 0, 0), List.of(), false);
  }

  private static Node node(Iterator<SchemaElement> elements, int depth) throws IOException {
    if (!elements.hasNext() || depth > DEEPEST) {
      throw new IOException("its schema is damaged, or nested more than " + DEEPEST + " deep");
    }
    Node node = new Node(elements.next(), new ArrayList<>());
    for (int child = 0; child < node.element.num_children; child++) {
      node.children.add(node(elements, depth + 1));
    }
    return node;
  }

  private ParquetField.Struct struct(Node node, Levels levels, List<String> path, boolean variant)
      throws IOException {
    StructFieldNames.requireDistinct(
        node.children.stream().map(child -> child.element.name).toList());
    SequencedMap<String, ParquetField> fields = new LinkedHashMap<>();
    for (Node child : node.children) {
      fields.put(child.element.name, field(child, levels, path, variant));
    }
    return new ParquetField.Struct(levels, fields);
  }

  private ParquetField field(Node node, Levels parent, List<String> above, boolean variant)
      throws IOException {
    List<String> path = Stream.concat(above.stream(), Stream.of(node.element.name)).toList();
    if (node.isRepeated()) {
      return new ParquetField.Repeated(parent, value(node, inside(parent), path, variant));
    }
    int optional = node.element.repetition_type == FieldRepetitionType.OPTIONAL ? 1 : 0;
    return value(
        node,
        new Levels(parent.repetition(), parent.slot(), parent.present() + optional),
        path,
        variant);
  }

  /** The levels of the elements of a list. */
  private static Levels inside(Levels list) {
    return new Levels(list.repetition() + 1, list.present() + 1, list.present() + 1);
  }

  private ParquetField value(Node node, Levels levels, List<String> path, boolean variant)
      throws IOException {
    SchemaElement element = node.element;
    if (node.children.isEmpty()) {
      if (element.type == null) {
        throw new IOException("the column '" + element.name + "' has no type and no fields");
      }
      boolean encoded = variant && Set.of("metadata", "value").contains(element.name);
      return new ParquetField.Leaf(
          levels,
          leaves++,
          path,
          element,
          encoded
              ? ParquetType.RAW
              : ParquetType.of(element, textColumns.contains(path.getFirst())));
    }
    boolean annotated = element.isSetLogicalType();
    if (annotated && element.logicalType.isSetVARIANT()) {
      return new ParquetField.Variant(levels, struct(node, levels, path, true));
    }
    if (node.wrapsRepeated()
        && (node.is(ConvertedType.LIST) || (annotated && element.logicalType.isSetLIST()))) {
      return list(node, levels, path, variant);
    }
    if (node.wrapsRepeated()
        && !node.children.getFirst().children.isEmpty()
        && (node.is(ConvertedType.MAP)
            || node.is(ConvertedType.MAP_KEY_VALUE)
            || (annotated && element.logicalType.isSetMAP()))) {
      Node entry = node.children.getFirst();
      if (!entry.children.getFirst().children.isEmpty()) {
        throw new IOException(
            "the map '"
                + element.name
                + "' has lists, maps or structs as keys, which is not supported");
      }
      return new ParquetField.KeyValues(
          levels, new ParquetField.Repeated(levels, struct(entry, inside(levels), path, false)));
    }
    return struct(node, levels, path, variant);
  }

  /** The repeated field is the element itself in the two-level forms, and else holds it. */
  private ParquetField list(Node node, Levels levels, List<String> path, boolean variant)
      throws IOException {
    Node repeated = node.children.getFirst();
    boolean twoLevels =
        repeated.children.size() != 1
            || repeated.wrapsRepeated()
            || repeated.element.name.equals("array")
            || repeated.element.name.equals(node.element.name + "_tuple");
    return new ParquetField.Repeated(
        levels,
        twoLevels
            ? value(repeated, inside(levels), path, variant)
            : field(repeated.children.getFirst(), inside(levels), path, variant));
  }
}
