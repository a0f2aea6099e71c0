package dev.quiver.formats.parquet;

import java.util.List;
import java.util.SequencedMap;
import org.apache.parquet.format.SchemaElement;

/** A node of a Parquet file's schema, as the kind of value that it becomes. */
sealed interface ParquetField {
  Levels levels();

  /**
   * Where a field's values stand among the entries of any leaf column under it, in Dremel's terms.
   *
   * @param repetition an entry with at most this repetition level starts another of the field's
   *     slots
   * @param slot with a lower definition level, an entry stands for an empty or null list further up
   * @param present with a lower definition level, the value is null
   */
  record Levels(int repetition, int slot, int present) {}

  /**
   * A column of the file.
   *
   * @param column its place among a row group's column chunks
   * @param path the attribute names that lead to it, with those of a list's inner groups
   */
  record Leaf(Levels levels, int column, List<String> path, SchemaElement element, ParquetType type)
      implements ParquetField {}

  /** An object. */
  record Struct(Levels levels, SequencedMap<String, ParquetField> fields) implements ParquetField {}

  /** An array. */
  record Repeated(Levels levels, ParquetField element) implements ParquetField {}

  /** An object, stored as an array of structs of a key and perhaps a value. */
  record KeyValues(Levels levels, Repeated entries) implements ParquetField {}

  /** A value of any type, stored as a struct in the variant encoding. */
  record Variant(Levels levels, Struct parts) implements ParquetField {}
}
