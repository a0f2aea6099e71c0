package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Masks;
import org.jspecify.annotations.Nullable;

/** The kernels that measure, cut, join and recase strings, on their UTF-8 bytes. */
final class TextKernels {
  private TextKernels() {}

  static @Nullable Vector length(KernelArguments call) {
    StringVector text = call.text(0);
    if (text == null) {
      return null;
    }
    boolean ascii = StringCasts.isSurelyAscii(text);
    long[] lengths = call.scratch().longs(call.size());
    for (int row = 0; row < call.size(); row++) {
      int length = text.ends()[row] - text.starts()[row];
      for (int index = text.starts()[row]; !ascii && index < text.ends()[row]; index++) {
        length -= isContinuation(text.bytes()[index]) ? 1 : 0;
      }
      lengths[row] = length;
    }
    return new LongVector(lengths, null, call.size());
  }

  private static boolean isContinuation(byte next) {
    return next < (byte) 0xC0;
  }

  /**
   * The place that lies so many characters from another, or the end of the row's text that comes
   * first.
   */
  private static int move(StringVector text, boolean ascii, int row, int from, long characters) {
    int start = text.starts()[row];
    int end = text.ends()[row];
    if (ascii) {
      return from + (int) Math.max((long) start - from, Math.min((long) end - from, characters));
    }
    int place = from;
    for (long left = characters; left > 0 && place < end; left--) {
      do {
        place++;
      } while (place < end && isContinuation(text.bytes()[place]));
    }
    for (long left = characters; left < 0 && place > start; left++) {
      do {
        place--;
      } while (place > start && isContinuation(text.bytes()[place]));
    }
    return place;
  }

  static @Nullable Vector cut(KernelArguments call, boolean fromEnd) {
    StringVector text = call.text(0);
    long[] lengths = call.longs(1);
    if (text == null || lengths == null) {
      return null;
    }
    boolean ascii = StringCasts.isSurelyAscii(text);
    int[] places = call.scratch().ints(call.size());
    for (int row = 0; row < call.size(); row++) {
      long length = Math.max(0, lengths[row]);
      places[row] =
          fromEnd
              ? move(text, ascii, row, text.ends()[row], -length)
              : move(text, ascii, row, text.starts()[row], length);
    }
    return new StringVector(
        text.bytes(),
        fromEnd ? places : text.starts(),
        fromEnd ? text.ends() : places,
        null,
        call.size());
  }

  static @Nullable Vector substring(KernelArguments call) {
    StringVector text = call.text(0);
    long[] offsets = call.longs(1);
    long[] lengths = call.arity() > 2 ? call.longs(2) : null;
    if (text == null || offsets == null || (lengths == null && call.arity() > 2)) {
      return null;
    }
    boolean ascii = StringCasts.isSurelyAscii(text);
    int[] starts = call.scratch().ints(call.size());
    int[] ends = lengths == null ? text.ends() : call.scratch().ints(call.size());
    for (int row = 0; row < call.size(); row++) {
      starts[row] =
          move(
              text,
              ascii,
              row,
              offsets[row] < 0 ? text.ends()[row] : text.starts()[row],
              offsets[row]);
      if (lengths != null) {
        ends[row] = move(text, ascii, row, starts[row], Math.max(0, lengths[row]));
      }
    }
    return new StringVector(text.bytes(), starts, ends, null, call.size());
  }

  /**
   * Flips the case of the 26 letters from {@code first} on. Beyond ASCII, case depends on context
   * and changes lengths.
   */
  static @Nullable Vector recase(KernelArguments call, char first) {
    StringVector text = call.text(0);
    StringVector copy = text == null ? null : concatenate(new StringVector[] {text}, call);
    if (copy == null) {
      return null;
    }
    byte[] bytes = copy.bytes();
    int length = copy.ends()[call.size() - 1];
    if (!StringCasts.isAscii(bytes, 0, length)) {
      for (int row = 0; row < call.size(); row++) {
        if (!StringCasts.isAscii(bytes, copy.starts()[row], copy.ends()[row])) {
          call.defer(row);
        }
      }
    }
    StringCasts.flipCase(bytes, length, first);
    return copy;
  }

