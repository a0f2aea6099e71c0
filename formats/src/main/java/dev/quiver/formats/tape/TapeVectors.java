package dev.quiver.formats.tape;

import static dev.quiver.formats.tape.Tape.ARRAY;
import static dev.quiver.formats.tape.Tape.BOOLEAN;
import static dev.quiver.formats.tape.Tape.DOUBLE;
import static dev.quiver.formats.tape.Tape.KIND_MASK;
import static dev.quiver.formats.tape.Tape.LONG;
import static dev.quiver.formats.tape.Tape.NULL;
import static dev.quiver.formats.tape.Tape.OBJECT;
import static dev.quiver.formats.tape.Tape.STRING;
import static dev.quiver.formats.tape.Tape.high;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.BoxedVector;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Gathers values of a tape into vectors of the narrowest kind, which last as long as the scratch
 * arrays and the tape's content. Integers among doubles become doubles where that is exact.
 */
public final class TapeVectors {
  /** Values of more kinds and shapes than this are boxed. */
  private static final int MOST_VARIANTS = 16;

  private final Tape tape;
  private final Scratch scratch;

  public TapeVectors(Tape tape, Scratch scratch) {
    this.tape = tape;
    this.scratch = scratch;
  }

  /**
   * Some documents, or one attribute of each.
   *
   * @param rows positions counted from {@code first}; null for those that follow it
   */
  public Vector read(@Nullable String attribute, int first, int @Nullable [] rows, int count) {
    int[] nodes = scratch.ints(count);
    if (rows == null) {
      System.arraycopy(tape.documents, first, nodes, 0, count);
    } else {
      for (int index = 0; index < count; index++) {
        nodes[index] = tape.documents[first + rows[index]];
      }
    }
    if (attribute != null) {
      for (int from = 0; from < count; ) {
        int id = high(tape.word(nodes[from]));
        KeySequence keys = tape.sequences.get(id);
        int field = keys.shape().indexOf(attribute);
        from = stepInto(nodes, from, count, id, field < 0 ? -1 : keys.place(field));
      }
    }
    return vector(nodes, count);
  }

  /** Replaces a run of objects that have the same keys with a member of each, and gives its end. */
  private int stepInto(int[] nodes, int from, int count, int keys, int place) {
    int row = from;
    for (; row < count && high(tape.word(nodes[row])) == keys; row++) {
      nodes[row] = place < 0 ? NULL : tape.members[(int) tape.word(nodes[row]) + place];
    }
    return row;
  }

  private Vector vector(int[] nodes, int count) {
    int kinds = kinds(nodes, count);
    long[] validity = (kinds & (1 << NULL)) == 0 ? null : validity(nodes, count);
    return switch (kinds & ~(1 << NULL)) {
      case 0 -> Constant.NULL.repeat(count);
      case 1 << BOOLEAN -> new BooleanVector(booleans(nodes, count), validity, count);
      case 1 << LONG -> new LongVector(longs(nodes, count), validity, count);
      case 1 << DOUBLE -> new DoubleVector(doubles(nodes, count), validity, count);
      case (1 << LONG) | (1 << DOUBLE) ->
          areExact(nodes, count)
              ? new DoubleVector(doubles(nodes, count), validity, count)
              : variant(nodes, count);
      case 1 << STRING -> strings(nodes, validity, count);
      case 1 << ARRAY -> arrays(nodes, validity, count);
      case 1 << OBJECT -> objects(nodes, validity, count);
      default -> variant(nodes, count);
    };
  }

  private static int kinds(int[] nodes, int count) {
    int kinds = 0;
    for (int row = 0; row < count; row++) {
      kinds |= 1 << (nodes[row] & KIND_MASK);
    }
    return kinds;
  }

  private long[] validity(int[] nodes, int count) {
    long[] bits = scratch.bitmap(count);
    for (int row = 0; row < count; row++) {
      bits[row >>> 6] |= (nodes[row] == NULL ? 0L : 1L) << row;
    }
    return bits;
  }

  private long[] booleans(int[] nodes, int count) {
    long[] bits = scratch.bitmap(count);
    for (int row = 0; row < count; row++) {
      if (tape.word(nodes[row]) != 0) {
        Bits.set(bits, row);
      }
    }
    return bits;
  }

  private long[] longs(int[] nodes, int count) {
    long[] values = scratch.longs(count);
    for (int row = 0; row < count; row++) {
      values[row] = tape.word(nodes[row]);
    }
    return values;
  }

  private double[] doubles(int[] nodes, int count) {
    double[] values = scratch.doubles(count);
    for (int row = 0; row < count; row++) {
      long word = tape.word(nodes[row]);
      values[row] =
          (nodes[row] & KIND_MASK) == LONG ? (double) word : Double.longBitsToDouble(word);
    }
    return values;
  }

  private boolean areExact(int[] nodes, int count) {
    for (int row = 0; row < count; row++) {
      long word = tape.word(nodes[row]);
      if ((nodes[row] & KIND_MASK) == LONG
          && (word > NumberValue.EXACT_INTEGER_LIMIT || word < -NumberValue.EXACT_INTEGER_LIMIT)) {
        return false;
      }
    }
    return true;
  }

