package dev.quiver.store.column;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.store.encoding.Decimals;
import org.jspecify.annotations.Nullable;

/** A part's buffers, by slot. */
sealed interface PartData
    permits FrameOfReferenceIntegers,
        IndirectIntegers,
        PlainStrings,
        PartData.Booleans,
        PartData.Scaled,
        PartData.Doubles,
        PartData.Codes,
        PartData.Times,
        PartData.Lists,
        PartData.Objects {
  record Booleans(long address) implements PartData {}

  /** Doubles as digits over a power of ten. */
  record Scaled(FrameOfReferenceIntegers digits, double power) implements PartData {
    double decode(long value) {
      return Decimals.decode((double) value, power, 1 / power);
    }
  }

  record Doubles(long address, double least, double greatest) implements PartData {}

  record Codes(FrameOfReferenceIntegers codes) implements PartData {}

  /** Strings as ticks of a format, each a number of steps. */
  record Times(TimeFormat format, long step, FrameOfReferenceIntegers steps) implements PartData {
    Value decode(long count) {
      return Value.of(format.print(count * step));
    }
  }

  /** Arrays, as ranges of the positions of the chunk's elements. */
  record Lists(LinearOffsets offsets) implements PartData {}

  /** Objects, as numbers of shapes, which list the chunk's children. */
  record Objects(
      FrameOfReferenceIntegers shapeNumbers, PlainStrings.Plain shapes, @Nullable Residual residual)
      implements PartData {}

  /** The names and values of the attributes that have no chunk. */
  record Residual(PartValidity presence, PlainStrings.Plain bytes) {}
}
