package dev.quiver.store.encoding;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.NumberValue;
import dev.quiver.core.vector.Bits;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.block.BlockContent;
import dev.quiver.store.block.BlockContent.Element;
import dev.quiver.store.block.ByteWriter;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the narrowest encoding for each buffered path, and describes it as docs/storage.md says.
 */
final class ChunkEncoder {
  /** For fewer bytes, training a table takes too long for what it saves. */
  private static final int COMPRESSION_THRESHOLD = 256 << 10;

  private final BlockContent content;
  private final ByteWriter out;
  private final Dictionaries dictionaries;

  ChunkEncoder(BlockContent content, Dictionaries dictionaries) {
    this.content = content;
    this.out = content.description();
    this.dictionaries = dictionaries;
  }

  /** Writes a path with {@code size} positions: its own parts, then the paths below it. */
  void chunk(PathBuffer buffer, String path, int size) {
    TypedValues integers = buffer.integers;
    TypedValues doubles = buffer.doubles;
    if (integers.count > 0 && doubles.count > 0 && areExact(integers)) {
      doubles = merge(integers, doubles);
      integers = new TypedValues();
    }
    List<TypedValues> parts =
        new ArrayList<>(
            List.of(
                buffer.booleans,
                integers,
                doubles,
                buffer.strings,
                buffer.times,
                buffer.arrays,
                buffer.objects));
    parts.removeIf(part -> part.count == 0);
    parts.sort(Comparator.comparingInt(part -> -part.count));
    out.writeLong(parts.size());
    for (TypedValues part : parts) {
      presence(path, part, size);
      if (part == buffer.booleans) {
        booleans(path, part, size);
      } else if (part == integers) {
        integerPart(path, spread(part, part.values, size, part.values[0]), slots(part, size));
      } else if (part == doubles) {
        doubles(path, part, size);
      } else if (part == buffer.strings) {
        strings(path, buffer, size);
      } else if (part == buffer.times) {
        times(path, part, new TimeTicks(buffer.timeFormat, part.values), size);
      } else if (part == buffer.arrays) {
        out.writeByte(Encoding.ARRAYS.ordinal());
        offsets(path, part, size);
      } else {
        objects(path, buffer, size);
      }
    }
    if (buffer.arrays.count > 0) {
      out.writeLong(buffer.elementCount());
      chunk(
          requireNonNull(buffer.elements),
          Dictionaries.path(path, CollectionSnapshot.ELEMENTS),
          buffer.elementCount());
    }
    if (buffer.objects.count > 0) {
      out.writeLong(buffer.children.size());
      for (PathBuffer child : buffer.children) {
        out.writeString(child.name);
        chunk(child, Dictionaries.path(path, child.name), size);
      }
    }
  }

  private static boolean areExact(TypedValues integers) {
    for (int index = 0; index < integers.count; index++) {
      long value = integers.values[index];
      if (value > NumberValue.EXACT_INTEGER_LIMIT || value < -NumberValue.EXACT_INTEGER_LIMIT) {
        return false;
      }
    }
    return true;
  }

  private static TypedValues merge(TypedValues integers, TypedValues doubles) {
    TypedValues merged = new TypedValues();
    for (int left = 0, right = 0; left < integers.count || right < doubles.count; ) {
      if (right == doubles.count
          || (left < integers.count && integers.position(left) < doubles.position(right))) {
        merged.add(
            integers.position(left), Double.doubleToRawLongBits((double) integers.values[left++]));
      } else {
        merged.add(doubles.position(right), doubles.values[right++]);
      }
    }
    return merged;
  }

  private void presence(String path, TypedValues part, int size) {
    out.writeLong(part.count);
    if (Encoding.isSparse(part.count, size)) {
      int[] positions = new int[part.count];
      Arrays.setAll(positions, part::position);
      content.add(path + ":positions", Element.UINT32, MemorySegment.ofArray(positions));
    } else if (part.count < size) {
      long[] bits = new long[Bits.words(size)];
      for (int index = 0; index < part.count; index++) {
        Bits.set(bits, part.position(index));
      }
      content.add(path + ":validity", Element.UINT8, MemorySegment.ofArray(bits));
    }
  }

  private static int slots(TypedValues part, int size) {
    return Encoding.isSparse(part.count, size) ? part.count : size;
  }

  /** Puts one value for each entry into the part's slots, and the filler into the others. */
  private static long[] spread(TypedValues part, long[] values, int size, long filler) {
    if (slots(part, size) == part.count) {
      return values;
    }
    long[] spread = new long[size];
    Arrays.fill(spread, filler);
    for (int index = 0; index < part.count; index++) {
      spread[part.position(index)] = values[index];
    }
    return spread;
  }

  private void booleans(String path, TypedValues part, int size) {
    out.writeByte(Encoding.BOOLEANS.ordinal());
    long[] values = spread(part, part.values, size, 0);
    int slots = slots(part, size);
    long[] bits = new long[Bits.words(slots)];
    for (int slot = 0; slot < slots; slot++) {
      bits[slot >>> 6] |= values[slot] << slot;
    }
    content.add(path, Element.UINT8, MemorySegment.ofArray(bits));
  }