  private Vector strings(int[] nodes, long @Nullable [] validity, int count) {
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      long word = tape.word(nodes[row]);
      starts[row] = high(word);
      ends[row] = (int) word;
    }
    return new StringVector(tape.text, starts, ends, validity, count);
  }

  private Vector arrays(int[] nodes, long @Nullable [] validity, int count) {
    int[] starts = scratch.ints(count);
    int[] ends = scratch.ints(count);
    int total = 0;
    for (int row = 0; row < count; row++) {
      long word = tape.word(nodes[row]);
      starts[row] = total;
      total += (int) word - high(word);
      ends[row] = total;
    }
    return new ListVector(
        vector(elements(nodes, count, total), total), starts, ends, validity, count);
  }

  private int[] elements(int[] nodes, int count, int total) {
    int[] elements = scratch.ints(total);
    for (int row = 0, at = 0; row < count; row++) {
      long word = tape.word(nodes[row]);
      System.arraycopy(tape.members, high(word), elements, at, (int) word - high(word));
      at += (int) word - high(word);
    }
    return elements;
  }

  private Vector objects(int[] nodes, long @Nullable [] validity, int count) {
    int id = commonKeys(nodes, count);
    if (id < 0) {
      return variant(nodes, count);
    }
    KeySequence keys = tape.sequences.get(id);
    Shape shape = keys.shape();
    Vector[] fields = new Vector[shape.size()];
    int[] members = scratch.ints(count);
    for (int field = 0; field < fields.length; field++) {
      gatherMembers(nodes, count, keys.place(field), members);
      fields[field] = vector(members, count);
    }
    return new StructVector(shape, fields, validity, count);
  }

  /** The id of the key sequence that all the objects have, or -1. */
  private int commonKeys(int[] nodes, int count) {
    int common = -1;
    for (int row = 0; row < count; row++) {
      int id = nodes[row] == NULL ? common : high(tape.word(nodes[row]));
      if (id != common && common >= 0) {
        return -1;
      }
      common = id;
    }
    return common;
  }

  private void gatherMembers(int[] nodes, int count, int place, int[] members) {
    for (int row = 0; row < count; row++) {
      members[row] = nodes[row] == NULL ? NULL : tape.members[(int) tape.word(nodes[row]) + place];
    }
  }

  /** A child for each kind, and for each form of object. Nulls go with the first child. */
  private Vector variant(int[] nodes, int count) {
    int[] forms = new int[MOST_VARIANTS];
    int[] sizes = new int[MOST_VARIANTS];
    int formCount = 0;
    byte[] tags = scratch.bytes(count);
    int[] positions = scratch.ints(count);
    for (int row = 0; row < count; row++) {
      int kind = nodes[row] & KIND_MASK;
      int form = kind == OBJECT ? OBJECT + high(tape.word(nodes[row])) : kind;
      int tag = 0;
      while (kind != NULL && tag < formCount && forms[tag] != form) {
        tag++;
      }
      if (tag == MOST_VARIANTS) {
        return boxed(nodes, count);
      }
      if (kind != NULL && tag == formCount) {
        forms[formCount++] = form;
      }
      tags[row] = (byte) tag;
      positions[row] = sizes[tag]++;
    }
    int[][] parts = new int[formCount][];
    for (int tag = 0; tag < formCount; tag++) {
      parts[tag] = scratch.ints(sizes[tag]);
    }
    for (int row = 0; row < count; row++) {
      parts[tags[row]][positions[row]] = nodes[row];
    }
    Vector[] children = new Vector[formCount];
    for (int tag = 0; tag < formCount; tag++) {
      children[tag] = vector(parts[tag], sizes[tag]);
    }
    return new VariantVector(children, tags, positions, count);
  }

  private Vector boxed(int[] nodes, int count) {
    return new BoxedVector(values(nodes, 0, count), count);
  }

  private Value[] values(int[] nodes, int start, int end) {
    Value[] values = new Value[end - start];
    for (int index = 0; index < values.length; index++) {
      values[index] = value(nodes[start + index]);
    }
    return values;
  }

  private Value value(int node) {
    long word = tape.word(node);
    return switch (node & KIND_MASK) {
      case BOOLEAN -> Value.of(word != 0);
      case LONG -> Value.of(word);
      case DOUBLE -> Value.of(Double.longBitsToDouble(word));
      case STRING -> Value.of(new String(tape.text, high(word), (int) word - high(word), UTF_8));
      case ARRAY -> ArrayValue.of(values(tape.members, high(word), (int) word));
      case OBJECT -> {
        KeySequence keys = tape.sequences.get(high(word));
        Value[] fields = new Value[keys.shape().size()];
        for (int field = 0; field < fields.length; field++) {
          fields[field] = value(tape.members[(int) word + keys.place(field)]);
        }
        yield ObjectValue.of(keys.shape(), fields);
      }
      default -> Value.NULL;
    };
  }
}
