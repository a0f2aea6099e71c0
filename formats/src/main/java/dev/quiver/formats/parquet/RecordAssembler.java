package dev.quiver.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.value.Shape;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Nulls;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.RichTypes;
import dev.quiver.formats.parquet.ParquetField.Levels;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts the values of one batch together from the levels of their leaf columns: Dremel's record
 * assembly, done a column at a time. Leaves outside the selection are not read.
 */
final class RecordAssembler {
  /** Gives the reader of a leaf. */
  interface Columns {
    ColumnReader of(ParquetField.Leaf leaf) throws IOException;
  }

  /**
   * A field's values, and the entries of one leaf under it, whose levels tell about the fields
   * above.
   */
  private record Assembled(Vector values, ColumnReader.Entries entries) {}

  private final Columns columns;
  private final long firstRow;
  private final int rowCount;
  private final Scratch scratch;

  RecordAssembler(Columns columns, long firstRow, int rowCount, Scratch scratch) {
    this.columns = columns;
    this.firstRow = firstRow;
    this.rowCount = rowCount;
    this.scratch = scratch;
  }

  /** A top-level field at {@code count} ascending rows of the batch; at all of them without any. */
  Vector read(ParquetField field, PathSelection selection, int @Nullable [] rows, int count)
      throws IOException {
    if (rows == null) {
      return assemble(field, selection).values();
    }
    if (!(field instanceof ParquetField.Leaf leaf)) {
      return assemble(field, selection).values().take(rows, count, scratch);
    }
    // Only the wanted values are looked up and converted.
    ColumnReader reader = columns.of(leaf);
    ColumnReader.Entries entries = reader.read(firstRow, rows[count - 1] + 1, scratch);
    int[] definitions = entries.definitions();
    if (definitions == null) {
      return reader.values(entries, rows, count, scratch);
    }
    long[] validity = scratch.bitmap(count);
    int[] picked = scratch.ints(count);
    int found = 0;
    for (int index = 0, row = 0, before = 0; index < count; index++) {
      for (; row < rows[index]; row++) {
        before += definitions[row];
      }
      picked[found] = before;
      found += definitions[row];
      validity[index >>> 6] |= (long) definitions[row] << index;
    }
    return Nulls.spread(reader.values(entries, picked, found, scratch), validity, count, scratch);
  }

  private Assembled assemble(ParquetField field, PathSelection selection) throws IOException {
    return switch (field) {
      case ParquetField.Leaf leaf -> {
        ColumnReader reader = columns.of(leaf);
        ColumnReader.Entries entries = reader.read(firstRow, rowCount, scratch);
        Vector values = reader.values(entries, null, entries.valueCount(), scratch);
        Slots slots = slots(entries, leaf.levels());
        if (slots.present() != values.size()) {
          throw damaged();
        }
        yield new Assembled(
            slots.validity() == null
                ? values
                : Nulls.spread(values, slots.validity(), slots.count(), scratch),
            entries);
      }
      case ParquetField.Struct struct -> struct(struct, selection);
      case ParquetField.Repeated list -> list(list, selection);
      case ParquetField.KeyValues map -> {
        Assembled entries = list(map.entries(), PathSelection.ALL);
        yield new Assembled(RichTypes.objects(entries.values()), entries.entries());
      }
      case ParquetField.Variant variant -> {
        Assembled parts = struct(variant.parts(), PathSelection.ALL);
        yield new Assembled(VariantDecoder.decode((StructVector) parts.values()), parts.entries());
      }
    };
  }

  private Assembled struct(ParquetField.Struct struct, PathSelection selection) throws IOException {
    List<String> names =
        struct.fields().keySet().stream()
            .filter(name -> selection.attribute(name) != null)
            .toList();
    if (names.isEmpty()) {
      // Some leaf must tell where the objects are.
      names = List.of(struct.fields().firstEntry().getKey());
    }
    Vector[] fields = new Vector[names.size()];
    ColumnReader.Entries entries = null;
    for (int index = 0; index < fields.length; index++) {
      String name = names.get(index);
      Assembled field =
          assemble(
              requireNonNull(struct.fields().get(name)),
              Objects.requireNonNullElse(selection.attribute(name), PathSelection.NOTHING));
      fields[index] = field.values();
      entries = field.entries();
    }
    Slots slots = slots(requireNonNull(entries), struct.levels());
    for (Vector field : fields) {
      if (field.size() != slots.count()) {
        throw damaged();
      }
    }
    return new Assembled(
        new StructVector(new Shape(names), fields, slots.validity(), slots.count()), entries);
  }

  private Assembled list(ParquetField.Repeated list, PathSelection selection) throws IOException {
    Assembled elements = assemble(list.element(), selection.element());
    ColumnReader.Entries entries = elements.entries();
    Levels levels = list.levels();
    Slots slots = slots(entries, levels);
    int[] repetitions = requireNonNull(entries.repetitions());
    int[] definitions = entries.definitions();
    int[] starts = scratch.ints(slots.count() + 1);
    int slot = 0;
    int element = 0;
    for (int entry = 0; entry < entries.count(); entry++) {
      int definition = definitions == null ? Integer.MAX_VALUE : definitions[entry];
      starts[slot] = element;
      slot += repetitions[entry] <= levels.repetition() && definition >= levels.slot() ? 1 : 0;
      element +=
          repetitions[entry] <= levels.repetition() + 1 && definition > levels.present() ? 1 : 0;
    }
    starts[slot] = element;
    int[] ends = scratch.ints(slot);
    System.arraycopy(starts, 1, ends, 0, slot);
    return new Assembled(
        new ListVector(elements.values(), starts, ends, slots.validity(), slot), entries);
  }

  /** How many values a field has, null or not, and which are not. */
  private record Slots(int count, int present, long @Nullable [] validity) {}

  private Slots slots(ColumnReader.Entries entries, Levels levels) throws IOException {
    int[] repetitions = entries.repetitions();
    int[] definitions = entries.definitions();
    if (repetitions == null && definitions == null) {
      return new Slots(entries.count(), entries.count(), null);
    }
    long[] validity = scratch.bitmap(entries.count() + 1);
    int count = 0;
    for (int entry = 0; entry < entries.count(); entry++) {
      int definition = definitions == null ? Integer.MAX_VALUE : definitions[entry];
      if (definition >= levels.slot()
          && (repetitions == null || repetitions[entry] <= levels.repetition())) {
        validity[count >>> 6] |= (definition >= levels.present() ? 1L : 0L) << count;
        count++;
      }
    }
    if (repetitions != null && entries.count() > 0 && repetitions[0] != 0) {
      throw damaged();
    }
    int present = Bits.count(validity, count);
    return new Slots(count, present, present == count ? null : validity);
  }

  private static IOException damaged() {
    return new IOException("the levels of its nested columns are damaged");
  }
}