  /**
   * Writes integers; as runs or codes if they take eight bytes and repeat. Narrower ones stay
   * plain, since filters and sums run on those in place.
   */
  private void integerPart(String path, long[] values, int count) {
    long differences = 0;
    for (int slot = 0; slot < count; slot++) {
      differences |= Math.abs(values[slot] - values[0]);
    }
    RepeatedIntegers repeated =
        width(differences) == Long.BYTES ? RepeatedIntegers.of(values, count) : null;
    if (repeated == null) {
      out.writeByte(Encoding.INTEGERS.ordinal());
      integers(path, values, count);
      return;
    }
    out.writeByte((repeated.runs() ? Encoding.INTEGER_RUNS : Encoding.CODED_INTEGERS).ordinal());
    integers(path, repeated.table(), repeated.tableSize(), Offsets.SIGNED);
    long[] places = repeated.places();
    if (repeated.runs()) {
      content.add(path + ":starts", Element.UINT8, MemorySegment.ofArray(places));
      long[] before = new long[places.length];
      for (int word = 1; word < places.length; word++) {
        before[word] = before[word - 1] + Long.bitCount(places[word - 1]);
      }
      integers(path + ":runs", before, before.length);
    } else {
      integers(path + ":codes", places, count, Offsets.NONE);
    }
  }

  /** Writes the least and greatest value, a base, and each value's distance from the base. */
  void integers(String name, long[] values, int count) {
    integers(name, values, count, Offsets.UNSIGNED);
  }

  /** How stored numbers relate to the integers that they stand for. */
  private enum Offsets {
    /** They are the integers. */
    NONE,
    /** Their distances above a base. */
    UNSIGNED,
    /**
     * Their distances from a base, which at a width of four bytes may be negative. No kernel reads
     * these in place.
     */
    SIGNED
  }