  static @Nullable Vector trim(KernelArguments call, boolean atStart, boolean atEnd) {
    StringVector text = call.arity() == 1 ? call.text(0) : null;
    if (text == null) {
      return null;
    }
    int[] starts = call.scratch().ints(call.size());
    int[] ends = call.scratch().ints(call.size());
    for (int row = 0; row < call.size(); row++) {
      int start = text.starts()[row];
      int end = text.ends()[row];
      while (atStart && start < end && isWhitespace(text.bytes()[start])) {
        start++;
      }
      while (atEnd && start < end && isWhitespace(text.bytes()[end - 1])) {
        end--;
      }
      starts[row] = start;
      ends[row] = end;
    }
    return new StringVector(text.bytes(), starts, ends, null, call.size());
  }

  private static boolean isWhitespace(byte next) {
    return next == ' ' || next == '\t' || next == '\r' || next == '\n';
  }

  /** Joins the elements of each array, where they are strings or whole numbers and none is null. */
  private static @Nullable Vector joinElements(
      KernelArguments call, @Nullable StringVector separators, ListVector list) {
    Scratch scratch = call.scratch();
    if (FlattenedArrays.count(list) > StringCasts.LIMIT / StringCasts.SLACK) {
      return null;
    }
    FlattenedArrays elements = FlattenedArrays.of(list, scratch);
    Vector values = elements.total() == 0 ? null : Vectors.flatten(elements.values(), scratch);
    StringVector parts =
        values instanceof FlatVector flat && flat.validity() == null
            ? StringCasts.of(values, scratch)
            : null;

    if (parts == null || separators == null) {
      return null;
    }
    int[] offsets = elements.offsets();
    long length = StringCasts.length(parts);
    for (int row = 0; row < call.size(); row++) {
      length +=
          (long) (offsets[row + 1] - offsets[row])
              * (separators.ends()[row] - separators.starts()[row]);
    }
    if (length > StringCasts.LIMIT) {
      return null;
    }
    byte[] bytes = scratch.bytes((int) length + StringCasts.SLACK);
    int[] starts = scratch.ints(call.size());
    int[] ends = scratch.ints(call.size());
    for (int row = 0, used = 0; row < call.size(); row++) {
      starts[row] = used;
      for (int place = offsets[row]; place < offsets[row + 1]; place++) {
        used =
            StringCasts.copy(
                parts,
                place,
                bytes,
                place == offsets[row] ? used : StringCasts.copy(separators, row, bytes, used));
      }
      ends[row] = used;
    }
    return new StringVector(bytes, starts, ends, null, call.size());
  }

  /** One constant string by another: the parts between the first, joined by the second. */
  static @Nullable Vector substitute(KernelArguments call) {
    return call.arity() == 3
            && call.constant(2) instanceof StringValue
            && TextSearchKernels.parts(call) instanceof ListVector parts
        ? joinElements(call, call.text(2), parts)
        : null;
  }

  /** Joins the arguments from {@code first} on; one before them is the separator. */
  static @Nullable Vector join(KernelArguments call, int first) {
    int count = call.arity() - first;
    if (count == 1 && call.argument(first) instanceof ConstantVector) {
      return null;
    }
    if (count == 1 && call.argument(first) instanceof ListVector list) {
      return joinElements(
          call,
          first == 0
              ? StringCasts.of(Constant.NULL.repeat(call.size()), call.scratch())
              : call.text(0),
          list);
    }
    StringVector[] parts = new StringVector[first == 0 ? count : 2 * count - 1];
    for (int index = 0; index < parts.length; index++) {
      int position = first == 0 ? index : index % 2 == 1 ? 0 : 1 + index / 2;
      StringVector part = call.text(position);
      if (part == null) {
        return null;
      }
      parts[index] = part;
      if (first > 0 && position > 0) {
        // A null takes no separator.
        long[] nulls = TypeKernels.ofType(ValueType.NULL, call.argument(position), call.scratch());
        call.deferOthers(Masks.not(nulls, call.size(), call.scratch()));
      }
    }
    return concatenate(parts, call);
  }

  private static @Nullable StringVector concatenate(StringVector[] parts, KernelArguments call) {
    long length = 0;
    for (StringVector part : parts) {
      length += StringCasts.length(part);
    }
    if (length > StringCasts.LIMIT) {
      return null;
    }
    byte[] bytes = call.scratch().bytes((int) length + StringCasts.SLACK);
    int[] starts = call.scratch().ints(call.size());
    int[] ends = call.scratch().ints(call.size());
    int used = 0;
    for (int row = 0; row < call.size(); row++) {
      starts[row] = used;
      for (StringVector part : parts) {
        used = StringCasts.copy(part, row, bytes, used);
      }
      ends[row] = used;
    }
    return new StringVector(bytes, starts, ends, null, call.size());
  }
}
