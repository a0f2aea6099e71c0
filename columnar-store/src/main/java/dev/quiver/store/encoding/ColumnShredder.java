package dev.quiver.store.encoding;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies vectors into the buffers of a {@link DocumentShredder}, a column at a time. */
final class ColumnShredder {
  private final DocumentShredder target;
  private final Scratch scratch = new Scratch();

  ColumnShredder(DocumentShredder target) {
    this.target = target;
  }

  /** Whether every column is typed, and each of its paths has or can get a buffer. */
  boolean prepare(Vector values, PathBuffer buffer, int depth) {
    return depth < Names.DEPTH_LIMIT
        && switch (values) {
          case ListVector list -> prepare(list.elements(), target.elements(buffer), depth + 1);
          case StructVector struct -> {
            for (int field = 0; field < struct.fields().length; field++) {
              PathBuffer child = target.child(buffer, struct.shape().name(field));
              if (child == null || !prepare(struct.fields()[field], child, depth + 1)) {
                yield false;
              }
            }
            yield true;
          }
          case DictionaryVector coded -> coded.dictionary().entries() instanceof StringVector;
          case ConstantVector constant ->
              !(constant.get(0) instanceof ArrayValue || constant.get(0) instanceof ObjectValue);
          default -> values instanceof FlatVector;
        };
  }

  /** Adds rows of documents that were prepared, after those that the buffers hold. */
  void add(StructVector documents, int from, int count) {
    add(
        count == documents.size() ? documents : documents.slice(from, count, scratch),
        target.root,
        null,
        target.rows);
    scratch.release(0);
  }

  /** Row {@code i} goes to {@code positions[i]}, or without those to {@code first + i}. */
  private void add(Vector vector, PathBuffer buffer, int @Nullable [] positions, int first) {
    if (vector instanceof ConstantVector constant && constant.get(0).isNull()) {
      target.weight += (long) Long.BYTES * vector.size();
      return;
    }
    FlatVector values = (FlatVector) Vectors.flatten(vector, scratch);
    int size = values.size();
    if (values.validity() != null) {
      int[] rows = scratch.ints(size);
      int[] places = scratch.ints(size);
      int count = 0;
      for (int row = 0; row < size; row++) {
        rows[count] = row;
        places[count] = positions == null ? first + row : positions[row];
        count += values.isNull(row) ? 0 : 1;
      }
      if (count > 0) {
        add(values.take(rows, count, scratch), buffer, places, 0);
      }
      return;
    }
    target.weight += (long) Long.BYTES * size;
    long[] entries =
        values instanceof LongVector integers ? integers.values() : scratch.longs(size);
    TypedValues part =
        switch (values) {
          case LongVector _ -> buffer.integers;
          case DoubleVector doubles -> {
            for (int row = 0; row < size; row++) {
              entries[row] = Double.doubleToRawLongBits(doubles.values()[row]);
            }
            yield buffer.doubles;
          }
          case BooleanVector truths -> {
            for (int row = 0; row < size; row++) {
              entries[row] = Bits.get(truths.bits(), row) ? 1 : 0;
            }
            yield buffer.booleans;
          }
          case TemporalVector times
              when buffer.times.count == 0 || times.format().equals(buffer.timeFormat) -> {
            System.arraycopy(times.ticks(), 0, entries, 0, size);
            buffer.timeFormat = times.format();
            yield buffer.times;
          }
          case StringVector strings -> strings(strings, buffer, entries);
          case ListVector list -> arrays(list, buffer, entries);
          case StructVector struct -> {
            Arrays.fill(entries, 0, size, buffer.shapeNumber(struct.shape()));
            for (int field = 0; field < struct.fields().length; field++) {
              PathBuffer child = requireNonNull(buffer.byName.get(struct.shape().name(field)));
              add(struct.fields()[field], child, positions, first);
            }
            yield buffer.objects;
          }
        };
    part.addAll(entries, positions, first, size);
  }

  private TypedValues strings(StringVector strings, PathBuffer buffer, long[] ends) {
    int before = buffer.text.size();
    for (int row = 0; row < strings.size(); row++) {
      buffer.text.writeBytes(strings.bytes(), strings.starts()[row], strings.ends()[row]);
      ends[row] = buffer.text.size();
    }
    target.weight += buffer.text.size() - before;
    return buffer.strings;
  }

  private TypedValues arrays(ListVector list, PathBuffer buffer, long[] ends) {
    int first = buffer.elementCount();
    int[] offsets = scratch.ints(list.size() + 1);
    offsets[0] = 0;
    for (int row = 0; row < list.size(); row++) {
      offsets[row + 1] = offsets[row] + list.length(row);
      ends[row] = (long) first + offsets[row + 1];
    }
    int total = offsets[list.size()];
    if (total > 0) {
      int[] elements = Gather.ranges(list.starts(), offsets, list.size(), scratch);
      add(list.elements().take(elements, total, scratch), target.elements(buffer), null, first);
    }
    return buffer.arrays;
  }
}