  private void integers(String name, long[] values, int count, Offsets offsets) {
    boolean based = offsets != Offsets.NONE;
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int index = 0; index < count; index++) {
      least = Math.min(least, values[index]);
      greatest = Math.max(greatest, values[index]);
    }
    int width = based ? width(greatest - least) : Math.max(1, width(greatest));
    long base =
        !based || width == Long.BYTES || (least >= 0 && width(greatest) == width) ? 0 : least;
    if (offsets == Offsets.SIGNED
        && width == Long.BYTES
        && (greatest - least) >>> Integer.SIZE == 0) {
      width = Integer.BYTES;
      base = least - Integer.MIN_VALUE;
    }
    out.writeLong(least);
    out.writeLong(greatest);
    out.writeLong(base);
    out.writeByte(width);
    switch (width) {
      case 0 -> content.add(name, new byte[0], 0);
      case 1 -> {
        byte[] narrow = new byte[count];
        for (int index = 0; index < count; index++) {
          narrow[index] = (byte) (values[index] - base);
        }
        content.add(name, narrow, count);
      }
      case 2 -> {
        char[] narrow = new char[count];
        for (int index = 0; index < count; index++) {
          narrow[index] = (char) (values[index] - base);
        }
        content.add(name, Element.UINT16, MemorySegment.ofArray(narrow));
      }
      case 4 -> {
        int[] narrow = new int[count];
        for (int index = 0; index < count; index++) {
          narrow[index] = (int) (values[index] - base);
        }
        content.add(name, Element.UINT32, MemorySegment.ofArray(narrow));
      }
      default ->
          content.add(name, Element.INT64, MemorySegment.ofArray(values).asSlice(0, 8L * count));
    }
  }

  /** Four bytes hold only 31 bits, so that they can be read as signed. */
  private static int width(long range) {
    if (range < 0 || range > Integer.MAX_VALUE) {
      return 8;
    }
    return range == 0 ? 0 : range < 1 << 8 ? 1 : range < 1 << 16 ? 2 : 4;
  }

  private void doubles(String path, TypedValues part, int size) {
    int scale = scale(part);
    long[] digits = scale < 0 ? null : digits(part, scale);
    if (digits != null) {
      out.writeByte(Encoding.DECIMALS.ordinal());
      out.writeByte(scale);
      integers(path, spread(part, digits, size, digits[0]), slots(part, size));
      return;
    }
    double least = Double.MAX_VALUE;
    double greatest = -Double.MAX_VALUE;
    for (int index = 0; index < part.count; index++) {
      least = Math.min(least, Double.longBitsToDouble(part.values[index]));
      greatest = Math.max(greatest, Double.longBitsToDouble(part.values[index]));
    }
    out.writeByte(Encoding.DOUBLES.ordinal());
    out.writeDouble(least);
    out.writeDouble(greatest);
    content.add(
        path,
        Element.DOUBLE,
        MemorySegment.ofArray(spread(part, part.values, size, 0))
            .asSlice(0, 8L * slots(part, size)));
  }

  /** The most decimal places that any of the doubles needs, or -1 if that is too many. */
  private static int scale(TypedValues part) {
    int index = 0;
    for (int scale = 0; scale <= Decimals.LARGEST_SCALE; scale++) {
      double power = Decimals.power(scale);
      double inverse = 1 / power;
      while (Decimals.restores(
          Decimals.digits(part.values[index], power), part.values[index], power, inverse)) {
        if (++index == part.count) {
          return scale;
        }
      }
    }
    return -1;
  }

  /** The doubles as integers, if all come back exactly and they are narrower that way. */
  private static long @Nullable [] digits(TypedValues part, int scale) {
    double power = Decimals.power(scale);
    double inverse = 1 / power;
    long[] digits = new long[part.count];
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int index = 0; index < digits.length; index++) {
      digits[index] = Decimals.digits(part.values[index], power);
      if (!Decimals.restores(digits[index], part.values[index], power, inverse)) {
        return null;
      }
      least = Math.min(least, digits[index]);
      greatest = Math.max(greatest, digits[index]);
    }
    return width(greatest - least) < Long.BYTES ? digits : null;
  }

  private void times(String path, TypedValues part, TimeTicks times, int size) {
    long step = times.step(part.count);
    long[] steps = step == 1 ? times.ticks() : new long[part.count];
    for (int index = 0; step > 1 && index < part.count; index++) {
      steps[index] = times.ticks()[index] / step;
    }
    out.writeByte(Encoding.TIMES.ordinal());
    out.writeLong(times.format().code());
    out.writeLong(step);
    integers(path, spread(part, steps, size, steps[0]), slots(part, size));
  }

  private void strings(String path, PathBuffer buffer, int size) {
    TypedValues part = buffer.strings;
    if (TimeTicks.parse(buffer.text.bytes(), part) instanceof TimeTicks times) {
      times(path, part, times, size);
      return;
    }
    long[] codes = dictionaries.of(path).encode(buffer.text.bytes(), part.values, part.count);
    if (codes != null) {
      out.writeByte(Encoding.CODES.ordinal());
      integers(path + ":codes", spread(part, codes, size, 0), slots(part, size), Offsets.NONE);
    } else if (!compressed(path, part, buffer.text, size)) {
      out.writeByte(Encoding.TEXT.ordinal());
      text(path, part, buffer.text, size);
    }
  }

  /** Writes the strings compressed, if there are enough of them and that saves a third. */
  private boolean compressed(String path, TypedValues ends, ByteWriter text, int size) {
    if (text.size() < COMPRESSION_THRESHOLD) {
      return false;
    }
    FsstSymbolTable table = FsstSymbolTable.train(text, ends);
    byte[] codes = new byte[text.size() / 3 * 2];
    TypedValues codeEnds = new TypedValues();
    if (!table.compress(text.bytes(), ends, codes, codeEnds)) {
      return false;
    }
    out.writeByte(Encoding.COMPRESSED_TEXT.ordinal());
    out.writeLong(text.size());
    offsets(path, codeEnds, size);
    content.add(path, codes, codeEnds.start(codeEnds.count));
    content.add(path + ":symbols", Element.UINT8, MemorySegment.ofArray(table.toBytes()));
    return true;
  }

  void text(String name, TypedValues ends, ByteWriter bytes, int size) {
    offsets(name, ends, size);
    content.add(name, bytes.bytes(), bytes.size());
  }

  /** Offsets: one more than there are slots, with an empty range in each unused slot. */
  private void offsets(String name, TypedValues ends, int size) {
    int slots = slots(ends, size);
    long[] offsets = new long[slots + 1];
    if (slots == ends.count) {
      System.arraycopy(ends.values, 0, offsets, 1, slots);
    } else {
      for (int index = 0; index < ends.count; index++) {
        offsets[ends.position(index) + 1] = ends.values[index];
      }
      for (int slot = 1; slot <= slots; slot++) {
        offsets[slot] = Math.max(offsets[slot], offsets[slot - 1]);
      }
    }
    long slope = (offsets[slots] << Encoding.SLOPE_BITS) / slots;
    for (int slot = 1; slot <= slots; slot++) {
      offsets[slot] -= Encoding.line(slope, slot);
    }
    out.writeLong(slope);
    integers(name + ":offsets", offsets, offsets.length);
  }

  private void objects(String path, PathBuffer buffer, int size) {
    out.writeByte(Encoding.OBJECTS.ordinal());
    TypedValues part = buffer.objects;
    integers(path + ":shape", spread(part, part.values, size, part.values[0]), slots(part, size));
    TypedValues shapes = new TypedValues();
    for (int shape = 0; shape < buffer.shapes.size; shape++) {
      shapes.add(shape, buffer.shapes.ends[shape]);
    }
    text(path + ":shapes", shapes, buffer.shapes.text, shapes.count);
    out.writeByte(buffer.residuals.count > 0 ? 1 : 0);
    if (buffer.residuals.count > 0) {
      presence(path + ":residual", buffer.residuals, size);
      text(path + ":residual", buffer.residuals, buffer.residualBytes, size);
    }
  }
}
